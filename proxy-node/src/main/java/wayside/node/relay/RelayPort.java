package wayside.node.relay;

import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.node.http.ProxyError;
import wayside.node.listener.ClientListener;
import wayside.node.listener.RequestHandler;
import wayside.node.peer.RelayHeader;

/**
 * Where neighbours send the requests that they relay. That is the client port, unless clients have
 * an address of their own, such as one that all stations share: then the peer address gets a
 * listener as well, which takes nothing but relayed requests.
 */
public final class RelayPort implements AutoCloseable {
  private final int number;
  private final @Nullable ClientListener extra;

  /** Starts a listener like the clients'. */
  public interface Opener extends BiFunction<InetSocketAddress, RequestHandler, ClientListener> {}

  public RelayPort(
      InetSocketAddress clients, InetAddress peers, RequestHandler proxy, Opener opener) {
    boolean covered =
        clients.getAddress().isAnyLocalAddress() || clients.getAddress().equals(peers);
    extra = covered ? null : open(peers, clients.getPort(), relayedOnly(proxy), opener);
    number = extra == null ? clients.getPort() : extra.address().getPort();
  }

  public int number() {
    return number;
  }

  /** See {@link ClientListener#drain}. */
  public void drain(Duration limit) {
    if (extra != null) {
      extra.drain(limit);
    }
  }

  @Override
  public void close() {
    if (extra != null) {
      extra.close();
    }
  }

  /** The clients' number is never free on the wildcard address. Greetings tell of any other. */
  private static ClientListener open(
      InetAddress address, int preferredPort, RequestHandler handler, Opener opener) {
    try {
      return opener.apply(new InetSocketAddress(address, preferredPort), handler);
    } catch (UncheckedIOException taken) {
      return opener.apply(new InetSocketAddress(address, 0), handler);
    }
  }

  private static RequestHandler relayedOnly(RequestHandler proxy) {
    return request -> {
      if (request.fields().has(RelayHeader.FIELD)) {
        return proxy.handle(request);
      }
      request.body().discard();
      return Mono.error(
          new ProxyError(403, "http_request_denied", "this address is for neighbours only"));
    };
  }
}
