package wayside.node.proxy;

import io.netty.util.NetUtil;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import wayside.core.message.ClientId;
import wayside.node.http.ProxyError;
import wayside.node.listener.ClientRequest;
import wayside.node.peer.RelayHeader;
import wayside.node.uplink.Caller;

/** What a request tells about the client that sent it. */
final class Clients {
  static final String NAME_FIELD = "Wayside-Client";

  private Clients() {}

  static ClientId idOf(ClientRequest request) {
    String name = request.fields().first(NAME_FIELD);
    if (name == null || name.isEmpty()) {
      return new ClientId(NetUtil.toAddressString(request.client().getAddress()));
    }
    try {
      return new ClientId(asTyped(name));
    } catch (IllegalArgumentException e) {
      throw new ProxyError(400, "http_request_error", NAME_FIELD + ": " + e.getMessage());
    }
  }

  static Caller callerOf(ClientRequest request, @Nullable RelayHeader relayHeader) {
    // A neighbour may connect from loopback for a remote client, who must not get its rights.
    boolean elsewhere = relayHeader != null && !relayHeader.local();
    return new Caller(
        elsewhere ? Caller.ELSEWHERE : request.client().getAddress(),
        request.interim(),
        relayHeader);
  }

  /** A field is read byte by byte, but the admin API is asked for the name in UTF-8. */
  private static String asTyped(String fieldValue) {
    if (isAscii(fieldValue)) {
      return fieldValue;
    }
    byte[] bytes = fieldValue.getBytes(StandardCharsets.ISO_8859_1);
    String text = new String(bytes, StandardCharsets.UTF_8);
    return text.indexOf('\uFFFD') < 0 ? text : fieldValue;
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > Byte.MAX_VALUE) {
        return false;
      }
    }
    return true;
  }
}
