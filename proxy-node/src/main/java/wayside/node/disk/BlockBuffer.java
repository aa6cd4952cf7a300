package wayside.node.disk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Cuts a stream of chunks into blocks, and keeps those that are not on disk. The arrays that it is
 * given and that it gives are shared, so nobody may change them. Not thread-safe.
 */
final class BlockBuffer {
  private static final byte[] EMPTY = {};

  private final List<byte[]> full = new ArrayList<>();
  private byte[] tail = EMPTY;
  private int tailLength;
  private long writtenBlocks;

  /** Returns how many blocks the chunk filled. */
  int add(byte[] chunk) {
    if (length() == 0 && chunk.length < Blocks.BYTES) {
      // Often the whole body, which the memory tier holds too. The array is full, so a later chunk
      // copies it.
      tail = chunk;
      tailLength = chunk.length;
      return 0;
    }
    int before = full.size();
    for (int from = 0; from < chunk.length; ) {
      int count = Math.min(chunk.length - from, Blocks.BYTES - tailLength);
      if (count > tail.length - tailLength) {
        tail = Arrays.copyOf(tail, (int) Math.min(Blocks.BYTES, 2 * length() + count));
      }
      System.arraycopy(chunk, from, tail, tailLength, count);
      tailLength += count;
      from += count;
      if (tailLength == Blocks.BYTES) {
        full.add(tail);
        tail = EMPTY;
        tailLength = 0;
      }
    }
    return full.size() - before;
  }

  long length() {
    return (writtenBlocks + full.size()) * Blocks.BYTES + tailLength;
  }

  int waitingBlocks() {
    return full.size();
  }

  long writtenBlocks() {
    return writtenBlocks;
  }

  /** A block that is not on disk. The last one may be short, or empty. */
  byte[] block(long index) {
    int place = Math.toIntExact(index - writtenBlocks);
    if (place < full.size()) {
      return full.get(place);
    }
    return tailLength == tail.length ? tail : Arrays.copyOf(tail, tailLength);
  }

  /** Lets go of the first full block. */
  void markWritten() {
    full.remove(0);
    writtenBlocks++;
  }
}
