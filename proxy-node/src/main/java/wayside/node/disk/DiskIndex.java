package wayside.node.disk;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Piece;
import wayside.core.piece.PieceIndex;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
import wayside.core.store.Entry;
import wayside.core.store.Removal;
import wayside.core.store.Store;
import wayside.core.store.StoreSettings;

/**
 * Which version of each document the tier holds. Once indexing is done, a file that is not named
 * here does not exist for readers. Thread-safe, with no I/O under its lock. What a memory hit
 * needs, {@link #varyFields} and {@link #touch}, does not take that lock.
 */
final class DiskIndex {
  private static final int REMEMBERED_HISTORIES = 4096;

  /** Under s3-fifo, an entry with fewer hits than this is still the first to go. */
  private static final int HITS_THAT_PROMOTE = 2;

  /** What is known of a file without reading it. URLs and heads would not fit in memory. */
  private record IndexEntry(
      long serial, long bodyLength, DocumentId resource, Stamp stamp, long freshForNanos) {}

  private final Store<IndexEntry> store;
  private final VariantIndex variants = new VariantIndex();
  final PieceIndex pieces = new PieceIndex();
  volatile Predicate<DocumentVersion> inUse = version -> false;
  private final Serials serials;
  private final WallClock clock;
  private final DiskLayout layout;
  private final Consumer<DocumentId> discardFile;
  private final AtomicLong useOrder = new AtomicLong();
  private long evictions;

  /** Hears, under the lock, of each id that is written, updated or lost, and its resource. */
  volatile BiConsumer<DocumentId, DocumentId> onChange = (id, resource) -> {};

  /** Null once every file has been indexed. */
  private volatile @Nullable Indexing indexing =
      new Indexing(new RemovedIds(), new RemovedIds(), new ConcurrentHashMap<>());

  /**
   * What has happened since the start, which files that are yet to be indexed must not undo.
   *
   * @param used the documents that clients have used, numbered in the order of their first use
   */
  private record Indexing(RemovedIds ids, RemovedIds resources, Map<DocumentId, Long> used) {}

  /** {@code discardFile} hears, under the lock, of each id whose file may no longer be wanted. */
  DiskIndex(
      DiskSettings settings,
      int maxEntries,
      Serials serials,
      WallClock clock,
      DiskLayout layout,
      Consumer<DocumentId> discardFile) {
    this.serials = serials;
    this.clock = clock;
    this.layout = layout;
    this.discardFile = discardFile;
    store =
        new Store<>(
            new StoreSettings(
                settings.capacityBytes(), settings.policy(), 0, false, REMEMBERED_HISTORIES),
            maxEntries,
            clock.uptime(),
            new SplittableRandom(0),
            new Store.Listener<>() {
              @Override
              public void removed(Entry<IndexEntry> entry, Removal cause) {
                onRemoval(entry, cause);
              }

              @Override
              public @Nullable DocumentId evictInPlaceOf(Entry<IndexEntry> victim) {
                return pieces.evictInPlaceOf(
                    victim.copy().id(), victim.value().resource(), inUse, settings.capacityBytes());
              }
            });
  }

  boolean isIndexing() {
    return indexing != null;
  }

  boolean mayHold(DocumentId id) {
    return isIndexing() || holds(id);
  }

  boolean holds(DocumentId id) {
    return store.peek(id) != null;
  }

  boolean holds(DocumentId id, long serial) {
    Entry<IndexEntry> entry = store.peek(id);
    return entry != null && entry.value().serial() == serial;
  }

  /** The copy, if it is known to be fresh and its serial passes the test. */
  Optional<Copy> fresh(DocumentId id, LongPredicate serialPasses) {
    Entry<IndexEntry> entry = store.peek(id);
    if (entry == null || !serialPasses.test(entry.value().serial())) {
      return Optional.empty();
    }
    Copy copy = new Copy(id, entry.value().bodyLength(), expiresAtNanos(entry.value()), 0);
    return copy.isFreshAt(clock.uptime().nanos()) ? Optional.of(copy) : Optional.empty();
  }

  long lengthOf(DocumentId id) {
    Entry<IndexEntry> entry = store.peek(id);
    return entry == null ? 0 : entry.value().bodyLength();
  }

  /** The id itself, unless that is a variant which is indexed. */
  DocumentId resourceOf(DocumentId id) {
    Entry<IndexEntry> entry = store.peek(id);
    return entry == null ? id : entry.value().resource();
  }

  List<String> varyFields(DocumentId resource) {
    return variants.fields(resource);
  }

  synchronized List<DocumentId> variantsOf(DocumentId resource) {
    return variants.ids(resource);
  }

  /** Takes in a file from before this process, unless it has been removed or replaced since. */
  synchronized void indexExisting(DocumentFile file) {
    Indexing now = indexing;
    if (now == null || holds(file.id()) || serials.isFromThisProcess(file.serial())) {
      return;
    }
    if (now.ids().has(file.id())
        || now.resources().has(file.stamped().metadata().resource())
        || isSuperseded(file)) {
      discardFile.accept(file.id());
      return;
    }
    if (layout.charge(file.preamble().fileLength()) > store.capacityBytes() - store.usedBytes()) {
      promote(now.used());
    }
    put(file);
  }

  /**
   * Takes in a file that has just replaced any other with its id.
   *
   * @param isWanted asked under the lock, so that a removal either stops the write or finds it here
   */
  synchronized boolean commit(DocumentFile file, BooleanSupplier isWanted) {
    if (isWanted.getAsBoolean()) {
      put(file);
      noteUse(file.id());
      if (file.piece() == null) {
        onChange.accept(file.id(), file.stamped().metadata().resource());
      }
    } else {
      remove(file.id());
    }
    return holds(file.id(), file.serial());
  }

  synchronized void updateMetadata(DocumentFile file) {
    if (holds(file.id(), file.serial())) {
      put(file);
      onChange.accept(file.id(), file.stamped().metadata().resource());
    }
  }

  /** Whether something that this file would displace was begun after it. */
  synchronized boolean isSuperseded(DocumentFile file) {
    List<DocumentId> displaced = displacedBy(file.stamped().metadata());
    displaced.add(file.id());
    for (DocumentId id : displaced) {
      Entry<IndexEntry> indexed = store.peek(id);
      if (indexed != null && serials.isBefore(file.serial(), indexed.value().serial())) {
        return true;
      }
    }
    return false;
  }

  void touch(DocumentId id) {
    store.recordHit(id);
    noteUse(id);
  }

  synchronized void remove(DocumentId id) {
    if (!store.remove(id) && isIndexing()) {
      discard(id);
    }
  }

  /** Removes one version, and leaves any other. */
  synchronized boolean remove(DocumentId id, long serial) {
    return holds(id, serial) && store.remove(id);
  }

  synchronized void removeResource(DocumentId resource) {
    remove(resource);
    variants.ids(resource).forEach(store::remove);
    pieces.of(resource).forEach(piece -> store.remove(piece.id()));
    Indexing now = indexing;
    if (now != null) {
      now.resources().add(resource);
    }
  }

  synchronized void finishIndexing() {
    Indexing now = indexing;
    if (now != null) {
      promote(now.used());
    }
    indexing = null;
  }

  List<DocumentId> ids() {
    List<DocumentId> ids = new ArrayList<>(store.size());
    store.forEach(entry -> ids.add(entry.copy().id()));
    return ids;
  }

  long usedBytes() {
    return store.usedBytes();
  }

  /** How many documents there are, however many pieces they have. */
  long size() {
    return Math.max(0, store.size() - pieces.size());
  }

  synchronized long evictions() {
    return evictions;
  }

  long shedHits() {
    return store.shedHits();
  }

  private void put(DocumentFile file) {
    DocumentId id = file.id();
    DiskMetadata metadata = file.stamped().metadata();
    for (DocumentId other : displacedBy(metadata)) {
      if (!other.equals(id)) {
        store.remove(other);
      }
    }

    DocumentId resource = metadata.resource();
    boolean isVariant = !resource.equals(id);
    long freshForNanos = metadata.agedBy(OptionalLong.of(0)).freshForNanos();
    IndexEntry indexed =
        new IndexEntry(
            file.serial(),
            file.documentLength(),
            isVariant ? resource : id,
            file.stamped().stamp(),
            freshForNanos);
    Copy copy =
        new Copy(id, layout.charge(file.preamble().fileLength()), expiresAtNanos(indexed), 0);
    // New metadata for the same version is not a use: the caller counts the revalidation.
    boolean kept =
        holds(id, file.serial()) ? store.put(copy, indexed, List.of()) : store.put(copy, indexed);
    Piece piece = file.piece();
    if (!kept) {
      discard(id);
    } else if (piece != null) {
      pieces.add(piece);
    } else if (isVariant) {
      DocumentId surplus = variants.add(resource, metadata.varyFields(), id);
      if (surplus != null) {
        store.remove(surplus);
        evictions++;
      }
    }
  }

  /**
   * The ids that this document displaces, because lookups will use its Vary and no longer reach
   * them.
   */
  private List<DocumentId> displacedBy(DiskMetadata metadata) {
    PartialMetadata partial = PartialMetadata.of(metadata);
    if (partial != null && !partial.isHead()) {
      return new ArrayList<>();
    }
    DocumentId resource = metadata.resource();
    boolean variesAlike = variants.fields(resource).equals(metadata.varyFields());
    List<DocumentId> ids = new ArrayList<>(variesAlike ? List.of() : variants.ids(resource));
    ids.add(resource);
    return ids;
  }

  private long expiresAtNanos(IndexEntry indexed) {
    OptionalLong elapsed = clock.nanosSince(indexed.stamp());
    if (elapsed.isEmpty() || indexed.freshForNanos() <= elapsed.getAsLong()) {
      return Long.MIN_VALUE;
    }
    long remaining = indexed.freshForNanos() - elapsed.getAsLong();
    return Math.min(clock.uptime().nanos(), Long.MAX_VALUE - remaining) + remaining;
  }

  private void onRemoval(Entry<IndexEntry> entry, Removal cause) {
    // A variant that is only replaced stays listed, or a hit in between would not see its Vary.
    if (!resourceOf(entry.copy().id()).equals(entry.value().resource())) {
      variants.remove(entry.value().resource(), entry.copy().id());
    }
    pieces.remove(entry.copy().id());
    if (cause == Removal.EVICTED) {
      evictions++;
    }
    if (cause != Removal.REPLACED) {
      discard(entry.copy().id());
      onChange.accept(entry.copy().id(), entry.value().resource());
    }
  }

  private void discard(DocumentId id) {
    Indexing now = indexing;
    if (now != null) {
      now.ids().add(id);
      now.used().remove(id);
    }
    discardFile.accept(id);
  }

  private void noteUse(DocumentId id) {
    Indexing now = indexing;
    if (now != null && holds(id) && !now.used().containsKey(id)) {
      now.used().put(id, useOrder.incrementAndGet());
    }
  }

  /**
   * Repeats the hits on what clients have used since the start. Old files are indexed later than
   * that use, and would otherwise look more recent to the policy.
   */
  private void promote(Map<DocumentId, Long> used) {
    if (used.isEmpty()) {
      return;
    }
    List<DocumentId> ids =
        used.entrySet().stream()
            .sorted(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .toList();
    for (int hit = 0; hit < HITS_THAT_PROMOTE; hit++) {
      ids.forEach(store::touch);
    }
    ids.forEach(used::remove);
  }
}
