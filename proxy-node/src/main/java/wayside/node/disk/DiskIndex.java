package wayside.node.disk;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
import wayside.node.http.Confidentiality;

/**
 * Which version of each document the tier holds. Once indexing is done, a file that is not named
 * here does not exist for readers. Thread-safe, with no I/O under its lock. What a memory hit
 * needs, {@link #varyFields} and {@link #touch}, does not take that lock.
 */
final class DiskIndex {
  /** Under s3-fifo, an entry with fewer hits than this is still the first to go. */
  private static final int HITS_THAT_PROMOTE = 2;

  private final IndexTable table;
  private final VariantIndex variants;
  private final long capacityBytes;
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
    capacityBytes = settings.capacityBytes();
    // Two entries to a bucket when the tier is full of the smallest files.
    int bucketCount = (int) Math.min(maxEntries, capacityBytes / layout.charge(1)) / 2 + 1;
    table = new IndexTable(capacityBytes, maxEntries, bucketCount);
    variants = new VariantIndex(bucketCount);
  }

  boolean isIndexing() {
    return indexing != null;
  }

  boolean mayHold(DocumentId id) {
    return isIndexing() || holds(id);
  }

  boolean holds(DocumentId id) {
    return table.find(id) != null;
  }

  boolean holds(DocumentId id, long serial) {
    IndexEntry entry = table.find(id);
    return entry != null && entry.serial == serial;
  }

  /** The copy, if it is known to be fresh and its serial passes the test. */
  Optional<Copy> fresh(DocumentId id, LongPredicate serialPasses) {
    IndexEntry entry = table.find(id);
    if (entry == null) {
      return Optional.empty();
    }
    synchronized (this) {
      return Optional.of(new Copy(id, entry.documentLength, entry.expiresAtNanos(clock), 0))
          .filter(
              copy -> copy.isFreshAt(clock.uptime().nanos()) && serialPasses.test(entry.serial));
    }
  }

  long lengthOf(DocumentId id) {
    IndexEntry entry = table.find(id);
    return entry == null ? 0 : entry.documentLength;
  }

  @Nullable Confidentiality confidentialityOf(DocumentId id) {
    IndexEntry entry = table.find(id);
    return entry == null ? null : entry.confidentiality();
  }

  /** The id itself, unless that is a variant which is indexed. */
  DocumentId resourceOf(DocumentId id) {
    IndexEntry entry = table.find(id);
    return entry == null ? id : entry.resource();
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
    if (!table.hasRoomFor(chargeOf(file), IndexEntry.PLAIN_BYTES)) {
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
      IndexEntry indexed = table.find(id);
      if (indexed != null && serials.isBefore(file.serial(), indexed.serial)) {
        return true;
      }
    }
    return false;
  }

  void touch(DocumentId id) {
    use(id);
    noteUse(id);
  }

  synchronized void remove(DocumentId id) {
    if (!drop(id) && isIndexing()) {
      discard(id);
    }
  }

  /** Removes one version, and leaves any other. */
  synchronized boolean remove(DocumentId id, long serial) {
    return holds(id, serial) && drop(id);
  }

  synchronized void removeResource(DocumentId resource) {
    remove(resource);
    variants.ids(resource).forEach(this::drop);
    pieces.of(resource).forEach(piece -> drop(piece.id()));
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

  /** See {@link IndexTable#ids}. */
  Iterator<DocumentId> ids() {
    return table.ids();
  }

  synchronized long usedBytes() {
    return table.usedBytes();
  }

  /** How many documents there are, however many pieces they have. */
  synchronized long size() {
    return (long) table.size() - pieces.size();
  }

  synchronized long evictions() {
    return evictions;
  }

  private void put(DocumentFile file) {
    DocumentId id = file.id();
    DiskMetadata metadata = file.stamped().metadata();
    for (DocumentId other : displacedBy(metadata)) {
      if (!other.equals(id)) {
        drop(other);
      }
    }
    IndexEntry old = table.find(id);
    if (chargeOf(file) > capacityBytes) {
      drop(id);
      discard(id);
      return;
    }
    if (old != null
        && old.resource().equals(metadata.resource())
        && old.varyFields().equals(metadata.varyFields())) {
      replace(old, file);
    } else {
      drop(id);
      add(file);
    }
    Piece piece = file.piece();
    if (piece != null && holds(id)) {
      pieces.add(piece);
    }
  }

  private void add(DocumentFile file) {
    DocumentId id = file.id();
    DocumentId resource = file.stamped().metadata().resource();
    List<String> fields = variants.shared(file.stamped().metadata().varyFields());
    if (fields == null) {
      discard(id);
      return;
    }
    IndexEntry entry =
        resource.equals(id) ? new IndexEntry(id) : new IndexEntry.OfResource(id, resource, fields);
    entry.describe(file, chargeOf(file), clock);
    entry.countUse();
    makeRoomFor(entry);
    table.add(entry);
    if (entry instanceof IndexEntry.OfResource variant && !fields.isEmpty()) {
      DocumentId surplus = variants.add(variant);
      if (surplus != null) {
        drop(surplus);
        evictions++;
      }
    }
  }

  /** The entry stays in the tables, or a hit in between would miss it, or not see its Vary. */
  private void replace(IndexEntry entry, DocumentFile file) {
    // New metadata for the same version is not a use: the caller counts the revalidation.
    if (entry.serial != file.serial()) {
      table.use(entry);
    }
    table.change(entry, () -> entry.describe(file, chargeOf(file), clock));
    if (!table.hasRoomFor(0, 0)) {
      table.unrank(entry); // An entry that has grown must not be its own victim.
      makeRoomFor(entry);
      table.rank(entry);
    }
  }

  private void makeRoomFor(IndexEntry newcomer) {
    while (!table.hasRoomFor(newcomer.sizeBytes(), newcomer.heapBytes())) {
      IndexEntry victim = table.victimFor(newcomer);
      if (victim == null) {
        return;
      }
      DocumentId piece =
          pieces.evictInPlaceOf(victim.id(), victim.resource(), inUse, capacityBytes);
      drop(piece == null || piece.equals(newcomer.id()) ? victim.id() : piece);
      evictions++;
    }
  }

  /** Returns whether there was such an entry. */
  private boolean drop(DocumentId id) {
    IndexEntry entry = table.find(id);
    if (entry == null) {
      return false;
    }
    table.remove(entry);
    if (entry instanceof IndexEntry.OfResource variant && !variant.varyFields.isEmpty()) {
      variants.remove(variant);
    }
    pieces.remove(id);
    discard(id);
    onChange.accept(id, entry.resource());
    return true;
  }

  private void use(DocumentId id) {
    IndexEntry entry = table.find(id);
    if (entry != null) {
      table.use(entry);
    }
  }

  private long chargeOf(DocumentFile file) {
    return layout.charge(file.preamble().fileLength());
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
      ids.forEach(this::use);
    }
    ids.forEach(used::remove);
  }
}
