package wayside.node.store;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.store.DocumentId;
import wayside.core.time.Uptime;
import wayside.node.disk.DiskDocument;
import wayside.node.disk.DiskMetadata;
import wayside.node.disk.DiskTier;
import wayside.node.disk.DiskWriter;
import wayside.node.http.Fields;
import wayside.node.http.Url;
import wayside.node.rules.CacheRules;
import wayside.node.rules.Storability;
import wayside.node.rules.StoredHead;
import wayside.node.rules.Vary;

/** The disk tier in terms of documents. What comes off it is judged anew by today's rules. */
public final class DiskDocuments {
  private final DiskTier disk;
  private final Function<Url, CacheRules> rules;
  private final Uptime uptime;
  private final int originHops;

  public DiskDocuments(
      DiskTier disk, Function<Url, CacheRules> rules, Uptime uptime, int originHops) {
    this.disk = disk;
    this.rules = rules;
    this.uptime = uptime;
    this.originHops = originHops;
  }

  DiskTier tier() {
    return disk;
  }

  @Nullable Vary varyOf(DocumentId resource) {
    List<String> names = disk.varyFields(resource);
    return names.isEmpty() ? null : Vary.ofNames(names);
  }

  /** How many variants it holds. Until indexing is done, this can only be a guess. */
  long count(DocumentId resource) {
    return Math.max(disk.variantsOf(resource).size(), disk.mayHold(resource) ? 1 : 0);
  }

  Mono<CachedDocument> find(DocumentId id) {
    return disk.mayHold(id)
        ? disk.find(id).mapNotNull(this::restore).onErrorComplete()
        : Mono.empty();
  }

  @Nullable DiskWriter write(CacheKey key, StoredHead head, long length) {
    return disk.write(metadata(key, head), length).orElse(null);
  }

  /** Gives the stored file a new head, if it still holds the version that was validated. */
  void updateMetadata(CachedDocument validated, StoredHead head) {
    if (head.lifetimeNanos() == 0 && validated.head().lifetimeNanos() == 0) {
      return; // It would cost a write on every request, and save no later one.
    }
    disk.find(validated.key().id())
        .filter(file -> holdsVersionOf(validated, file))
        .onErrorComplete()
        .subscribe(file -> disk.updateMetadata(metadata(validated.key(), head), file));
  }

  private static boolean holdsVersionOf(CachedDocument document, DiskDocument file) {
    Fields held = file.metadata().head().fields();
    Fields known = document.head().head().fields();
    return file.length() == document.content().length()
        && Objects.equals(held.first("ETag"), known.first("ETag"))
        && Objects.equals(held.first("Last-Modified"), known.first("Last-Modified"));
  }

  private DiskMetadata metadata(CacheKey key, StoredHead head) {
    long now = uptime.nanos();
    long age = head.ageNanos(now);
    boolean known = age != StoredHead.UNKNOWN_AGE;
    return new DiskMetadata(
        key.id(),
        key.url(),
        head.head(),
        head.vary().names(),
        known ? age : 0,
        known,
        head.expiresAtNanos() - now);
  }

  private @Nullable CachedDocument restore(DiskDocument file) {
    DiskMetadata metadata = file.metadata();
    long age = metadata.ageIsKnown() ? metadata.ageNanos() : StoredHead.UNKNOWN_AGE;
    Storability verdict =
        rules.apply(metadata.url()).restore(metadata.url(), metadata.head(), age, uptime.nanos());
    return verdict instanceof Storability.Storable storable
        ? new CachedDocument(
            CacheKey.of(metadata.url()).withId(metadata.id()),
            storable.stored(),
            new DiskContent(file),
            originHops,
            false)
        : null;
  }
}
