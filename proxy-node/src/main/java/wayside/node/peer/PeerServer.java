package wayside.node.peer;

import io.netty.channel.ChannelPipeline;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Schedulers;
import wayside.node.access.OwnNames;
import wayside.node.keys.MeshKey;
import wayside.node.listener.ClientListener;
import wayside.node.listener.ListenerLimits;
import wayside.node.listener.WebFluxHandler;
import wayside.node.wire.EventLoops;

/** The port that neighbours connect to. With a mesh key, TLS comes before any request. */
public final class PeerServer implements AutoCloseable {
  private static final Duration STALL_TIMEOUT = Duration.ofSeconds(30);

  /** Callers drop an unused connection sooner, so none sends a request on one that is closing. */
  private static final Duration IDLE_TIMEOUT = Duration.ofSeconds(60);

  private static final ListenerLimits LIMITS =
      new ListenerLimits(
          1_024,
          4 * 1024,
          8 * 1024,
          ListenerLimits.DEFAULT.headTimeout(),
          IDLE_TIMEOUT,
          STALL_TIMEOUT,
          Duration.ZERO);

  private final ClientListener listener;

  public PeerServer(
      InetSocketAddress address,
      String nodeName,
      @Nullable MeshKey key,
      EventLoops loops,
      PeerRoutes routes) {
    // A web page can reach an open port on loopback through the operator's browser.
    boolean openToPages = key == null && address.getAddress().isLoopbackAddress();
    PeerGate gate =
        new PeerGate(
            routes.shortCutBefore(new WebFluxHandler(routes.router())),
            openToPages ? new OwnNames(address.getHostString()) : null,
            Schedulers.fromExecutorService(loops.group()));
    this.listener =
        ClientListener.start(
            address,
            loops,
            nodeName,
            LIMITS,
            caller -> true,
            pipeline -> secure(pipeline, key),
            gate);
  }

  private static void secure(ChannelPipeline pipeline, @Nullable MeshKey key) {
    if (key != null) {
      pipeline.addFirst(key.answering().newHandler(pipeline.channel().alloc()));
    }
    pipeline.addFirst(new KeyMismatch(key != null));
  }

  public InetSocketAddress address() {
    return listener.address();
  }

  /** Waits for the requests in hand. A neighbour that is cut off gets the rest from the origin. */
  public void drain(Duration limit) {
    listener.drain(limit);
  }

  @Override
  public void close() {
    listener.close();
  }
}
