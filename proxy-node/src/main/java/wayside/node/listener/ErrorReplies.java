package wayside.node.listener;

import java.time.Duration;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.http.Response;
import wayside.node.wire.BodySender;
import wayside.node.wire.Link;

/** The answers that the listener gives by itself. */
final class ErrorReplies {
  /**
   * How long a client has to read its last answer before its unread input resets the connection.
   */
  static final Duration LINGER = Duration.ofSeconds(5);

  private ErrorReplies() {}

  static Reply reply(ProxyError error, String nodeName) {
    Response response = error.toResponse(nodeName);
    Fields fields = response.head().fields().plus("Cache-Status", nodeName + "; detail=refused");
    return new Reply(response.withFields(fields), bytes -> {});
  }

  /** Sends an error on a connection that has no usable request, and closes the connection. */
  static void send(Link link, String nodeName, ProxyError error) {
    send(link, nodeName, error, "GET");
  }

  static void send(Link link, String nodeName, ProxyError error, String method) {
    ReplyPlan plan = ReplyPlan.of(method, false, false, reply(error, nodeName).response());
    link.handTo(
        () -> {
          new BodySender(link, plan.head(), plan.framing(), plan.body()).advance();
          link.closeWhenSent(LINGER);
        });
  }
}
