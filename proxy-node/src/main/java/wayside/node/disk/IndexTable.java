package wayside.node.disk;

import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.Objects;
import java.util.Queue;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import wayside.core.eviction.Policies;
import wayside.core.eviction.Policy;
import wayside.core.store.DocumentId;

/**
 * The index's entries, by id and in the order of eviction, and what they take of the disk and the
 * heap. {@link #find}, {@link #use} and {@link #ids} need no lock; the rest needs the index's.
 */
final class IndexTable {
  /** A key that the policy remembers costs as much as an entry, so it gets one for so many. */
  private static final int ENTRIES_PER_GHOST = 8;

  private final Buckets<IndexEntry> buckets;
  private final Policy policy;
  private final long capacityBytes;
  private final long maxHeapBytes;

  /** S3-FIFO has one for all entries, whose {@code used} only counts in the entry itself. */
  private volatile Policy.@Nullable Handle handle;

  private long usedBytes;
  private long heapBytes;
  private int size;

  IndexTable(long capacityBytes, int maxEntries, int bucketCount) {
    this.capacityBytes = capacityBytes;
    maxHeapBytes = (long) maxEntries * IndexEntry.PLAIN_BYTES;
    buckets = new Buckets<>(bucketCount, e -> e.nextInBucket, (e, next) -> e.nextInBucket = next);
    int maxGhosts = Math.max(1, maxEntries / ENTRIES_PER_GHOST);
    policy =
        Policies.create(
            "s3-fifo",
            false,
            new Policies.Context(capacityBytes, maxGhosts, new SplittableRandom(0), null));
  }

  @Nullable IndexEntry find(DocumentId id) {
    IndexEntry entry = buckets.firstFor(id.low());
    while (entry != null && (entry.low != id.low() || entry.high != id.high())) {
      entry = entry.nextInBucket;
    }
    return entry;
  }

  void use(IndexEntry entry) {
    entry.countUse();
    handle().used(entry, 0);
  }

  /** Adds an entry for which there is room. */
  void add(IndexEntry entry) {
    rank(entry);
    buckets.add(entry.low, entry);
    size++;
  }

  void remove(IndexEntry entry) {
    unrank(entry);
    buckets.remove(entry.low, entry);
    size--;
  }

  /** Changes an entry, which keeps its place. The table may then be too full. */
  void change(IndexEntry entry, Runnable change) {
    long sizeBefore = entry.sizeBytes();
    heapBytes -= entry.heapBytes();
    change.run();
    heapBytes += entry.heapBytes();
    usedBytes += entry.sizeBytes() - sizeBefore;
    handle().resized(entry, entry.sizeBytes() - sizeBefore);
  }

  /** Puts an entry into the policy and the accounts. Lookups find it with or without that. */
  void rank(IndexEntry entry) {
    handle = policy.add(entry, 0);
    usedBytes += entry.sizeBytes();
    heapBytes += entry.heapBytes();
  }

  void unrank(IndexEntry entry) {
    handle().remove(entry);
    usedBytes -= entry.sizeBytes();
    heapBytes -= entry.heapBytes();
  }

  boolean hasRoomFor(long moreBytes, int moreHeapBytes) {
    return moreBytes <= capacityBytes - usedBytes && moreHeapBytes <= maxHeapBytes - heapBytes;
  }

  @Nullable IndexEntry victimFor(IndexEntry newcomer) {
    return (IndexEntry) policy.victim(newcomer, 0);
  }

  long usedBytes() {
    return usedBytes;
  }

  int size() {
    return size;
  }

  /** Walks the table itself, not a copy. It meets each entry that stays throughout exactly once. */
  Iterator<DocumentId> ids() {
    return new Iterator<>() {
      private final Queue<DocumentId> ofBucket = new ArrayDeque<>();
      private int bucket;

      @Override
      public boolean hasNext() {
        while (ofBucket.isEmpty() && bucket < buckets.count()) {
          for (IndexEntry e = buckets.firstIn(bucket++); e != null; e = e.nextInBucket) {
            ofBucket.add(e.id());
          }
        }
        return !ofBucket.isEmpty();
      }

      @Override
      public DocumentId next() {
        return hasNext() ? ofBucket.remove() : ofBucket.element();
      }
    };
  }

  private Policy.Handle handle() {
    return Objects.requireNonNull(handle);
  }
}
