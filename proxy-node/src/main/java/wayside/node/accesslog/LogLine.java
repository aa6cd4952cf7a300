package wayside.node.accesslog;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import wayside.node.http.Redaction;
import wayside.node.listener.ClientRequest;

/** One request in Combined Log Format. It is cheap to make, and holds on to no body. */
record LogLine(
    InetAddress client,
    Instant time,
    String method,
    String target,
    String version,
    int status,
    long bodyBytes,
    String referrer,
    String agent) {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("dd/MMM/uuuu:HH:mm:ss Z", Locale.US).withZone(ZoneOffset.UTC);
  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final int MAX_FIELD_CHARS = 1_024;
  private static final int OVERHEAD_BYTES = 200;

  static LogLine of(ClientRequest request, Instant time, int status, long bodyBytes) {
    return new LogLine(
        request.client().getAddress(),
        time,
        request.method(),
        request.target(),
        request.version(),
        status,
        bodyBytes,
        field(request, "Referer"),
        field(request, "User-Agent"));
  }

  /** About as much memory as it takes while it waits. */
  int weightBytes() {
    return OVERHEAD_BYTES + method.length() + target.length() + referrer.length() + agent.length();
  }

  /** Plain ASCII, with its line end. */
  String text() {
    return NetUtil.toAddressString(client)
        + (" - - [" + TIME.format(time) + "] ")
        + quoted(method + " " + Redaction.of(target) + " HTTP/" + version)
        + (" " + status + " " + bodyBytes + " ")
        + quoted(Redaction.of(referrer))
        + " "
        + quoted(agent)
        + "\n";
  }

  private static String field(ClientRequest request, String name) {
    String value = Objects.requireNonNullElse(request.fields().first(name), "-");
    return value.substring(0, Math.min(value.length(), MAX_FIELD_CHARS));
  }

  /** A quote is escaped in hexadecimal too, so that splitting a line at its quotes always works. */
  private static String quoted(String bytes) {
    StringBuilder text = new StringBuilder(bytes.length() + 2).append('"');
    for (int i = 0; i < bytes.length(); i++) {
      char c = bytes.charAt(i);
      if (c < ' ' || c > '~' || c == '"' || c == '\\') {
        text.append("\\x").append(HEX.toHexDigits((byte) c));
      } else {
        text.append(c);
      }
    }
    return text.append('"').toString();
  }
}
