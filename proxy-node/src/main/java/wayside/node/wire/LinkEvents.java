package wayside.node.wire;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import java.io.EOFException;
import java.nio.channels.ClosedChannelException;

/** Turns a channel's events into the state of its link. */
final class LinkEvents extends ChannelInboundHandlerAdapter {
  private final Link link;

  LinkEvents(Link link) {
    this.link = link;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object bytes) {
    link.received((ByteBuf) bytes);
    link.wakeForInput();
  }

  /** A TLS handshake takes memory long before it yields any input. */
  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    if (!link.input().isReadable()) {
      link.settleAtRest();
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    link.wake();
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof SslCloseCompletionEvent closure && closure.isSuccess()) {
      link.inputFinished();
    } else if (event instanceof ChannelInputShutdownEvent) {
      if (!link.isEncrypted()) {
        link.inputFinished();
      } else if (!link.hasInputEnded()) {
        // Anyone on the path can end a TCP stream; only TLS's own alert counts (RFC 9112, 9.8).
        link.failed(new EOFException("closed without a TLS closure alert"));
      }
    }
    link.wake();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    link.failed(cause);
    link.wake();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    link.failed(new ClosedChannelException());
    link.wake();
  }
}
