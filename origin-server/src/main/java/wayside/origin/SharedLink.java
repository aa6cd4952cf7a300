package wayside.origin;

import java.util.function.LongSupplier;

/** One link that all bodies take turns on, a chunk at a time. */
final class SharedLink {
  private static final int MAX_CHUNK_BYTES = 64 * 1024;
  private static final int CHUNKS_PER_SECOND = 100;

  /** Timers fire late on a busy machine. A waiting body makes up for this much idle time. */
  private static final long SLACK_NANOS = 250_000_000;

  private final long bytesPerSecond;
  private final LongSupplier nanos;
  private long freeAtNanos;

  /** A rate of 0 is no limit. */
  SharedLink(long bytesPerSecond, LongSupplier nanos) {
    this.bytesPerSecond = bytesPerSecond;
    this.nanos = nanos;
    this.freeAtNanos = nanos.getAsLong();
  }

  /** Small enough that a large body on a slow link does not hold up the others for long. */
  int chunkBytes() {
    return bytesPerSecond == 0
        ? MAX_CHUNK_BYTES
        : (int) Math.min(MAX_CHUNK_BYTES, Math.max(1, bytesPerSecond / CHUNKS_PER_SECOND));
  }

  /**
   * Books the link for a chunk. It is of a body that was ready at the given time. Returns the
   * nanoseconds until the chunk would have crossed it.
   */
  synchronized long book(int bytes, long readyAtNanos) {
    if (bytesPerSecond == 0) {
      return 0;
    }
    long now = nanos.getAsLong();
    long waitNanos =
        Math.max(Math.max(freeAtNanos - now, readyAtNanos - now), -SLACK_NANOS)
            + bytes * 1_000_000_000L / bytesPerSecond;
    freeAtNanos = now + waitNanos;
    return Math.max(waitNanos, 0);
  }
}
