package wayside.node.store;

import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The part of the memory budget for bodies outside the store: downloads, bodies on their way up
 * from the disk, and evicted bodies that are still being read. Once it is overdrawn, downloads are
 * read only as fast as their clients read. Half as much again is then left for small documents.
 */
public final class Budget {
  /** Downloads that nobody reads hold origin connections that no client answers for. */
  private static final int MAX_UNREAD_DOWNLOADS = 128;

  private final long bytes;
  private final long maxAllocatedBytes;
  private final boolean offHeap;
  private final Runnable onNotKept;
  private final AtomicLong spentBytes = new AtomicLong();
  private final AtomicLong allocatedBytes = new AtomicLong();
  private long promisedBytes;
  private final Semaphore unreadPlaces = new Semaphore(MAX_UNREAD_DOWNLOADS);

  /**
   * Takes a part of the memory budget.
   *
   * @param totalBytes including the reserve for small documents
   * @param onNotKept told of each body that stays out of memory for want of room here
   */
  public Budget(long totalBytes, long cacheBytes, boolean offHeap, Runnable onNotKept) {
    this.bytes = totalBytes / 3 * 2;
    this.maxAllocatedBytes = cacheBytes + totalBytes;
    this.offHeap = offHeap;
    this.onNotKept = onNotKept;
  }

  public long spentBytes() {
    return spentBytes.get();
  }

  /** What bodies of any size may take together. */
  long bytes() {
    return bytes;
  }

  /** A negative amount pays back. */
  void spend(long amount) {
    spentBytes.addAndGet(amount);
  }

  boolean isOverdrawn() {
    return spentBytes.get() > bytes;
  }

  /** Whether the reserve for small documents has gone too. */
  boolean isExhausted() {
    return spentBytes.get() > bytes + bytes / 2;
  }

  /**
   * Promises a download that it need not give way. Promises cover half the budget, or one body,
   * since that is how far they can overdraw it.
   */
  synchronized boolean tryPromise(long length) {
    boolean granted = !isOverdrawn() && (promisedBytes == 0 || promisedBytes + length <= bytes / 2);
    promisedBytes += granted ? length : 0;
    return granted;
  }

  synchronized void endPromise(long length) {
    promisedBytes -= length;
  }

  boolean isOffHeap() {
    return offHeap;
  }

  /**
   * Claims room for a whole body. Evicting a body that is being read frees nothing, so stored and
   * evicted bodies have this one limit together.
   */
  boolean tryAllocate(long length) {
    if (allocatedBytes.addAndGet(length) > maxAllocatedBytes) {
      free(length);
      return false;
    }
    return true;
  }

  void free(long length) {
    allocatedBytes.addAndGet(-length);
  }

  void noteNotKept() {
    onNotKept.run();
  }

  Semaphore unreadPlaces() {
    return unreadPlaces;
  }
}
