package wayside.node.wire;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Body;

/**
 * A body on its way to a link, one chunk at a time. The chunk that completes a body of known length
 * is held back until its source has ended well, so that a late error, or a body that is too long,
 * can never look like a whole message.
 */
public final class OutgoingBody {
  private final ChunkSource source;
  private final long length;
  private final boolean inMemory;

  private ByteBuf chunk = Unpooled.EMPTY_BUFFER;
  private long takenBytes;
  private long droppedBytes;
  private boolean sourceComplete;
  private boolean cancelled;
  private @Nullable Throwable error;

  /** Starts reading the body. Only the link's owner may do this, while it runs. */
  public OutgoingBody(Link link, long length, Body body) {
    this.source = ChunkSource.of(body, link);
    this.length = length;
    this.inMemory = body instanceof Body.Shared;
  }

  /**
   * The bytes that may be sent now, which count as sent once they are read from the buffer. Without
   * room to send them no chunk is taken, so a slow reader holds none beyond the one being sent.
   */
  public ByteBuf ready(boolean hasRoom) {
    while (!cancelled && error == null) {
      boolean unconfirmed = takenBytes == length && !sourceComplete;
      if (!chunk.isReadable()) {
        dropChunk();
      } else if (!unconfirmed) {
        return chunk;
      }
      if (sourceComplete || !(unconfirmed || hasRoom) || !take()) {
        break;
      }
    }
    return Unpooled.EMPTY_BUFFER;
  }

  /** Whether the body has ended well, and nothing follows what {@link #ready} gave last. */
  public boolean hasEnded() {
    return sourceComplete && !cancelled;
  }

  /** Why the body cannot be finished. */
  public @Nullable Throwable error() {
    return error;
  }

  public long sentBytes() {
    return takenBytes - droppedBytes - chunk.readableBytes();
  }

  /** The memory that waits here, and that no tier accounts for. */
  public int heldBytes() {
    return inMemory || chunk.isDirect() ? 0 : chunk.capacity();
  }

  /** Must be called unless {@link #ready} has come up empty after the end. */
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
      dropChunk();
      chunk = next;
      takenBytes += next.readableBytes();
    } else {
      next.release();
    }
    if (length >= 0 && (takenBytes > length || (sourceComplete && takenBytes < length))) {
      cancel();
      error = new IllegalStateException("a body of " + length + " bytes had " + takenBytes);
    }
    return next != null || sourceComplete;
  }

  private void dropChunk() {
    droppedBytes += chunk.readableBytes();
    chunk.release();
    chunk = Unpooled.EMPTY_BUFFER;
  }
}
