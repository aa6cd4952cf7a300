package wayside.node.listener;

import io.netty.buffer.ByteBuf;
import io.netty.handler.ssl.ApplicationProtocolNames;
import io.netty.handler.ssl.SslHandler;
import java.time.Duration;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import wayside.node.listener.Interception.Outcome;
import wayside.node.wire.Deadline;
import wayside.node.wire.Link;
import wayside.node.wire.Tunnel;

/** Owns an intercepted connection from the answer to its CONNECT until its first request. */
final class TlsHandshake {
  /** The content type of the record that holds a ClientHello (RFC 8446, section 5.1). */
  private static final byte HANDSHAKE_RECORD = 22;

  /** A client that leaves later than this after its hello had a spare connection or a bad link. */
  private static final long PROMPT_NANOS = Duration.ofSeconds(3).toNanos();

  private final Link link;
  private final ClientAccount account;
  private final ClientListener.Service service;
  private final Interception interception;
  private @Nullable SslHandler tls;
  private long helloAtNanos;
  private boolean ended;

  TlsHandshake(
      Link link, ClientAccount account, ClientListener.Service service, Interception interception) {
    this.link = link;
    this.account = account;
    this.service = service;
    this.interception = interception;
  }

  void advance() {
    if (tls == null) {
      awaitHello();
    } else {
      awaitRequest(tls);
    }
  }

  private void awaitHello() {
    ByteBuf input = link.input();
    boolean spoke = input.isReadable();
    if (link.failure() != null || isOverdue() || (!spoke && link.hasInputEnded())) {
      close(Outcome.UNUSED);
    } else if (spoke && input.getByte(input.readerIndex()) != HANDSHAKE_RECORD) {
      tunnel();
    } else if (spoke && link.hasSentAll()) {
      helloAtNanos = System.nanoTime();
      tls = link.answerTls(interception.context());
    }
  }

  private void awaitRequest(SslHandler handshake) {
    if (link.input().isReadable()) {
      end(Outcome.ACCEPTED);
      ClientListener.Service inside = service.with(interception.handler());
      link.handTo(
          ApplicationProtocolNames.HTTP_2.equals(handshake.applicationProtocol())
              ? new Http2Connection(link, account, inside)::advance
              : new ClientConnection(link, account, inside)::advance);
    } else if (link.hasInputEnded() || link.failure() != null) {
      boolean prompt = System.nanoTime() - helloAtNanos < PROMPT_NANOS;
      close(
          isRefusal(handshake.handshakeFuture().cause())
              ? Outcome.REFUSED
              : prompt ? Outcome.CLOSED : Outcome.UNUSED);
    } else if (handshake.handshakeFuture().isSuccess() ? isIdle() : isOverdue()) {
      close(Outcome.UNUSED);
    }
  }

  /** The JDK tells the alerts that only say goodbye from the others by its message alone. */
  private static boolean isRefusal(@Nullable Throwable failure) {
    return failure instanceof SSLException
        && !String.valueOf(failure.getMessage()).matches("(?s).*(close_notify|user_canceled).*");
  }

  private boolean isOverdue() {
    return link.deadline().isOver(Deadline.Wait.HEAD, service.limits().headTimeout());
  }

  private boolean isIdle() {
    return service.draining().getAsBoolean()
        || link.deadline().isOver(Deadline.Wait.NEXT_MESSAGE, service.limits().idleTimeout());
  }

  /** The client has had its 200, so a tunnel that cannot be opened can only be closed. */
  private void tunnel() {
    end(Outcome.UNUSED);
    PendingReply pending = new PendingReply(link, service.nodeName());
    link.handTo(
        () -> {
          Reply reply = pending.take();
          if (reply != null && reply.response().body() instanceof Tunnel server) {
            server.splice(
                link,
                service.limits().tunnelIdleTimeout(),
                bytes -> PendingReply.report(reply, bytes));
          } else if (reply != null) {
            PendingReply.giveUp(reply);
            link.close();
          } else if (link.failure() != null) {
            pending.cancel();
            link.close();
          }
        });
    pending.ask(interception::tunnel);
  }

  private void close(Outcome outcome) {
    end(outcome);
    link.close();
  }

  private void end(Outcome outcome) {
    if (!ended) {
      ended = true;
      interception.ended(outcome);
    }
  }
}
