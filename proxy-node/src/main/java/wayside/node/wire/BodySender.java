package wayside.node.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Body;

/**
 * Writes a head and its body to a link, as fast as the link takes them. The chunk that completes a
 * body of known length is held back until its source has ended well, so that a late error, or a
 * body that is too long, can never look like a whole message.
 */
public final class BodySender {
  private static final int MAX_WRITE_BYTES = 64 * 1024;
  private static final int CHUNK_FRAME_BYTES = 16;

  /** Up to here, a body is copied behind its head, to make one buffer and one write of them. */
  private static final int JOINED_BYTES = 16 * 1024;

  /** How much lent memory is handed to the link for one system call. */
  private static final int LENT_RUN_BYTES = 256 * 1024;

  private final Link link;
  private final Framing framing;
  private final ChunkSource source;
  private final boolean inMemory;

  private final ByteBuffer unsentHead;
  private ByteBuf chunk = Unpooled.EMPTY_BUFFER;
  private long takenBytes;
  private long sentBytes;
  private boolean sourceComplete;
  private boolean complete;
  private boolean cancelled;
  private @Nullable Throwable error;

  /** Starts reading the body. Only the link's owner may do this, while it runs. */
  public BodySender(Link link, ByteBuffer head, Framing framing, Body body) {
    this.link = link;
    this.unsentHead = head.duplicate(); // A request may be sent twice.
    this.framing = framing;
    this.source = ChunkSource.of(body, link);
    this.inMemory = body instanceof Body.Shared;
  }

  /** Writes what can be written now. */
  public void advance() {
    boolean moved = true;
    while (moved && !complete && !cancelled && error == null) {
      boolean unconfirmed = takenBytes == framing.length() && !sourceComplete;
      if (chunk.isReadable() && !unconfirmed) {
        moved = writeSlice();
      } else if (sourceComplete) {
        writeEnd();
      } else {
        // A slow reader holds no chunk beyond those that the link is sending.
        moved = (unconfirmed || link.hasRoomToWrite()) && take();
      }
    }
    if (framing.length() != 0) {
      writeHead();
    }
    link.holdUnwritten(inMemory || chunk.isDirect() ? 0 : chunk.capacity());
  }

  /** Whether the whole message has been handed to the link. */
  public boolean isComplete() {
    return complete;
  }

  /** Why the body cannot be finished. */
  public @Nullable Throwable error() {
    return error;
  }

  public long sentBytes() {
    return sentBytes;
  }

  /** Must be called unless the message is complete. */
  public void cancel() {
    cancelled = true;
    dropChunk();
    if (!sourceComplete) {
      source.cancel();
    }
  }

  private boolean take() {
    ByteBuf next = source.poll();
    if (next == null) {
      error = source.error();
      sourceComplete = error == null && source.isComplete();
    } else if (next.isReadable()) {
      chunk = next;
      takenBytes += next.readableBytes();
    } else {
      next.release();
    }
    long length = framing.length();
    if (length >= 0 && (takenBytes > length || (sourceComplete && takenBytes < length))) {
      cancel();
      error = new IllegalStateException("a body of " + length + " bytes had " + takenBytes);
    }
    return next != null || sourceComplete;
  }

  private boolean writeSlice() {
    if (!link.hasRoomToWrite()) {
      return false;
    }
    boolean lean = chunk.readableBytes() > Link.LEAN_BYTES && link.isShortOfMemory();
    if (canLend(lean)) {
      writeHead();
      for (int run = 0; chunk.isReadable() && run < LENT_RUN_BYTES; run += MAX_WRITE_BYTES) {
        link.writeLent(chunk.readRetainedSlice(nextSliceBytes()));
      }
    } else {
      writeCopy(lean ? Link.LEAN_BYTES : nextSliceBytes());
    }
    sentBytes = takenBytes - chunk.readableBytes();
    if (!chunk.isReadable()) {
      dropChunk();
    }
    return true;
  }

  /** TLS copies whatever it is handed, so it is handed only what there is room for. */
  private boolean canLend(boolean lean) {
    boolean joined = !lean && unsentHead.hasRemaining() && chunk.readableBytes() <= JOINED_BYTES;
    return chunk.isDirect() && !framing.chunked() && !joined && !link.isEncrypted();
  }

  /** Each write that ends is a sign of progress, so none is large. */
  private int nextSliceBytes() {
    return Math.min(chunk.readableBytes(), MAX_WRITE_BYTES);
  }

  private void dropChunk() {
    chunk.release();
    chunk = Unpooled.EMPTY_BUFFER;
  }

  private void writeCopy(int size) {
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
