package wayside.node.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * The chunks of a body that are not yet on disk, and their encoding as blocks. Checksums run on
 * from one write to the next, so a write may end anywhere and no writer needs a block's worth of
 * memory. Nobody may change a chunk. Only {@link #encode} may be called without the writer's lock.
 */
final class BlockBuffer {
  private static final int CHUNK_OVERHEAD_BYTES = 32;

  /** The oldest chunks that are not on disk, which begin at this offset of the body. */
  record Stretch(long offset, long length, List<byte[]> chunks) {
    long position() {
      return Blocks.position(offset / Blocks.BYTES) + offset % Blocks.BYTES;
    }
  }

  /** A block as it stands: so many bytes in the file, with this checksum so far, and the rest. */
  @SuppressWarnings("ArrayRecordComponent") // Nobody changes or compares it.
  record Block(long serial, long index, int writtenBytes, int checksum, byte[] unwritten) {
    byte[] read(FileBytes file) throws IOException {
      if (writtenBytes == Blocks.BYTES) {
        return Blocks.read(file, serial, index, Long.MAX_VALUE);
      }
      byte[] written = file.at(Blocks.position(index), writtenBytes);
      if (Blocks.checksum(serial, index, ByteBuffer.wrap(written)) != checksum) {
        throw new DamageException("block " + index + " fails the check");
      }
      return FileBytes.join(written, unwritten);
    }
  }

  private final long serial;
  private final Deque<byte[]> unwritten = new ArrayDeque<>(2);
  private long length;
  private long writtenBytes;

  /** Of the bytes that the file has of its last, unfinished block. */
  private int writtenChecksum;

  /** It belongs to the write thread. */
  private CRC32C running;

  BlockBuffer(long serial) {
    this.serial = serial;
    running = Blocks.beginChecksum(serial, 0);
  }

  /** Returns the heap that the chunk takes. */
  int add(byte[] chunk) {
    if (chunk.length == 0) {
      return 0;
    }
    unwritten.add(chunk);
    length += chunk.length;
    return chunk.length + CHUNK_OVERHEAD_BYTES;
  }

  long length() {
    return length;
  }

  long heldBytes() {
    return length - writtenBytes + (long) unwritten.size() * CHUNK_OVERHEAD_BYTES;
  }

  /** What is left to write up to an offset at which a chunk ends. */
  Stretch upTo(long end) {
    List<byte[]> chunks = new ArrayList<>();
    long offset = writtenBytes;
    for (byte[] chunk : unwritten) {
      if (offset == end) {
        break;
      }
      chunks.add(chunk);
      offset += chunk.length;
    }
    return new Stretch(writtenBytes, end - writtenBytes, chunks);
  }

  /** A stretch as the file has it. Each must be encoded once, and in order. */
  byte[] encode(Stretch stretch, boolean endsBody) {
    long offset = stretch.offset();
    long end = offset + stretch.length();
    boolean endsShortBlock = endsBody && end % Blocks.BYTES > 0;
    long checksums = end / Blocks.BYTES - offset / Blocks.BYTES + (endsShortBlock ? 1 : 0);
    ByteBuffer out =
        ByteBuffer.allocate(Math.toIntExact(stretch.length() + checksums * Integer.BYTES));
    for (byte[] chunk : stretch.chunks()) {
      for (int from = 0; from < chunk.length; ) {
        int count = (int) Math.min(chunk.length - from, Blocks.BYTES - offset % Blocks.BYTES);
        out.put(chunk, from, count);
        running.update(chunk, from, count);
        from += count;
        offset += count;
        if (offset % Blocks.BYTES == 0) {
          out.putInt((int) running.getValue());
          running = Blocks.beginChecksum(serial, offset / Blocks.BYTES);
        }
      }
    }
    return (endsShortBlock ? out.putInt((int) running.getValue()) : out).array();
  }

  /** Lets go of the stretch that was encoded last. */
  void markWritten(Stretch stretch) {
    stretch.chunks().forEach(chunk -> unwritten.remove());
    writtenBytes += stretch.length();
    writtenChecksum = (int) running.getValue();
  }

  /** A block that has begun. */
  Block block(long index) {
    long start = index * Blocks.BYTES;
    long end = Math.min(start + Blocks.BYTES, length);
    long firstUnwritten = Math.min(Math.max(start, writtenBytes), end);
    ByteBuffer rest = ByteBuffer.allocate((int) (end - firstUnwritten));
    long chunkStart = writtenBytes;
    for (byte[] chunk : unwritten) {
      long from = Math.max(firstUnwritten - chunkStart, 0);
      if (from < chunk.length) {
        rest.put(chunk, (int) from, (int) Math.min(chunk.length - from, rest.remaining()));
      }
      chunkStart += chunk.length;
    }
    return new Block(serial, index, (int) (firstUnwritten - start), writtenChecksum, rest.array());
  }
}
