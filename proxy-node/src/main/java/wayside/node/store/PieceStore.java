package wayside.node.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extents;
import wayside.core.piece.Piece;
import wayside.core.piece.PieceIndex;
import wayside.core.piece.PieceMap;
import wayside.core.station.Keep;
import wayside.core.store.DocumentId;
import wayside.node.http.Body;

/** The pieces in the tiers and on their way there. Each is a document to its tier. */
public final class PieceStore {
  private final Tiers tiers;
  private final Semaphore unreadPlaces;
  private final @Nullable DiskDocuments disk;

  /** Each at the length that it will have if its transfer does not break off. */
  final PieceIndex incoming = new PieceIndex();

  /** In the order in which a piece passes through them, so that a search cannot miss it. */
  private final List<PieceIndex> indexes = new ArrayList<>();

  private final Map<DocumentVersion, Integer> users = new ConcurrentHashMap<>();

  /** Versions that were replaced while in use. Their pieces go when the last user has ended. */
  private final Set<DocumentVersion> replaced = ConcurrentHashMap.newKeySet();

  PieceStore(Tiers tiers, MemoryTier memory, @Nullable DiskDocuments disk, Budget budget) {
    this.unreadPlaces = budget.unreadPlaces();
    this.tiers = tiers;
    this.disk = disk;
    indexes.add(incoming);
    indexes.add(memory.pieces());
    memory.setInUse(this::isInUse);
    if (disk != null) {
      indexes.add(disk.tier().pieces());
      disk.tier().setInUse(this::isInUse);
    }
  }

  /** Says that a version is being read or fetched, until {@link #release}. */
  public void use(DocumentVersion version) {
    users.merge(version, 1, Integer::sum);
  }

  public void release(DocumentVersion version) {
    boolean last = users.computeIfPresent(version, (key, n) -> n == 1 ? null : n - 1) == null;
    if (last && replaced.remove(version)) {
      remove(version);
    }
  }

  /** The earliest piece that has, or is about to get, the byte at the offset. */
  public @Nullable Piece at(DocumentVersion version, long offset) {
    Piece earliest = null;
    for (PieceIndex index : indexes) {
      Piece piece = index.at(version, offset);
      if (piece != null
          && (earliest == null || piece.extent().start() < earliest.extent().start())) {
        earliest = piece;
      }
    }
    return earliest;
  }

  /** One is needed to finish a download that nobody reads. */
  public Semaphore unreadPlaces() {
    return unreadPlaces;
  }

  /** The bytes that {@link #at} would find, from the offset on. Scattered ones may be left out. */
  public Extents held(DocumentVersion version, long offset) {
    Extents bytes = new Extents();
    indexes.forEach(index -> bytes.addAll(index.held(version, offset, PieceMap.MAX_EXTENTS)));
    return bytes;
  }

  long heldBytes(DocumentVersion version) {
    Extents bytes = new Extents();
    indexes.forEach(index -> bytes.addAll(index.held(version, 0, Integer.MAX_VALUE)));
    return bytes.bytes();
  }

  /** A piece's bytes, which may be fewer than it was found with. Empty if it has gone. */
  public Mono<Content> open(Piece piece) {
    DocumentId id = piece.id();
    IncomingDocument arriving = tiers.incoming(id);
    if (arriving != null) {
      return Mono.just(arriving.document().content());
    }
    tiers.touch(id);
    CachedDocument held = tiers.inMemory(id);
    return held != null
        ? Mono.just(held.content())
        : disk == null ? Mono.empty() : disk.findPiece(id);
  }

  /**
   * Begins to take in a piece of a document.
   *
   * @param bytes which complete early, and never fail, if the transfer breaks off
   */
  public IncomingDocument receive(
      CachedDocument document,
      Piece piece,
      Flux<byte[]> bytes,
      boolean kept,
      long validatedAtNanos) {
    CacheKey key = document.key().ofPiece(piece);
    AtomicLong length = new AtomicLong();
    Flux<byte[]> counted =
        bytes
            .doOnNext(chunk -> length.addAndGet(chunk.length))
            .concatWith(Mono.defer(() -> end(key, piece, length.get())));
    Body body = new Body.Streamed(counted, Body.UNKNOWN_LENGTH, () -> {});
    Keep keep = !kept ? Keep.NO : document.secondary() ? Keep.SECONDARY : Keep.PRIMARY;
    return tiers.receive(
        new StorableResponse(key, document.head(), body, document.hops()),
        new StorePlan(keep, true, validatedAtNanos, null));
  }

  /** Drops a version's pieces, unless somebody is using them. */
  public void removeIfUnused(DocumentVersion version) {
    if (!users.containsKey(version)) {
      remove(version);
    }
  }

  /** Drops the pieces of a document's versions, but for the current one if there is one. */
  void retain(CacheKey key, @Nullable DocumentVersion current) {
    if (current != null) {
      replaced.remove(current);
    }
    if (key.piece() != null || !any(index -> index.holdsAnyOf(key.resource()))) {
      return;
    }
    for (PieceIndex index : indexes) {
      index.of(key.resource()).stream()
          .map(Piece::version)
          .distinct()
          .filter(version -> version.document().equals(key.id()) && !version.equals(current))
          .forEach(this::retire);
    }
  }

  boolean any(Predicate<PieceIndex> test) {
    return indexes.stream().anyMatch(test);
  }

  /** A download's last pieces reach the disk after its last reader has left. */
  private boolean isInUse(DocumentVersion version) {
    return users.containsKey(version) || !incoming.held(version, 0, 1).isEmpty();
  }

  void retire(DocumentVersion version) {
    use(version);
    replaced.add(version);
    release(version);
  }

  private Mono<byte[]> end(CacheKey key, Piece piece, long length) {
    if (length == piece.extent().length()) {
      return Mono.empty();
    }
    if (length <= Piece.OVERLAP_BYTES) {
      return Mono.error(new IllegalStateException("none of the piece arrived"));
    }
    synchronized (tiers) {
      if (tiers.incoming(key.id()) != null) {
        incoming.add(piece.withLength(length));
      }
    }
    return Mono.empty();
  }

  private void remove(DocumentVersion version) {
    for (PieceIndex index : indexes) {
      for (Piece piece : index.of(version.resource())) {
        if (piece.version().equals(version)) {
          tiers.removePiece(piece.id());
        }
      }
    }
  }
}
