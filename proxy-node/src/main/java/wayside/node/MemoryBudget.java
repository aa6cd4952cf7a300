package wayside.node;

import io.netty.util.internal.PlatformDependent;
import org.jspecify.annotations.Nullable;

/**
 * The memory that a node may use beside its memory tier, carved into parts so that slow clients of
 * one kind cannot starve the others. packaging/jvm.sh derives the JVM's limits from the same total.
 *
 * @param offHeap whether the JVM allows enough direct memory for the memory tier's bodies
 */
record MemoryBudget(long connectionBytes, long bodyBytes, long diskBytes, boolean offHeap) {
  static final long MIN_BYTES = 4L << 20;

  /** The default for connections and the disk together, and the least default for bodies. */
  private static final long FIXED_BYTES = 40L << 20;

  private static final long USUAL_BODY_BYTES = 24L << 20;

  /** A null total is the default, which leaves room to take in a body of half the cache. */
  static MemoryBudget of(@Nullable Long totalBytes, long cacheBytes) {
    long heap = Runtime.getRuntime().maxMemory();
    boolean offHeap = fitsOffHeap(cacheBytes);
    long forLargestBody = Math.max(USUAL_BODY_BYTES, cacheBytes / 4 * 3);
    long spare =
        offHeap
            ? Math.min(heap / 2, PlatformDependent.maxDirectMemory() - cacheBytes)
            : (heap - cacheBytes) / 3 * 2;
    long total = totalBytes != null ? totalBytes : Math.min(FIXED_BYTES + forLargestBody, spare);
    long bodies = Math.max(total / 8 * 3, Math.min(forLargestBody, total - FIXED_BYTES));
    long disk = (total - bodies) / 5;
    return new MemoryBudget(total - bodies - disk, bodies, disk, offHeap);
  }

  /** Evicted bodies and socket buffers need direct memory too. */
  static boolean fitsOffHeap(long cacheBytes) {
    return cacheBytes + cacheBytes / 4 + FIXED_BYTES <= PlatformDependent.maxDirectMemory();
  }
}
