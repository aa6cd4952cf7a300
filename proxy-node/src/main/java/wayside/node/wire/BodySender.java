package wayside.node.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Body;

/** Writes a head and its body to a link, as fast as the link takes them. */
public final class BodySender {
  private static final int MAX_WRITE_BYTES = 64 * 1024;
  private static final int CHUNK_FRAME_BYTES = 16;

  /** Up to here, a body is copied behind its head, to make one buffer and one write of them. */
  private static final int JOINED_BYTES = 16 * 1024;

  /** How much lent memory is handed to the link for one system call. */
  private static final int LENT_RUN_BYTES = 256 * 1024;

  private final Link link;
  private final Framing framing;
  private final OutgoingBody body;

  private final ByteBuffer unsentHead;
  private boolean complete;

  /** Starts reading the body. Only the link's owner may do this, while it runs. */
  public BodySender(Link link, ByteBuffer head, Framing framing, Body body) {
    this.link = link;
    this.unsentHead = head.duplicate(); // A request may be sent twice.
    this.framing = framing;
    this.body = new OutgoingBody(link, framing.length(), body);
  }

  /** Writes what can be written now. */
  public void advance() {
    while (!complete) {
      boolean hasRoom = link.hasRoomToWrite();
      ByteBuf chunk = body.ready(hasRoom);
      if (chunk.isReadable() && hasRoom) {
        writeSlice(chunk);
      } else if (!chunk.isReadable() && body.hasEnded()) {
        writeEnd();
      } else {
        break;
      }
    }
    if (framing.length() != 0) {
      writeHead();
    }
    link.holdUnwritten(body.heldBytes());
  }

  /** Whether the whole message has been handed to the link. */
  public boolean isComplete() {
    return complete;
  }

  /** Why the body cannot be finished. */
  public @Nullable Throwable error() {
    return body.error();
  }

  public long sentBytes() {
    return body.sentBytes();
  }

  /** Must be called unless the message is complete. */
  public void cancel() {
    body.cancel();
  }

  private void writeSlice(ByteBuf chunk) {
    boolean lean = chunk.readableBytes() > Link.LEAN_BYTES && link.isShortOfMemory();
    if (canLend(chunk, lean)) {
      writeHead();
      for (int run = 0; chunk.isReadable() && run < LENT_RUN_BYTES; run += MAX_WRITE_BYTES) {
        link.writeLent(chunk.readRetainedSlice(nextSliceBytes(chunk)));
      }
    } else {
      writeCopy(chunk, lean ? Link.LEAN_BYTES : nextSliceBytes(chunk));
    }
  }

  /** TLS copies whatever it is handed, so it is handed only what there is room for. */
  private boolean canLend(ByteBuf chunk, boolean lean) {
    boolean joined = !lean && unsentHead.hasRemaining() && chunk.readableBytes() <= JOINED_BYTES;
    return chunk.isDirect() && !framing.chunked() && !joined && !link.isEncrypted();
  }

  /** Each write that ends is a sign of progress, so none is large. */
  private static int nextSliceBytes(ByteBuf chunk) {
    return Math.min(chunk.readableBytes(), MAX_WRITE_BYTES);
  }

  private void writeCopy(ByteBuf chunk, int size) {
    ByteBuf out =
        link.channel().alloc().ioBuffer(unsentHead.remaining() + size + CHUNK_FRAME_BYTES);
    out.writeBytes(unsentHead);
    if (framing.chunked()) {
      out.writeCharSequence(Integer.toHexString(size) + "\r\n", ISO_8859_1);
    }
    out.writeBytes(chunk, size);
    if (framing.chunked()) {
      out.writeCharSequence("\r\n", ISO_8859_1);
    }
    link.write(out);
  }

  private void writeEnd() {
    writeHead();
    if (framing.chunked()) {
      link.write(ByteBuffer.wrap("0\r\n\r\n".getBytes(ISO_8859_1)));
    }
    complete = true;
  }

  private void writeHead() {
    if (unsentHead.hasRemaining()) {
      link.write(link.channel().alloc().ioBuffer(unsentHead.remaining()).writeBytes(unsentHead));
    }
  }
}
