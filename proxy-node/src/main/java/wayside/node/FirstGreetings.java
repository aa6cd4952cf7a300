package wayside.node;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import reactor.core.publisher.Mono;
import wayside.node.listener.RequestHandler;
import wayside.node.membership.Membership;
import wayside.node.peer.Greeting;

/**
 * A node's first greetings. They name its ports, so those are open before; but a node is more use
 * to its first client if it already knows the peers that are running.
 */
final class FirstGreetings {
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  final String instance = UUID.randomUUID().toString();

  private final CompletableFuture<Boolean> made = new CompletableFuture<>();

  /** The handler, with requests held back until the introduction is over. */
  RequestHandler before(RequestHandler handler) {
    return request ->
        made.isDone()
            ? handler.handle(request)
            : Mono.fromFuture(made, true).flatMap(over -> handler.handle(request));
  }

  /** Blocks until each listed peer has answered or failed, or for a few seconds. */
  Greeting make(NodeSettings settings, InetSocketAddress peerApi, int relayPort, Membership peers) {
    InetAddress address = peerApi.getAddress();
    String host = address.isAnyLocalAddress() ? null : NetUtil.toAddressString(address);
    Greeting greeting =
        new Greeting(
            settings.profile(), instance, host, peerApi.getPort(), relayPort, 0, List.of(), false);
    peers.start(greeting, settings.peers).timeout(PATIENCE, Mono.empty()).block();
    made.complete(true);
    return greeting;
  }
}
