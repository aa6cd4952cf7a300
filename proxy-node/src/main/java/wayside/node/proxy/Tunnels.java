package wayside.node.proxy;

import java.util.Set;
import java.util.TreeSet;
import reactor.core.publisher.Mono;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.http.Url;
import wayside.node.listener.ClientRequest;
import wayside.node.proxy.Served.Provenance;
import wayside.node.rules.CacheStatus;
import wayside.node.rules.ForwardReason;
import wayside.node.uplink.Caller;
import wayside.node.uplink.Uplink;

/** Requests that turn a connection into something other than HTTP. */
final class Tunnels {
  private final Uplink uplink;
  private final Set<Integer> ports;

  Tunnels(Uplink uplink, Set<Integer> ports) {
    this.uplink = uplink;
    this.ports = new TreeSet<>(ports);
  }

  /** Other upgrades, such as the h2c that many clients offer, are answered as plain requests. */
  static boolean asksForWebSocket(ClientRequest request) {
    return "websocket".equalsIgnoreCase(request.fields().first("Upgrade"))
        && request.method().equals("GET")
        && !request.version().equals("1.0");
  }

  static Fields withUpgrade(Fields fields) {
    return fields.plus("Connection", "Upgrade").plus("Upgrade", "websocket");
  }

  Mono<Served> connect(String target, Fields forParent, Caller caller) {
    Url server = serverOf(target);
    if (!ports.contains(server.port())) {
      throw new ProxyError(
          403,
          "http_request_denied",
          "tunnels may go to the ports " + ports + ", and not to " + server.port());
    }
    CacheStatus status = CacheStatus.forwarded(ForwardReason.METHOD);
    return uplink
        .connect(server, forParent, caller)
        .map(
            tunnel ->
                new Served(tunnel.response(), Provenance.fetched(status, tunnel.path()), null));
  }

  static Url serverOf(String target) {
    try {
      if (target.matches("[^/?#]+:[0-9]+")) {
        return Url.parse("https://" + target);
      }
      throw new IllegalArgumentException("CONNECT takes a host and a port");
    } catch (IllegalArgumentException e) {
      throw new ProxyError(400, "http_request_error", String.valueOf(e.getMessage()));
    }
  }
}
