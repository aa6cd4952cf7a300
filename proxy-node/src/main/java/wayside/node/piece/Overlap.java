package wayside.node.piece;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.Arrays;
import wayside.core.piece.Piece;

/** The latest few bytes of a stream, as many as two pieces share. Not thread-safe. */
final class Overlap {
  private final byte[] bytes = new byte[Piece.OVERLAP_BYTES];
  private int length;

  void add(byte[] chunk) {
    add(Unpooled.wrappedBuffer(chunk));
  }

  void add(ByteBuf chunk) {
    int count = Math.min(chunk.readableBytes(), bytes.length);
    System.arraycopy(bytes, count, bytes, 0, bytes.length - count);
    chunk.getBytes(chunk.writerIndex() - count, bytes, bytes.length - count, count);
    length = Math.min(length + count, bytes.length);
  }

  int length() {
    return length;
  }

  byte[] last(int count) {
    return Arrays.copyOfRange(bytes, bytes.length - count, bytes.length);
  }
}
