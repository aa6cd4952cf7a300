package wayside.node.wire;

import static io.netty.handler.codec.http2.Http2CodecUtil.DEFAULT_MAX_FRAME_SIZE;
import static io.netty.handler.codec.http2.Http2CodecUtil.FRAME_HEADER_LENGTH;
import static io.netty.handler.codec.http2.Http2Exception.connectionError;

import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2Flags;
import io.netty.handler.codec.http2.Http2FrameTypes;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Takes whole HTTP/2 frames off a link, so that an unfinished one waits where it is charged for,
 * and ends a flood of frames that cost the node more than they cost the client.
 */
final class Http2Frames {
  private static final int PREFACE_BYTES = 24;
  private static final int TYPE_OFFSET = 3;
  private static final int FLAGS_OFFSET = 4;

  private static final int MAX_WASTE = 1_000;
  private static final Duration WASTE_PERIOD = Duration.ofSeconds(10);

  private final Link link;
  private boolean prefaceTaken;
  private int headBytes;
  private int waste;
  private long wasteSinceNanos = System.nanoTime();

  Http2Frames(Link link) {
    this.link = link;
  }

  /** The preface or the next frame, for the caller to release; null until it is all there. */
  @Nullable ByteBuf next() throws Http2Exception {
    if (waste > MAX_WASTE) {
      String what =
          link.channel().remoteAddress().getHostString() + " sent a flood of HTTP/2 frames";
      link.account().budget().overload().note(Overload.Action.CLOSED_FLOOD, what);
      throw connectionError(Http2Error.ENHANCE_YOUR_CALM, "too many resets and control frames");
    }
    ByteBuf input = link.input();
    int size = prefaceTaken ? FRAME_HEADER_LENGTH + payloadBytes(input) : PREFACE_BYTES;
    if (input.readableBytes() < size) {
      link.awaitInput();
      return null;
    }
    if (prefaceTaken) {
      note(input, size);
    }
    prefaceTaken = true;
    return input.readBytes(size);
  }

  /** What the codec holds of a head that is split over frames, and has not ended. */
  int headBytes() {
    return headBytes;
  }

  /** Counts something that the client caused, and that brings no request forward. */
  void countWaste() {
    long now = System.nanoTime();
    if (now - wasteSinceNanos > WASTE_PERIOD.toNanos()) {
      wasteSinceNanos = now;
      waste = 0;
    }
    waste++;
  }

  private static int payloadBytes(ByteBuf input) throws Http2Exception {
    int size = input.isReadable(TYPE_OFFSET) ? input.getUnsignedMedium(input.readerIndex()) : 0;
    if (size > DEFAULT_MAX_FRAME_SIZE) {
      throw connectionError(Http2Error.FRAME_SIZE_ERROR, "a frame has %d bytes", size);
    }
    return size;
  }

  private void note(ByteBuf input, int size) throws Http2Exception {
    byte type = input.getByte(input.readerIndex() + TYPE_OFFSET);
    Http2Flags flags = new Http2Flags(input.getUnsignedByte(input.readerIndex() + FLAGS_OFFSET));
    if (type == Http2FrameTypes.HEADERS || type == Http2FrameTypes.CONTINUATION) {
      headBytes = flags.endOfHeaders() ? 0 : headBytes + size;
      if (headBytes > 0 && !link.admitsHead("a large or unfinished head")) {
        throw connectionError(Http2Error.ENHANCE_YOUR_CALM, "no memory for an unfinished head");
      }
    }
    boolean empty = size == FRAME_HEADER_LENGTH && !flags.endOfStream();
    if (empty
        || type == Http2FrameTypes.RST_STREAM
        || type == Http2FrameTypes.PING
        || type == Http2FrameTypes.SETTINGS) {
      countWaste();
    }
  }
}
