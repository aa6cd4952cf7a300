package wayside.load;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.PrematureChannelClosureException;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseDecoder;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import wayside.load.RequestOutcome.Failure;

/** A keep-alive connection to a node, which carries one request at a time. */
final class Connection extends SimpleChannelInboundHandler<HttpObject> {
  private static final int MAX_HEADER_BYTES = 64 * 1024;
  private static final int MAX_PART_BYTES = 1024 * 1024;

  /** Hears how each request ends, exactly once. */
  interface Owner {
    void ended(Connection connection, DownloadProgress download, RequestOutcome outcome);

    /** A connection that had been kept closed unanswered, as an idle one may at any time. */
    void wentStale(Connection connection, DownloadProgress download);
  }

  private final Channel channel;
  private final Owner owner;
  private @Nullable DownloadProgress download;
  private @Nullable ResponseVerifier verifier;
  private boolean kept;
  private boolean keepAlive;
  private long lastHeardNanos;

  Connection(Channel channel, Owner owner) {
    this.channel = channel;
    this.owner = owner;
  }

  /** What must come before a connection in the pipeline. */
  static HttpResponseDecoder decoder() {
    return new HttpResponseDecoder(
        new HttpDecoderConfig().setMaxHeaderSize(MAX_HEADER_BYTES).setMaxChunkSize(MAX_PART_BYTES));
  }

  boolean isOpen() {
    return channel.isActive();
  }

  void send(DownloadProgress next, String request, boolean wasKept) {
    download = next;
    kept = wasKept;
    verifier = null;
    lastHeardNanos = System.nanoTime();
    channel
        .writeAndFlush(ByteBufUtil.writeAscii(channel.alloc(), request))
        .addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
  }

  /** Hangs up if it is carrying this download, and tells nobody. */
  boolean drop(DownloadProgress unwanted) {
    if (!unwanted.equals(download)) {
      return false;
    }
    download = null;
    close();
    return true;
  }

  void failIfSilent(long nowNanos, long timeoutNanos) {
    if (nowNanos - lastHeardNanos > timeoutNanos) {
      end(new Failure(Fault.TIMEOUT, "silent for " + timeoutNanos / 1_000_000 + " ms"), false);
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject message) {
    Throwable undecodable = message.decoderResult().cause();
    if (undecodable != null) {
      kept = false;
      exceptionCaught(context, undecodable);
      return;
    }
    if (download == null) {
      close();
      return;
    }
    if (message instanceof HttpResponse head
        && head.status().codeClass() != HttpStatusClass.INFORMATIONAL) {
      keepAlive = HttpUtil.isKeepAlive(head);
      verifier = ResponseVerifier.of(download, head);
    }
    if (verifier == null) {
      return;
    }
    lastHeardNanos = System.nanoTime();
    if (message instanceof HttpContent part) {
      RequestOutcome settled = verifier.accept(part.content());
      if (settled != null) {
        end(settled, false);
      } else if (part instanceof LastHttpContent) {
        end(verifier.end(), keepAlive);
      }
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    lost();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException || cause instanceof PrematureChannelClosureException) {
      lost();
    } else {
      end(new Failure(Fault.MALFORMED, "not valid HTTP (" + cause.getMessage() + ")"), false);
    }
  }

  private void lost() {
    if (download != null && kept && verifier == null) {
      DownloadProgress unanswered = download;
      download = null;
      close();
      owner.wentStale(this, unanswered);
    } else {
      String when = verifier == null ? "before the answer" : "in the middle of the body";
      end(new Failure(Fault.CUT_SHORT, "the connection closed " + when), false);
    }
  }

  private void end(RequestOutcome outcome, boolean reusable) {
    DownloadProgress ended = download;
    download = null;
    if (!reusable) {
      close();
    }
    if (ended != null) {
      owner.ended(this, ended, outcome);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing can be done about a failure to close.
  private void close() {
    channel.close();
  }
}
