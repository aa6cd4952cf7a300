package wayside.node.listener;

import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.util.AsciiString;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import wayside.node.http.Authority;
import wayside.node.http.Fields;
import wayside.node.http.ResponseHead;
import wayside.node.rules.HopByHopFields;
import wayside.node.wire.HeadParser;
import wayside.node.wire.HeadWriter;

/**
 * Translates heads between HTTP/2 and the form that they have in HTTP/1.1 (RFC 9113, section 8).
 * The codec has already refused names in upper case, and fields that are about a connection.
 */
final class Http2Heads {
  /** A request's head that could be sent on in HTTP/1.1, and read there in only one way. */
  record Request(String method, String target, Fields fields) {}

  private Http2Heads() {}

  static int textBytes(Http2Headers headers) {
    int bytes = 0;
    for (Map.Entry<CharSequence, CharSequence> line : headers) {
      bytes += line.getKey().length() + line.getValue().length();
    }
    return bytes;
  }

  /** Throws a {@link wayside.node.http.ProxyError} if the head is malformed. */
  static Request requestOf(Http2Headers headers, ListenerLimits limits) {
    Fields fields = fieldsOf(headers, limits);
    String host = fields.joined("Host");
    if (headers.authority() != null) {
      String authority = headers.authority().toString();
      if (host != null && !host.equalsIgnoreCase(authority)) {
        throw RequestSyntax.refusal(400, "the Host field differs from :authority");
      }
      host = authority;
    }
    if (host == null || Authority.hostLength(host) < 0) {
      throw RequestSyntax.refusal(400, "the request needs one valid :authority");
    }
    String method = headers.method() == null ? "" : headers.method().toString();
    String target = method.equals("CONNECT") ? host : targetOf(headers, host);
    if (!HeadWriter.isToken(method) || !HeadWriter.isTarget(target)) {
      throw RequestSyntax.refusal(400, "the :method or :path is missing or malformed");
    }
    if (target.length() > limits.lineBytes()) {
      throw RequestSyntax.refusal(414, "the :path is longer than " + limits.lineBytes() + " bytes");
    }
    return new Request(method, target, fields.with("Host", host));
  }

  /**
   * A response's head, with this length in place of any that it states, or with none if negative.
   *
   * @throws IllegalArgumentException if it cannot be sent as it is
   */
  static Http2Headers of(ResponseHead head, long length) {
    HeadWriter.requireWritable(head);
    Http2Headers headers = new DefaultHttp2Headers(false).status(Integer.toString(head.status()));
    HopByHopFields.remove(head.fields())
        .without("Content-Length")
        .forEach(
            (name, value) ->
                headers.add(AsciiString.of(name).toLowerCase(), AsciiString.of(value.trim())));
    return length < 0 ? headers : headers.add("content-length", Long.toString(length));
  }

  private static String targetOf(Http2Headers headers, String host) {
    String path = headers.path() == null ? "" : headers.path().toString();
    if (headers.scheme() == null || !(path.startsWith("/") || path.equals("*"))) {
      return "";
    }
    String scheme = headers.scheme().toString();
    if (!HeadWriter.isToken(scheme)) {
      return "";
    }
    return scheme.equalsIgnoreCase("https") ? path : scheme + "://" + host + path;
  }

  /** Cookies may come in crumbs, which HTTP/1.1 wants on one line (RFC 9113, section 8.2.3). */
  private static Fields fieldsOf(Http2Headers headers, ListenerLimits limits) {
    List<String> lines = new ArrayList<>();
    StringJoiner cookies = new StringJoiner("; ");
    for (Map.Entry<CharSequence, CharSequence> line : headers) {
      String name = line.getKey().toString();
      String value = line.getValue().toString();
      boolean pseudo = name.startsWith(":");
      if (pseudo
          ? name.equals(":status") || name.equals(":protocol")
          : !HeadWriter.isToken(name) || !HeadWriter.isText(value)) {
        throw RequestSyntax.refusal(400, "a header field is malformed, or has no place here");
      }
      if (name.equals("cookie")) {
        cookies.add(value);
      } else if (!pseudo) {
        lines.add(name);
        lines.add(value);
      }
    }
    if (lines.size() / 2 > HeadParser.MAX_FIELD_LINES) {
      throw RequestSyntax.tooManyFields(limits);
    }
    Fields fields = Fields.of(lines);
    return cookies.length() == 0 ? fields : fields.plus("cookie", cookies.toString());
  }
}
