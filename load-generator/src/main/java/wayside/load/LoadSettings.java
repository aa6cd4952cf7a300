package wayside.load;

import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.workload.movement.Stations;

/**
 * Where to send requests, and how fast.
 *
 * @param nodes the client port of each station's node, in the order of the stations
 * @param origin with one, the nodes are used as forward proxies; with none, as reverse proxies
 * @param timeout how long a node may be silent before a request fails
 */
public record LoadSettings(
    List<InetSocketAddress> nodes,
    Stations stations,
    @Nullable URI origin,
    Pace pace,
    Duration timeout,
    DownloadPlan downloads) {

  /** Asks for each document with one plain GET. */
  public LoadSettings(
      List<InetSocketAddress> nodes,
      Stations stations,
      @Nullable URI origin,
      Pace pace,
      Duration timeout) {
    this(nodes, stations, origin, pace, timeout, DownloadPlan.WHOLE);
  }

  public LoadSettings {
    nodes = List.copyOf(nodes);
    if (nodes.size() != stations.positions().size()) {
      throw new IllegalArgumentException("there must be one node for each station");
    }
    for (InetSocketAddress node : nodes) {
      if (node.isUnresolved()) {
        throw new IllegalArgumentException("cannot resolve '" + node.getHostString() + "'");
      }
    }
    if (origin != null && !origin.toString().matches("(?i)https?://[a-z0-9._:\\[\\]-]+/?")) {
      throw new IllegalArgumentException(
          "the origin must be a URL with no path, such as http://127.0.0.1:8080, not " + origin);
    }
    if (timeout.toMillis() < 1) {
      throw new IllegalArgumentException("the timeout must be at least 1ms");
    }
  }
}
