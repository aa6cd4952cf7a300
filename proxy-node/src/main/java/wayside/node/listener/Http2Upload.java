package wayside.node.listener;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import wayside.node.wire.BodyReceiver;

/** What has arrived of a stream's request body. The stream's window bounds it. */
final class Http2Upload implements BodyReceiver.Input {
  private ByteBuf bytes = Unpooled.EMPTY_BUFFER;
  private boolean ended;
  private int readyBytes;

  void add(ByteBuf more) {
    if (!bytes.isReadable()) {
      bytes = Unpooled.buffer(more.readableBytes());
    }
    bytes.discardSomeReadBytes().writeBytes(more);
  }

  void end() {
    ended = true;
  }

  int heldBytes() {
    return bytes.capacity() + readyBytes;
  }

  @Override
  public ByteBuf bytes() {
    return bytes;
  }

  @Override
  public boolean hasEnded() {
    return ended && !bytes.isReadable();
  }

  @Override
  public boolean isComplete() {
    return ended;
  }

  @Override
  public void filled(boolean progressed, int ready, boolean wantsMore) {
    readyBytes = ready;
    if (!bytes.isReadable()) {
      bytes = Unpooled.EMPTY_BUFFER;
    }
  }
}
