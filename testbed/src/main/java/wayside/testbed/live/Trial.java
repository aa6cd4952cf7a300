package wayside.testbed.live;

import io.netty.util.NetUtil;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import wayside.core.movement.Position;
import wayside.load.LoadGenerator;
import wayside.load.LoadReport;
import wayside.load.LoadSettings;
import wayside.load.Pace;
import wayside.load.Source;
import wayside.node.Node;
import wayside.node.NodeSettings;
import wayside.node.http.Url;
import wayside.node.metrics.Counts;
import wayside.origin.OriginServer;
import wayside.origin.OriginSettings;
import wayside.workload.movement.Movement;
import wayside.workload.movement.Stations;
import wayside.workload.movement.Trips;
import wayside.workload.traffic.Traffic;

/**
 * One replay of a workload through a fresh mesh to a fresh origin. Each station has a node on free
 * ports, and stations one spacing apart are neighbours.
 */
public final class Trial implements AutoCloseable {
  private final Stations stations;
  private final OriginServer origin;
  private final List<Node> nodes = new ArrayList<>();

  public Trial(
      Stations stations, OriginSettings originSettings, UnaryOperator<NodeSettings> common) {
    this.stations = stations;
    this.origin = OriginServer.start(originSettings);
    try {
      for (Trips.Place place : stations.places()) {
        var at = stations.positionOf(nodes.size());
        NodeSettings settings =
            new NodeSettings("cell" + nodes.size())
                .at(Position.metres(at.x(), at.y()))
                .peers(startedNeighbours(place))
                .threads(1);
        nodes.add(Node.start(common.apply(settings)));
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public OriginServer origin() {
    return origin;
  }

  public List<Node> nodes() {
    return List.copyOf(nodes);
  }

  /** One counter, summed over the nodes. */
  public long total(ToLongFunction<Counts> counter) {
    return nodes.stream().map(Node::counts).mapToLong(counter).sum();
  }

  public LoadReport replay(
      Traffic traffic, Movement movement, Pace pace, Duration timeout, LongConsumer progress)
      throws InterruptedException {
    var addresses = nodes.stream().map(Node::clientAddress).toList();
    LoadSettings settings = new LoadSettings(addresses, stations, origin.url(), pace, timeout);
    return LoadGenerator.run(settings, traffic, movement, progress);
  }

  /** Each count on which the clients, the nodes and the origin differ, in words. */
  public List<String> disagreements(LoadReport clients) {
    List<String> found = new ArrayList<>();
    compare("local hits", clients.from(Source.LOCAL).requests(), Counts::localRequests, found);
    compare("peer hits", clients.from(Source.PEER).requests(), Counts::peerRequests, found);
    compare("misses", clients.from(Source.ORIGIN).requests(), Counts::originRequests, found);
    compare("local bytes", clients.from(Source.LOCAL).bodyBytes(), Counts::localBytes, found);
    compare("peer bytes", clients.from(Source.PEER).bodyBytes(), Counts::peerBytes, found);
    compare("missed bytes", clients.from(Source.ORIGIN).bodyBytes(), Counts::originBytes, found);
    compare("origin requests", origin.counts().requests(), Counts::uplinkRequests, found);
    compare("origin bytes", origin.counts().bodyBytes(), Counts::uplinkBytes, found);
    return found;
  }

  @Override
  public void close() {
    nodes.forEach(Node::close);
    origin.close();
  }

  private void compare(String what, long seen, ToLongFunction<Counts> counter, List<String> found) {
    long counted = total(counter);
    if (counted != seen) {
      found.add("the nodes counted %s %s, but there were %s".formatted(counted, what, seen));
    }
  }

  /** Those that start later name this node in their turn, which is enough for both. */
  private List<Url> startedNeighbours(Trips.Place place) {
    return place.neighbours().stream()
        .filter(other -> other < nodes.size())
        .sorted()
        .map(other -> peerApiOf(nodes.get(other)))
        .toList();
  }

  static Url peerApiOf(Node node) {
    return Url.parse("http://" + NetUtil.toSocketAddressString(node.peerAddress()));
  }
}
