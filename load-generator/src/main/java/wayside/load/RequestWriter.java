package wayside.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Spells out requests. */
final class RequestWriter {
  private static final int MAX_CLIENT_ID_LENGTH = 64;

  private final IntFunction<String> clientNames;
  private final String targetPrefix;
  private final List<String> hostByStation;

  RequestWriter(
      List<InetSocketAddress> nodes, @Nullable URI origin, IntFunction<String> clientNames) {
    this.clientNames = clientNames;
    this.targetPrefix = origin == null ? "" : origin.getScheme() + "://" + origin.getRawAuthority();
    this.hostByStation =
        nodes.stream()
            .map(n -> origin == null ? NetUtil.toSocketAddressString(n) : origin.getRawAuthority())
            .toList();
  }

  String write(DownloadProgress download) {
    PendingRequest call = download.call();
    return "GET "
        + targetPrefix
        + call.request().document().target()
        + " HTTP/1.1\r\nHost: "
        + hostByStation.get(call.station())
        + "\r\nWayside-Client: "
        + clientId(clientNames.apply(call.request().client()))
        + (call.urgent() ? "\r\nPriority: u=1" : "")
        + download.ask()
        + "\r\n\r\n";
  }

  /** Makes any name safe in a header, and keeps different names different. */
  static String clientId(String name) {
    StringBuilder id = new StringBuilder();
    byte[] bytes = name.getBytes(UTF_8);
    for (byte b : bytes) {
      if (b > 0 && (Character.isLetterOrDigit(b) || ".:_-".indexOf(b) >= 0)) {
        id.append((char) b);
      } else {
        id.append('%').append(HexFormat.of().toHexDigits(b));
      }
    }
    return id.isEmpty() || id.length() > MAX_CLIENT_ID_LENGTH
        ? UUID.nameUUIDFromBytes(bytes).toString()
        : id.toString();
  }
}
