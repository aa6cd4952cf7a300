package wayside.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.DependsOn;
import wayside.core.scheme.Schemes;
import wayside.core.station.Parameter;
import wayside.core.store.DocumentId;
import wayside.core.time.Uptime;
import wayside.node.discovery.Announcement;
import wayside.node.discovery.Discovery;
import wayside.node.disk.WallClock;
import wayside.node.habits.HabitKeeper;
import wayside.node.listener.ClientListener;
import wayside.node.membership.LiveRoutes;
import wayside.node.membership.Membership;
import wayside.node.metrics.Meters;
import wayside.node.peer.Greeting;
import wayside.node.peer.PeerClient;
import wayside.node.peer.PeerRoutes;
import wayside.node.peer.PeerServer;
import wayside.node.piece.PiecePeers;
import wayside.node.piece.PieceServer;
import wayside.node.piece.Pieces;
import wayside.node.purge.PurgeLog;
import wayside.node.purge.Purges;
import wayside.node.relay.RelayPort;
import wayside.node.station.CopyAnnouncer;
import wayside.node.station.CopyFinder;
import wayside.node.station.DigestCheck;
import wayside.node.station.DocumentServer;
import wayside.node.station.LiveStation;
import wayside.node.station.NeighbourCopies;
import wayside.node.station.PeerFetches;
import wayside.node.store.TierHoldings;
import wayside.node.store.Tiers;
import wayside.node.thread.StationThread;
import wayside.node.uplink.Destinations;
import wayside.node.wire.EventLoops;

/** The scheme, the neighbours and the peer port. */
@Configuration(proxyBeanMethods = false)
class MeshBeans {
  @Bean
  StationThread stationThread(
      NodeSettings settings, Uptime uptime, EventLoops loops, Meters meters) {
    double timeScale = settings.experiment == null ? 1 : settings.experiment.timeScale();
    return new StationThread(settings.id + "-station", uptime, timeScale, loops, meters);
  }

  @Bean
  PeerClient peerClient(
      NodeSettings settings, EventLoops loops, StationThread thread, Meters meters) {
    Duration queryDeadline =
        Duration.ofNanos(thread.unscaled(settings.tuning.nanos(Parameter.QUERY_DEADLINE)));
    return new PeerClient(
        loops, settings.meshKey, settings.id, settings.linkDelay(), queryDeadline, meters);
  }

  @Bean
  @DependsOn("tiers") // They make the data directory, and lock it.
  PurgeLog purgeLog(NodeSettings settings, WallClock clock) {
    return new PurgeLog(settings.disk == null ? null : settings.disk.directory(), clock);
  }

  @Bean
  MeshService mesh(
      NodeSettings settings,
      PeerClient client,
      StationThread thread,
      Tiers tiers,
      TierHoldings holdings,
      PurgeLog purgeLog,
      CacheRulesByUrl rules,
      Meters meters,
      MeterRegistry registry) {
    Membership membership = new Membership(thread, client, settings.tuning, meters);
    Gauge.builder("wayside.neighbours", membership::neighbourCount)
        .description("Neighbours that are up")
        .register(registry);
    LiveRoutes topology = topology(settings, thread, membership);
    Purges purges =
        new Purges(tiers, holdings.sharing(), thread, membership, topology, client, purgeLog);
    DigestCheck digests = new DigestCheck(settings.recipes(), meters, purges);
    PeerFetches fetches =
        new PeerFetches(
            client,
            membership,
            topology,
            tiers,
            holdings.sharing(),
            rules,
            digests,
            thread,
            meters);
    LiveStation.Role role =
        new LiveStation.Role(
            settings.profile(),
            settings.scheme,
            settings.predictor,
            settings.tuning,
            settings.seed(),
            settings.fetchesAhead);
    NeighbourCopies listed = new NeighbourCopies(membership);
    CopyFinder finder = new CopyFinder(role, topology, fetches, listed, holdings.sharing(), thread);
    CopyAnnouncer announcer = new CopyAnnouncer(holdings, thread, membership, client, meters);
    // An experiment measures what its scheme finds, as the simulator does.
    BiConsumer<DocumentId, DocumentId> onStoreChange =
        role.cooperates() && settings.experiment == null
            ? announcer::changed
            : (id, resource) -> {};
    LiveStation station =
        new LiveStation(
            role,
            thread,
            topology,
            settings.linkDelay(),
            fetches,
            finder,
            holdings,
            onStoreChange,
            meters);

    PiecePeers piecePeers =
        new PiecePeers(
            settings.id,
            Schemes.sharesDownloads(settings.scheme),
            topology,
            client,
            tiers,
            holdings.sharing(),
            thread,
            meters);
    Pieces pieces = new Pieces(piecePeers, purges::invalidate);
    return new MeshService(
        membership,
        station,
        new DocumentServer(station, tiers, pieces, thread),
        listed,
        purges,
        pieces,
        new PieceServer(pieces, piecePeers));
  }

  @Bean
  HabitKeeper habitKeeper(NodeSettings settings, StationThread thread, MeshService mesh) {
    return new HabitKeeper(
        settings.disk == null ? null : settings.disk.directory(),
        thread,
        mesh.station().predictor());
  }

  @Bean
  PeerServer peerServer(
      NodeSettings settings,
      EventLoops loops,
      MeshService mesh,
      Destinations destinations,
      Meters meters) {
    PeerServer server =
        new PeerServer(
            settings.peerAddress,
            settings.memberName(),
            settings.meshKey,
            loops,
            new PeerRoutes(mesh, meters));
    destinations.close(server.address().getPort());
    return server;
  }

  @Bean
  FirstGreetings firstGreetings() {
    return new FirstGreetings();
  }

  @Bean
  Greeting firstGreeting(
      NodeSettings settings,
      FirstGreetings firstGreetings,
      PeerServer peers,
      RelayPort relays,
      MeshService mesh) {
    return firstGreetings.make(settings, peers.address(), relays.number(), mesh.membership());
  }

  @Bean
  @DependsOn("firstGreeting")
  @Nullable Discovery discovery(
      NodeSettings settings, PeerServer peers, ClientListener clients, MeshService mesh) {
    if (settings.discoveryRangeMetres == null) {
      return null;
    }
    // With no key the secret is public, and only keeps an open mesh apart from private ones.
    byte[] secret =
        settings.meshKey == null ? "open".getBytes(UTF_8) : settings.meshKey.secretFor("discovery");
    Discovery discovery =
        new Discovery(
            new Announcement(settings.id, peers.address(), settings.position),
            settings.discoveryRangeMetres,
            secret,
            mesh.membership());
    discovery.start(clients.address());
    return discovery;
  }

  private static LiveRoutes topology(
      NodeSettings settings, StationThread thread, Membership membership) {
    Experiment.Network network = settings.experiment == null ? null : settings.experiment.network();
    if (network == null) {
      return new LiveRoutes(settings.id, thread, membership, null);
    }
    LiveRoutes topology = new LiveRoutes(settings.id, thread, membership, network::routes);
    network.onChange(topology::reread);
    return topology;
  }
}
