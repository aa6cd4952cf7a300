package wayside.node.listener;

import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.HttpRequest;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import wayside.node.http.ProxyError;
import wayside.node.wire.Deadline;
import wayside.node.wire.HeadParser;
import wayside.node.wire.Link;

/** Reads a client's requests, each only when the one before has been answered. */
final class ClientConnection {
  private final Link link;
  private final ClientAccount account;
  private final ClientListener.Service service;
  private final HeadParser parser;
  private @Nullable ClientExchange exchange;
  private boolean headBegun;

  ClientConnection(Link link, ClientAccount account, ClientListener.Service service) {
    this.account = account;
    this.link = link;
    this.service = service;
    this.parser =
        HeadParser.ofRequests(link, service.limits().lineBytes(), service.limits().fieldBytes());
  }

  void advance() {
    while (true) {
      if (exchange == null) {
        exchange = nextExchange();
      }
      if (exchange == null || !exchange.advance()) {
        return;
      }
      exchange = null;
      link.forgetMessage();
      link.deadline().clear();
    }
  }

  private @Nullable ClientExchange nextExchange() {
    if (link.failure() != null) {
      link.close();
      return null;
    }
    if (!link.hasRoomToWrite()) {
      return null;
    }
    headBegun = headBegun || skipEmptyLines(link.input());
    HttpRequest head;
    try {
      head = parser.nextRequest();
    } catch (ProxyError refusal) {
      ErrorReplies.send(link, service.nodeName(), refusal);
      return null;
    }
    if (head == null) {
      awaitHead();
      return null;
    }
    headBegun = false;
    link.deadline().clear();
    try {
      return new ClientExchange(link, account, service, head);
    } catch (ProxyError refusal) {
      ErrorReplies.send(link, service.nodeName(), refusal, head.method().name());
      return null;
    }
  }

  private void awaitHead() {
    ListenerLimits limits = service.limits();
    if (link.hasInputEnded()) {
      link.closeWhenSent(Duration.ZERO);
    } else if (headBegun) {
      if (link.deadline().isOver(Deadline.Wait.HEAD, limits.headTimeout())) {
        ErrorReplies.send(
            link,
            service.nodeName(),
            RequestSyntax.refusal(
                408, "the request head took more than " + Deadline.describe(limits.headTimeout())));
      }
    } else if (service.draining().getAsBoolean()
        || link.deadline().isOver(Deadline.Wait.NEXT_MESSAGE, limits.idleTimeout())) {
      link.closeWhenSent(Duration.ZERO);
    }
  }

  /** Some clients send a line end after a body. True if anything else follows. */
  private static boolean skipEmptyLines(ByteBuf input) {
    while (input.isReadable()) {
      byte next = input.getByte(input.readerIndex());
      if (next != '\r' && next != '\n') {
        return true;
      }
      input.skipBytes(1);
    }
    return false;
  }
}
