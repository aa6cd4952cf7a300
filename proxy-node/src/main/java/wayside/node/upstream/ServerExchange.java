package wayside.node.upstream;

import org.jspecify.annotations.Nullable;
import wayside.node.http.Body;
import wayside.node.http.ProxyError;
import wayside.node.http.Response;
import wayside.node.wire.BodyReceiver;
import wayside.node.wire.BodySender;
import wayside.node.wire.Deadline;
import wayside.node.wire.Framing;
import wayside.node.wire.Link;
import wayside.node.wire.Tunnel;

/** One request and its response on one connection. Both can be in motion at once. */
final class ServerExchange {
  private final ServerConnection connection;
  private final Link link;
  private final Call call;
  private final UpstreamLimits limits;
  private final ResponseReader reader;

  private @Nullable BodySender sender;
  private @Nullable BodyReceiver download;
  private boolean keepAlive;

  ServerExchange(ServerConnection connection, Call call, UpstreamLimits limits) {
    this.connection = connection;
    this.link = connection.link();
    this.call = call;
    this.limits = limits;
    this.reader = new ResponseReader(connection, call.request(), limits);
  }

  void advance() {
    if (sender == null) {
      OutgoingRequest request = call.request();
      sender = new BodySender(link, request.head(), request.framing(), request.body());
    }
    if (link.failure() == null) {
      sender.advance();
    }
    if (download != null) {
      receive(download);
    } else if (call.isCancelled()) {
      release(false);
    } else {
      try {
        awaitHead();
      } catch (RuntimeException e) {
        boolean hungUp = reader.wasHungUpOn();
        close();
        call.failed(Failures.of(e), hungUp);
      }
    }
  }

  private void awaitHead() {
    ResponseReader.Head head = reader.poll(isDoneSending());
    if (head == null) {
      ProxyError uploadError = uploadError();
      if (uploadError != null) {
        throw uploadError;
      }
      return;
    }
    keepAlive = head.keepAlive();
    Body body;
    if (Framing.opensTunnel(call.request().method(), head.head().status())) {
      if (sender == null || !sender.isComplete()) {
        throw new ProxyError(502, "http_upgrade_failed", "the protocol changed in mid-request");
      }
      call.release(null);
      body = Tunnel.over(link, limits.idle().unreadTimeout());
    } else if (head.framing().length() == 0) {
      release(keepAlive);
      body = Body.empty();
    } else {
      download =
          new BodyReceiver(
              link,
              head.framing(),
              fault -> Failures.receiving(connection.route().server(), fault),
              true);
      receive(download);
      body =
          download.isComplete() && head.framing().length() > 0 ? download.whole() : download.body();
    }
    call.answered(new Response(head.head(), body));
  }

  /** The connection is released first, so that the reader's next request can have it. */
  private void receive(BodyReceiver body) {
    body.fill();
    ProxyError error =
        body.isComplete() || body.error() != null ? body.error() : reasonToStop(body);
    if (body.isComplete() || error != null || body.isAbandoned()) {
      release(body.isComplete() && keepAlive && !body.isSloppy());
    }
    if (error != null) {
      body.fail(error);
    }
    body.deliver();
  }

  private @Nullable ProxyError reasonToStop(BodyReceiver body) {
    Deadline deadline = link.deadline();
    if (!body.hasReader()) {
      if (deadline.isOver(Deadline.Wait.CLAIM, limits.idle().unreadTimeout())) {
        return new ProxyError(
            504,
            "proxy_internal_error",
            "the response went unread for " + Deadline.describe(limits.idle().unreadTimeout()));
      }
    } else if (!body.wantsInput() || !isDoneSending()) {
      deadline.clear();
    } else if (deadline.isOver(Deadline.Wait.BODY, limits.stallTimeout())) {
      return new ProxyError(
          504,
          "connection_read_timeout",
          connection.route().server()
              + " sent nothing for "
              + Deadline.describe(limits.stallTimeout()));
    }
    return uploadError();
  }

  private @Nullable ProxyError uploadError() {
    Throwable error = sender == null ? null : sender.error();
    return error == null ? null : Failures.of(error);
  }

  private boolean isDoneSending() {
    return link.failure() != null || (sender != null && sender.isComplete() && link.hasSentAll());
  }

  private void release(boolean reusable) {
    if (reusable && connection.isQuiet() && isDoneSending()) {
      call.release(connection);
    } else {
      close();
      call.release(null);
    }
  }

  private void close() {
    link.close();
    if (sender != null) {
      sender.cancel();
    }
  }
}
