package wayside.node.listener;

import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.time.Duration;
import wayside.node.http.Authority;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.http.ResponseHead;
import wayside.node.wire.Deadline;
import wayside.node.wire.Framing;
import wayside.node.wire.HeadParser;
import wayside.node.wire.HeadWriter;

/**
 * Admits only request heads that can be read in one way, and says what they ask of a connection.
 */
final class RequestSyntax {
  private RequestSyntax() {}

  /**
   * Checks a parsed head, and returns how its body is framed.
   *
   * @throws ProxyError if the head is malformed or ambiguous
   */
  static Framing check(HttpRequest head, Fields fields, ListenerLimits limits) {
    Throwable fault = head.decoderResult().cause();
    if (fault instanceof TooLongHttpLineException) {
      throw refusal(414, "the request line is longer than " + limits.lineBytes() + " bytes");
    }
    if (fault instanceof TooLongHttpHeaderException) {
      throw tooManyFields(limits);
    }
    HttpVersion version = head.protocolVersion();
    if (version.majorVersion() != 1 || !version.protocolName().equals("HTTP")) {
      throw refusal(505, "only HTTP/1.1 and HTTP/1.0 are spoken here");
    }
    boolean http10 = version.minorVersion() == 0;

    Framing framing = Framing.ofRequest(fields, http10);
    if (fault != null) {
      throw refusal(
          400, "the request line or a header field is malformed, or does not end in CRLF");
    }
    if (!HeadWriter.isTarget(head.uri())) {
      throw refusal(400, "the request target has a control character");
    }
    String host = fields.joined("Host");
    // A target that names its server overrides Host anyway (RFC 9112, section 3.2.2).
    boolean needsHost = !http10 && (head.uri().startsWith("/") || head.uri().equals("*"));
    if (host == null ? needsHost : Authority.hostLength(host) < 0) {
      throw refusal(400, "the request needs exactly one valid Host field");
    }
    String method = head.method().name();
    if (method.equals("CONNECT") && framing.length() != 0) {
      throw refusal(400, "a CONNECT request cannot have a body");
    }
    return framing;
  }

  /** A forward proxy may not keep an HTTP/1.0 client's connection (RFC 9112, section 9.3). */
  static boolean keepsAlive(ClientRequest request) {
    boolean http10 = request.isHttp10();
    return Framing.keepsAlive(request.fields(), http10)
        && (!http10 || request.target().startsWith("/"));
  }

  /** HTTP/1.0 has no 1xx responses, and apt takes a 103 for an error. */
  static boolean takesInterim(ClientRequest request, ResponseHead head) {
    String agent = request.fields().first("User-Agent");
    return head.status() > 101
        && head.status() < 200
        && !request.isHttp10()
        && (agent == null || !agent.contains("APT-HTTP/"));
  }

  static boolean expectsContinue(ClientRequest request) {
    return request.body().length() != 0
        && !request.isHttp10()
        && Framing.lists(request.fields(), "Expect", "100-continue");
  }

  static ProxyError tooManyFields(ListenerLimits limits) {
    return refusal(
        431,
        "the request has more than "
            + limits.fieldBytes()
            + " bytes or "
            + HeadParser.MAX_FIELD_LINES
            + " lines of header fields");
  }

  static ProxyError stalled(Duration timeout) {
    return refusal(408, "the request body stalled for " + Deadline.describe(timeout));
  }

  static ProxyError refusal(int status, String cause) {
    return new ProxyError(status, "http_request_error", cause);
  }
}
