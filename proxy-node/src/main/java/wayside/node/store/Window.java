package wayside.node.store;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The latest stretch of a download, in memory. Not thread-safe. */
final class Window {
  private static final int CHUNK_OVERHEAD_BYTES = 80;

  private final TreeMap<Long, byte[]> chunksByOffset = new TreeMap<>();
  private final Budget budget;
  private long start;
  private long end;
  private long costBytes;
  private boolean paidBack;

  Window(Budget budget) {
    this.budget = budget;
  }

  long start() {
    return start;
  }

  long end() {
    return end;
  }

  long costBytes() {
    return costBytes;
  }

  void add(byte[] chunk) {
    if (chunk.length > 0) {
      chunksByOffset.put(end, chunk);
      end += chunk.length;
      charge(chunk.length + CHUNK_OVERHEAD_BYTES);
    }
  }

  /** Drops the oldest chunk if it ends at or before the offset, and says whether it did. */
  boolean dropOneBefore(long offset) {
    Map.Entry<Long, byte[]> oldest = chunksByOffset.firstEntry();
    if (oldest == null || start + oldest.getValue().length > offset) {
      return false;
    }
    chunksByOffset.pollFirstEntry();
    start += oldest.getValue().length;
    charge(-oldest.getValue().length - CHUNK_OVERHEAD_BYTES);
    return true;
  }

  /** The bytes from an offset in the window to the end of their chunk, or to the limit. */
  byte[] read(long offset, long limit) {
    Map.Entry<Long, byte[]> entry = Objects.requireNonNull(chunksByOffset.floorEntry(offset));
    byte[] chunk = entry.getValue();
    int from = (int) (offset - entry.getKey());
    int to = (int) Math.min(chunk.length, limit - entry.getKey());
    return to - from == chunk.length ? chunk : Arrays.copyOfRange(chunk, from, to);
  }

  /** Moves the whole body into content, if there is room. The window then has nothing to read. */
  @Nullable HeldContent toContent() {
    HeldContent content = HeldContent.of(chunksByOffset.values(), budget);
    if (content != null) {
      payBack();
      chunksByOffset.clear();
    }
    return content;
  }

  /** Ends its claim on the budget. */
  void payBack() {
    if (!paidBack) {
      budget.spend(-costBytes);
      paidBack = true;
    }
  }

  private void charge(long bytes) {
    costBytes += bytes;
    if (!paidBack) {
      budget.spend(bytes);
    }
  }
}
