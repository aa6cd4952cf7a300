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

  private static final long USUAL_CONNECTION_BYTES = 32L << 20;
  private static final long LEAST_DEFAULT_BYTES = 64L << 20;
  private static final long TLS_BYTES = 12L << 20;
  private static final long SPARE_DIRECT_BYTES = 40L << 20;

  /** A null total is the default, which leaves room to take in a body of half the cache. */
  static MemoryBudget of(@Nullable Long totalBytes, long cacheBytes) {
    long heap = Runtime.getRuntime().maxMemory();
    boolean offHeap = fitsOffHeap(cacheBytes);
    long spare =
        offHeap
            ? Math.min(heap / 2, PlatformDependent.maxDirectMemory() - cacheBytes)
            : (heap - cacheBytes) / 3 * 2;
    long usual = Math.max(LEAST_DEFAULT_BYTES, USUAL_CONNECTION_BYTES + cacheBytes);
    long total = totalBytes != null ? totalBytes : Math.min(usual, spare);
    long connections = Math.min(total / 2, Math.max(USUAL_CONNECTION_BYTES, total - cacheBytes));
    long disk = (total - connections) / 4;
    return new MemoryBudget(connections, total - connections - disk, disk, offHeap);
  }

  /** The code and tables of TLS take memory too, which the default budget gives up from bodies. */
  MemoryBudget besideTls() {
    return new MemoryBudget(
        connectionBytes, Math.max(bodyBytes / 2, bodyBytes - TLS_BYTES), diskBytes, offHeap);
  }

  /** Evicted bodies and socket buffers need direct memory too. */
  static boolean fitsOffHeap(long cacheBytes) {
    return cacheBytes + cacheBytes / 4 + SPARE_DIRECT_BYTES <= PlatformDependent.maxDirectMemory();
  }
}
