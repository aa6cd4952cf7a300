package wayside.node.peer;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;

/**
 * Turns away, by its first byte, a caller that speaks plainly to a node with a key or TLS to one
 * without. This only tells the operator what is wrong: the TLS handler behind it keeps strangers
 * out, and the handshake or idle timeout closes a connection that the caller leaves open.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The refusal is best effort.
final class KeyMismatch extends ByteToMessageDecoder {
  private static final byte TLS_HANDSHAKE = 0x16;
  private static final String RESPONSE =
      "HTTP/1.1 403 Forbidden\r\nContent-Type: text/plain\r\nConnection: close\r\n"
          + "Content-Length: %s\r\n\r\n%s";

  private final boolean keyed;
  private boolean refused;

  KeyMismatch(boolean keyed) {
    this.keyed = keyed;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf input, List<Object> unused) {
    if (!refused && keyed == (input.getByte(input.readerIndex()) == TLS_HANDSHAKE)) {
      context.pipeline().remove(this);
      return;
    }
    // Closing on unread input would reset the connection, and could destroy the answer.
    input.skipBytes(input.readableBytes());
    if (!refused) {
      refused = true;
      String reason =
          keyed
              ? "this node speaks only TLS with its mesh's key (--mesh-key)\n"
              : "this node has no mesh key\n";
      context
          .writeAndFlush(
              Unpooled.copiedBuffer(RESPONSE.formatted(reason.length(), reason), US_ASCII))
          .addListener(sent -> ((SocketChannel) context.channel()).shutdownOutput());
    }
  }
}
