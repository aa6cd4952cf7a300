package wayside.node.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.function.LongFunction;
import java.util.zip.CRC32C;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * A body as a run of blocks, each followed by a checksum. The checksum also covers the version's
 * serial and the block's number, so that an intact block from elsewhere does not pass.
 */
final class Blocks {
  static final int BYTES = 64 * 1024;

  /** Keeps block numbers within an int. */
  static final long MAX_BODY_BYTES = 1L << 46;

  private Blocks() {}

  static long position(long index) {
    return Preamble.BYTES + index * (BYTES + Integer.BYTES);
  }

  /** The position after a body's last checksum. */
  static long end(long bodyLength) {
    long count = (bodyLength + BYTES - 1) / BYTES;
    return Preamble.BYTES + bodyLength + count * Integer.BYTES;
  }

  /** The checksum of a block so far, before any of its data. */
  static CRC32C beginChecksum(long serial, long index) {
    CRC32C crc = new CRC32C();
    crc.update(ByteBuffer.allocate(2 * Long.BYTES).putLong(serial).putLong(index).array());
    return crc;
  }

  static byte[] read(FileBytes file, long serial, long index, long bodyLength) throws IOException {
    int length = (int) Math.min(BYTES, bodyLength - index * BYTES);
    byte[] withTrailer = file.at(position(index), length + Integer.BYTES);
    check(serial, index, ByteBuffer.wrap(withTrailer));
    return Arrays.copyOf(withTrailer, length);
  }

  /** Fills a buffer that has just the room for a block and its checksum, and checks it. */
  static void read(FileChannel file, long serial, long index, ByteBuffer withTrailer)
      throws IOException {
    FileBytes.fill(withTrailer, file, position(index));
    check(serial, index, withTrailer.flip());
  }

  /** Cuts a range out of the blocks that it touches, fetching one at a time. */
  static Flux<byte[]> range(long offset, long count, LongFunction<Mono<byte[]>> blockAt) {
    if (count == 0) {
      return Flux.empty();
    }
    long end = offset + count;
    int first = Math.toIntExact(offset / BYTES);
    int last = Math.toIntExact((end - 1) / BYTES);
    return Flux.range(first, last - first + 1)
        .concatMap(
            index ->
                blockAt.apply(index).map(block -> cut(block, (long) index * BYTES, offset, end)),
            0);
  }

  private static byte[] cut(byte[] block, long blockOffset, long offset, long end) {
    int from = (int) Math.max(offset - blockOffset, 0);
    int to = (int) Math.min(end - blockOffset, block.length);
    return to - from == block.length ? block : Arrays.copyOfRange(block, from, to);
  }

  private static void check(long serial, long index, ByteBuffer withTrailer)
      throws DamageException {
    int length = withTrailer.limit() - Integer.BYTES;
    if (withTrailer.getInt(length) != checksum(serial, index, withTrailer.limit(length))) {
      throw new DamageException("block " + index + " fails the check");
    }
  }

  static int checksum(long serial, long index, ByteBuffer data) {
    CRC32C crc = beginChecksum(serial, index);
    crc.update(data);
    return (int) crc.getValue();
  }
}
