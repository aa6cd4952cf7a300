package wayside.testbed.live;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import wayside.core.station.Routes;
import wayside.core.store.StoreSettings;
import wayside.node.Experiment;
import wayside.node.Node;
import wayside.node.NodeSettings;
import wayside.node.http.Url;
import wayside.node.metrics.Counts;
import wayside.node.uplink.OfflineMode;
import wayside.testbed.play.MeshCounts;
import wayside.testbed.play.Wire;
import wayside.testbed.scenario.Keys;
import wayside.testbed.world.Graph;
import wayside.testbed.world.StationSpec;
import wayside.testbed.world.World;
import wayside.workload.seed.Seeds;

/** A live node for each station of a world, linked as the world says. */
final class ScenarioNodes implements AutoCloseable {
  private final World world;
  private final ScaledClock clock;
  private final double timeScale;
  private final List<Place> places = new ArrayList<>();
  private final LiveLinks bandwidth;
  private volatile Graph graph;
  private MeshCounts ofStoppedNodes = MeshCounts.NONE;

  /** A station's node, of which a failure makes a new one on the same ports. */
  private final class Place implements Experiment.Network {
    final int station;
    volatile Runnable listener = () -> {};
    Node node;
    boolean on = true;

    Place(int station) {
      this.station = station;
      this.node = Node.start(settings(this));
      bandwidth.listens(station, node.peerAddress());
    }

    @Override
    public boolean limitsBandwidth() {
      return bandwidth.areLimited();
    }

    @Override
    public Duration book(int peerPort, boolean outward, long bytes) {
      return bandwidth.book(station, peerPort, outward, bytes);
    }

    @Override
    public Routes routes() {
      return graph.routesFrom(station);
    }

    @Override
    public void onChange(Runnable changed) {
      listener = changed;
    }
  }

  ScenarioNodes(World world, ScaledClock clock, double timeScale) {
    this.world = world;
    this.clock = clock;
    this.timeScale = timeScale;
    this.bandwidth = new LiveLinks(Wire.ofLinks(world.point()), clock);
    this.graph = world.topology().graphAt(0);
    try {
      for (int station = 0; station < world.specs().count(); station++) {
        places.add(new Place(station));
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  List<InetSocketAddress> clientAddresses() {
    return places.stream().map(place -> place.node.clientAddress()).toList();
  }

  void connect(Graph links) {
    graph = links;
    places.stream().filter(place -> place.on).forEach(place -> place.listener.run());
  }

  void stop(int station) {
    Place place = places.get(station);
    ofStoppedNodes = ofStoppedNodes.plus(countsOf(place.node.counts()));
    place.on = false;
    place.node.close();
  }

  void restart(int station) {
    Place place = places.get(station);
    Node old = place.node;
    place.node =
        Node.start(
            settings(place).listen(old.clientAddress(), old.peerAddress(), old.adminAddress()));
    place.on = true;
  }

  MeshCounts counts() {
    return places.stream()
        .filter(place -> place.on)
        .map(place -> countsOf(place.node.counts()))
        .reduce(ofStoppedNodes, MeshCounts::plus);
  }

  @Override
  public void close() {
    places.forEach(place -> place.node.close());
  }

  private NodeSettings settings(Place place) {
    StationSpec spec = world.specs().get(place.station);
    StoreSettings store = world.storeOf(spec);
    Duration linkDelay = clock.inRealTime(world.point().nanos(Keys.LINK_DELAY));
    long seed = Seeds.derive(world.seed(), spec.id().name());
    NodeSettings settings =
        new NodeSettings(spec.id().name())
            .scheme(world.point().get(Keys.SCHEME))
            .predictor(world.point().find(Keys.PREDICTOR).orElse(null))
            .tuning(world.point().tuning())
            .policy(store.policy())
            .cacheBytes(store.capacityBytes())
            .uplink(spec.gateway())
            .tags(spec.tags())
            .peers(peersOf(place.station))
            .offline(OfflineMode.OFF, false)
            .threads(1)
            .clock(clock::nanos)
            .experiment(
                new Experiment(
                    timeScale,
                    linkDelay,
                    place,
                    store.entryOverheadBytes(),
                    store.expiredFirst(),
                    seed));
    Optional.ofNullable(spec.profile().position()).ifPresent(settings::at);
    return settings;
  }

  /** Those that have been started and can ever be in range. The rest name this node in turn. */
  private List<Url> peersOf(int station) {
    boolean moving = world.topology().step().isPresent();
    return places.stream()
        .filter(other -> other.station != station)
        .filter(other -> moving || world.topology().graphAt(0).links(station, other.station))
        .map(other -> Trial.peerApiOf(other.node))
        .toList();
  }

  private static MeshCounts countsOf(Counts counts) {
    return new MeshCounts(
        counts.meshMessages(),
        counts.meshBytes(),
        counts.uplinkRequests(),
        counts.uplinkBytes(),
        counts.pushedBytes(),
        counts.pushedBytesUsed(),
        counts.handOffs(),
        counts.predictions(),
        counts.predictionHits());
  }
}
