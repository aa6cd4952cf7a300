package wayside.node.upstream;

import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpVersion;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.http.ResponseHead;
import wayside.node.wire.BodyReceiver;
import wayside.node.wire.Deadline;
import wayside.node.wire.Framing;
import wayside.node.wire.HeadParser;
import wayside.node.wire.HeadWriter;
import wayside.node.wire.Link;

/** Waits for the final head of a response, passing on interim ones. */
final class ResponseReader {
  private final ServerConnection connection;
  private final OutgoingRequest request;
  private final Duration timeout;
  private boolean heardAnything;

  record Head(ResponseHead head, Framing framing, boolean keepAlive) {}

  ResponseReader(ServerConnection connection, OutgoingRequest request, UpstreamLimits limits) {
    this.connection = connection;
    this.request = request;
    this.timeout = limits.responseTimeout();
  }

  /** The head, or null if it may yet come. If it never will, or is bad, that is a ProxyError. */
  @Nullable Head poll(boolean requestSent) {
    Link link = connection.link();
    heardAnything |= link.input().isReadable();
    HttpResponse parsed;
    while ((parsed = connection.parser().nextResponse()) != null) {
      Head head = check(parsed);
      if (head.head().status() >= 200 || head.head().status() == 101) {
        link.deadline().clear();
        return head;
      }
      request.interim().accept(head.head());
    }
    if (link.hasInputEnded()) {
      throw ended(link.failure());
    }
    if (requestSent && link.deadline().isOver(Deadline.Wait.HEAD, timeout)) {
      throw new ProxyError(
          504,
          "http_response_timeout",
          server() + " did not answer within " + Deadline.describe(timeout));
    }
    return null;
  }

  /** Whether the server closed the connection without a byte in answer. */
  boolean wasHungUpOn() {
    Throwable failure = connection.link().failure();
    return !heardAnything
        && connection.link().hasInputEnded()
        && !(failure instanceof TimeoutException || failure instanceof ProxyError);
  }

  private Head check(HttpResponse parsed) {
    int status = parsed.status().code();
    String reason = parsed.status().reasonPhrase();
    HttpVersion version = parsed.protocolVersion();
    if (parsed.decoderResult().isFailure()
        || version.majorVersion() != 1
        || !version.protocolName().equals("HTTP")
        || !HeadWriter.isStatusLine(status, reason)) {
      throw Failures.parsing(server(), parsed.decoderResult().cause());
    }
    if (status == 101 && !request.fields().has("Upgrade")) {
      throw new ProxyError(502, "http_upgrade_failed", server() + " changed protocol unasked");
    }
    boolean http10 = version.minorVersion() == 0;
    Fields fields = HeadParser.fieldsOf(parsed);
    Framing framing =
        Framing.forbidsBody(request.method(), status) ? Framing.EMPTY : Framing.ofResponse(fields);
    boolean keepAlive =
        Framing.keepsAlive(fields, http10)
            && Framing.keepsAlive(request.fields(), false)
            && !request.signsInConnection();
    return new Head(
        new ResponseHead(status, reason, withTrueLength(fields, framing)), framing, keepAlive);
  }

  /** A length that the framing has overridden, or that is said twice, must not be stored. */
  private static Fields withTrueLength(Fields fields, Framing framing) {
    String stated = fields.joined("Content-Length");
    if (framing.chunked()) {
      return fields.without("Content-Length");
    }
    long length = Framing.statedLength(fields);
    return stated != null && stated.contains(",") && length >= 0
        ? fields.with("Content-Length", Long.toString(length))
        : fields;
  }

  private ProxyError ended(@Nullable Throwable failure) {
    if (failure instanceof ProxyError error) {
      return error;
    }
    if (failure instanceof TimeoutException) {
      return new ProxyError(504, "connection_write_timeout", server() + " " + failure.getMessage());
    }
    return heardAnything
        ? Failures.receiving(server(), BodyReceiver.Fault.CUT_SHORT)
        : new ProxyError(
            502, "connection_terminated", server() + " closed the connection without answering");
  }

  private Route.Endpoint server() {
    return connection.route().server();
  }
}
