package wayside.node.store;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import wayside.core.piece.DocumentVersion;
import wayside.core.store.DocumentId;
import wayside.core.time.Uptime;
import wayside.node.disk.DiskDocument;
import wayside.node.disk.DiskMetadata;
import wayside.node.disk.DiskTier;
import wayside.node.disk.PartialMetadata;
import wayside.node.http.Url;
import wayside.node.rules.StoredHead;

/**
 * Lists what the tiers hold. Pages are in the order of ids, because the disk's index has no URLs:
 * this way a walk through all pages reads each file's metadata once. Looking does not count as use.
 */
public final class DocumentListing {
  /** Keeps a page quick even if few documents match. */
  private static final int MAX_EXAMINED = 10_000;

  private static final Comparator<DocumentId> ORDER =
      Comparator.comparing(DocumentId::high, Long::compareUnsigned)
          .thenComparing(DocumentId::low, Long::compareUnsigned);

  public enum Tier {
    MEMORY,
    DISK,
    BOTH
  }

  /**
   * One stored response. Both times are null if nobody can date it.
   *
   * @param heldBytes less than its size if only some of its pieces are here
   * @param freshSeconds what remains of its lifetime; negative once that is over
   */
  public record Item(
      Url url,
      DocumentId id,
      long sizeBytes,
      long heldBytes,
      @Nullable Long ageSeconds,
      @Nullable Long freshSeconds,
      Tier tier) {}

  /**
   * Some items, which may be none.
   *
   * @param next the id that the next page comes after; null on the last page
   */
  public record Page(List<Item> items, @Nullable DocumentId next) {}

  private final PieceStore pieces;
  private final MemoryTier memory;
  private final @Nullable DiskTier disk;
  private final Uptime uptime;

  public DocumentListing(
      PieceStore pieces, MemoryTier memory, @Nullable DiskTier disk, Uptime uptime) {
    this.pieces = pieces;
    this.memory = memory;
    this.disk = disk;
    this.uptime = uptime;
  }

  /**
   * A page of the wanted URLs among those that a purge would remove. It waits for the disk to
   * commit what clients already have, and for a prefix until the disk is indexed.
   */
  public Mono<Page> page(
      Purge selection, Predicate<Url> wanted, @Nullable DocumentId after, int limit) {
    Mono<Void> settled = disk == null ? Mono.empty() : disk.settled();
    return settled.then(Mono.defer(() -> select(selection, wanted, after, limit)));
  }

  private Mono<Page> select(
      Purge selection, Predicate<Url> wanted, @Nullable DocumentId after, int limit) {
    if (selection instanceof Purge.Prefix prefix) {
      return allIds().flatMap(ids -> read(inOrder(ids, after), wanted.and(prefix::covers), limit));
    }
    DocumentId resource = ((Purge.Resource) selection).resource();
    return read(inOrder(idsOf(resource).stream(), after), wanted, limit);
  }

  private Mono<Stream<DocumentId>> allIds() {
    Mono<Stream<DocumentId>> onDisk = disk == null ? Mono.just(Stream.of()) : disk.ids();
    return onDisk
        .publishOn(Schedulers.boundedElastic())
        .map(
            known -> {
              List<DocumentId> ids = new ArrayList<>();
              memory.forEach(
                  document -> {
                    if (document.key().piece() == null) {
                      ids.add(document.key().id());
                    }
                  });
              return Stream.concat(known, ids.stream());
            });
  }

  private List<DocumentId> idsOf(DocumentId resource) {
    List<DocumentId> ids = new ArrayList<>(memory.variantsOf(resource));
    ids.addAll(disk == null ? List.of() : disk.variantsOf(resource));
    ids.add(resource);
    return ids;
  }

  /** Holds no more than it returns, since the disk may have a million ids. */
  private static List<DocumentId> inOrder(Stream<DocumentId> ids, @Nullable DocumentId after) {
    TreeSet<DocumentId> first = new TreeSet<>(ORDER);
    ids.filter(id -> after == null || ORDER.compare(id, after) > 0)
        .filter(id -> first.size() <= MAX_EXAMINED || ORDER.compare(id, first.last()) < 0)
        .forEach(
            id -> {
              if (first.add(id) && first.size() > MAX_EXAMINED + 1) {
                first.pollLast();
              }
            });
    return List.copyOf(first);
  }

  private Mono<Page> read(List<DocumentId> ids, Predicate<Url> wanted, int limit) {
    return Flux.fromIterable(ids)
        .take(MAX_EXAMINED)
        .concatMap(this::describe, 0)
        .filter(item -> wanted.test(item.url()))
        .take(limit + 1L)
        .collectList()
        .map(
            items ->
                items.size() > limit
                    ? new Page(items.subList(0, limit), items.get(limit - 1).id())
                    : new Page(
                        items, ids.size() > MAX_EXAMINED ? ids.get(MAX_EXAMINED - 1) : null));
  }

  private Mono<Item> describe(DocumentId id) {
    CachedDocument held = memory.peek(id);
    if (held != null) {
      Tier onDiskToo =
          held.piecedVersion() == null ? Tier.BOTH : Tier.DISK; // A head alone is no copy.
      return Mono.just(itemOf(held, disk != null && disk.mayHold(id) ? onDiskToo : Tier.MEMORY));
    }
    return disk == null ? Mono.empty() : disk.describe(id).map(this::itemOf);
  }

  private Item itemOf(CachedDocument document, Tier tier) {
    DocumentVersion version = document.piecedVersion();
    long now = uptime.nanos();
    long age = document.head().ageNanos(now);
    boolean known = age != StoredHead.UNKNOWN_AGE;
    return new Item(
        document.key().url(),
        document.key().id(),
        document.content().length(),
        version == null ? document.content().length() : pieces.heldBytes(version),
        known ? seconds(age) : null,
        known ? document.head().ttlSeconds(now) : null,
        tier);
  }

  private Item itemOf(DiskDocument file) {
    DiskMetadata metadata = file.metadata();
    PartialMetadata partial = PartialMetadata.of(metadata);
    return new Item(
        metadata.url(),
        metadata.id(),
        partial == null ? file.length() : partial.version().length(),
        partial == null ? file.length() : pieces.heldBytes(partial.version()),
        metadata.ageIsKnown() ? seconds(metadata.ageNanos()) : null,
        metadata.ageIsKnown() ? seconds(metadata.freshForNanos()) : null,
        Tier.DISK);
  }

  private static long seconds(long nanos) {
    return Math.floorDiv(nanos, TimeUnit.SECONDS.toNanos(1));
  }
}
