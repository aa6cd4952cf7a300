package wayside.node.wire;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;

/**
 * How the end of a body is found (RFC 9112, section 6.3).
 *
 * @param length the size of the body, or {@link Body#UNKNOWN_LENGTH}
 */
public record Framing(long length, boolean chunked) {
  public static final Framing EMPTY = new Framing(0, false);
  public static final Framing CHUNKED = new Framing(Body.UNKNOWN_LENGTH, true);
  public static final Framing UNTIL_CLOSE = new Framing(Body.UNKNOWN_LENGTH, false);

  private static final int MAX_LENGTH_DIGITS = 18;

  /** Codings that change the bytes. Servers also send words that mean none, such as "identity". */
  private static final Pattern REAL_CODING =
      Pattern.compile("chunked|gzip|deflate|compress|zstd|\\bbr\\b");

  /** Layers of a server may each say "chunked", though the body is chunked once. */
  private static final Pattern ONLY_CHUNKED =
      Pattern.compile("(?:(?:identity|chunked)?[ \t]*+,[ \t]*+){0,4}chunked[ \t,]*+");

  /** The framing of a request; one that two parsers might read differently is a ProxyError. */
  public static Framing ofRequest(Fields fields, boolean http10) {
    String coding = coding(fields);
    if (coding == null) {
      String length = fields.joined("Content-Length");
      long stated = statedLength(fields);
      if (length != null && stated == Body.UNKNOWN_LENGTH) {
        throw badRequest(400, "Content-Length must be one whole number");
      }
      return length == null ? EMPTY : new Framing(stated, false);
    }
    if (http10 || fields.has("Content-Length")) {
      throw badRequest(400, "Transfer-Encoding cannot go with Content-Length or HTTP/1.0");
    }
    if (coding.equals("chunked")) {
      return CHUNKED;
    }
    boolean chunkedLast = coding.matches("(?!chunked).*,\\s*chunked");
    throw badRequest(chunkedLast ? 501 : 400, "the only supported Transfer-Encoding is chunked");
  }

  /** The framing of a response that may have a body; an ambiguous one is a ProxyError. */
  public static Framing ofResponse(Fields fields) {
    String coding = coding(fields);
    if (coding != null && ONLY_CHUNKED.matcher(coding).matches()) {
      return CHUNKED; // It overrides any Content-Length.
    }
    if (coding != null && REAL_CODING.matcher(coding).find()) {
      throw new ProxyError(
          502,
          "http_response_transfer_coding",
          "the response has a Transfer-Encoding that was not asked for");
    }
    if (!fields.has("Content-Length")) {
      return UNTIL_CLOSE;
    }
    if (coding != null && !coding.equals("identity") && !coding.isEmpty()) {
      throw badResponse("an unknown Transfer-Encoding together with Content-Length");
    }
    long length = statedLength(fields);
    if (length == Body.UNKNOWN_LENGTH) {
      throw badResponse("a Content-Length that is not one whole number");
    }
    return new Framing(length, false);
  }

  /** Whether the framing breaks the rules, so that what follows the message cannot be trusted. */
  private static boolean isSloppy(Fields fields, boolean http10) {
    String coding = coding(fields);
    String length = fields.joined("Content-Length");
    return coding == null
        ? length != null && !isLength(length)
        : http10 || length != null || !coding.equals("chunked");
  }

  /** The one number that a message's Content-Length lines agree on, or else an unknown length. */
  public static long statedLength(Fields fields) {
    String lengths = fields.joined("Content-Length");
    if (lengths == null) {
      return Body.UNKNOWN_LENGTH;
    }
    if (isLength(lengths)) {
      return Long.parseLong(lengths);
    }
    List<String> distinct =
        Arrays.stream(lengths.split(",", -1))
            .map(each -> each.strip().replaceFirst("^0+(?=.)", ""))
            .distinct()
            .toList();
    return distinct.size() == 1 && isLength(distinct.get(0))
        ? Long.parseLong(distinct.get(0))
        : Body.UNKNOWN_LENGTH;
  }

  /** Whether a response ends with its head, whatever its fields say. */
  public static boolean forbidsBody(String method, int status) {
    return status < 200
        || status == 204
        || status == 304
        || method.equals("HEAD")
        || opensTunnel(method, status);
  }

  /** Whether the connection stops being HTTP after this response. */
  public static boolean opensTunnel(String method, int status) {
    return status == 101 || (status / 100 == 2 && method.equals("CONNECT"));
  }

  /** Whether a message lets its connection be used again (RFC 9112, section 9.3). */
  public static boolean keepsAlive(Fields fields, boolean http10) {
    return !lists(fields, "Connection", "close")
        && !isSloppy(fields, http10)
        && (!http10 || lists(fields, "Connection", "keep-alive"));
  }

  /** Whether a comma-separated field has this member. */
  public static boolean lists(Fields fields, String name, String member) {
    String members = fields.joined(name);
    if (members != null) {
      for (String each : members.split(",", -1)) {
        if (each.strip().equalsIgnoreCase(member)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isLength(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty() && text.length() <= MAX_LENGTH_DIGITS;
  }

  private static @Nullable String coding(Fields fields) {
    String coding = fields.joined("Transfer-Encoding");
    return coding == null ? null : coding.toLowerCase(Locale.ROOT);
  }

  private static ProxyError badRequest(int status, String cause) {
    return new ProxyError(status, "http_request_error", cause);
  }

  private static ProxyError badResponse(String fault) {
    return new ProxyError(502, "http_protocol_error", "the response has " + fault);
  }
}
