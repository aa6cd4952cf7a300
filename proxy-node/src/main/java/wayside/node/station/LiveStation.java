package wayside.node.station;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.message.ClientId;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.message.Offer;
import wayside.core.message.Upcoming;
import wayside.core.miss.DocumentRequest;
import wayside.core.miss.MissPath;
import wayside.core.prediction.Predictor;
import wayside.core.scheme.Schemes;
import wayside.core.station.Explanation;
import wayside.core.station.Fetched;
import wayside.core.station.Keep;
import wayside.core.station.Parameter;
import wayside.core.station.Passing;
import wayside.core.station.Profile;
import wayside.core.station.Scheme;
import wayside.core.station.Station;
import wayside.core.station.Transport;
import wayside.core.station.Tuning;
import wayside.core.store.DocumentId;
import wayside.node.http.ProxyError;
import wayside.node.membership.LiveRoutes;
import wayside.node.membership.Neighbour;
import wayside.node.metrics.Meters;
import wayside.node.peer.LinkDelay;
import wayside.node.rules.Hints;
import wayside.node.store.ChangeFeed;
import wayside.node.store.MemoryTier;
import wayside.node.store.Sharing;
import wayside.node.store.StorableResponse;
import wayside.node.store.TierHoldings;
import wayside.node.thread.StationThread;
import wayside.node.thread.Work;
import wayside.node.uplink.MeshPath;

/**
 * Hosts a scheme on the station's thread, for callers on any other. When that thread is too busy,
 * the node acts as a plain cache: it asks no neighbour and keeps what its own clients fetch.
 */
public final class LiveStation {
  /**
   * Which scheme runs, as whom, and with which constants and chances. A null predictor is the
   * scheme's own.
   */
  public record Role(
      Profile profile,
      String scheme,
      @Nullable String predictor,
      Tuning tuning,
      long seed,
      boolean fetchesAhead) {
    /** Whether it takes other stations' copies, and offers its own. */
    public boolean cooperates() {
      return !scheme.equals("simple");
    }
  }

  private final Role role;
  private final StationThread thread;
  private final LiveRoutes topology;
  private final LinkDelay delay;
  private final PeerFetches fetches;
  private final CopyFinder finder;
  private final Predictor predictor;
  private final MemoryTier memory;
  private final Sharing sharing;

  private final Runnable countUnstored;
  private final Scheme scheme;
  private final RecentClients recentClients;
  private final MissPath<ProxyError> missPath;
  private final ChangeFeed changes;
  private volatile @Nullable AheadHost ahead;
  private volatile Consumer<DocumentId> renewer = document -> {};

  public LiveStation(
      Role role,
      StationThread thread,
      LiveRoutes topology,
      LinkDelay delay,
      PeerFetches fetches,
      CopyFinder finder,
      TierHoldings holdings,
      BiConsumer<DocumentId, DocumentId> onStoreChange,
      Meters meters) {
    this.role = role;
    this.thread = thread;
    this.topology = topology;
    this.delay = delay;
    this.fetches = fetches;
    this.finder = finder;
    this.memory = holdings.memory();
    this.sharing = holdings.sharing();

    this.countUnstored = meters.shedCounter("store");
    Station station =
        new Station(
            role.profile(),
            role.tuning(),
            thread,
            new SplittableRandom(role.seed()),
            topology.profiles(),
            topology,
            holdings,
            new PeerTransport(),
            meters);
    this.predictor = Schemes.predictorFor(role.scheme(), role.predictor(), station);
    this.scheme = Schemes.create(role.scheme(), station, predictor);
    this.recentClients = new RecentClients(scheme, thread);
    // A fetch's time limits run in real time, like those of the sockets that it waits for.
    this.missPath =
        new MissPath<>(
            id(), scheme, topology, thread.real(), search -> thread.offer(Work.SEARCH, search));
    topology.onChange(scheme::topologyChanged);
    this.changes = new ChangeFeed(holdings, thread, scheme, onStoreChange);
  }

  public Role role() {
    return role;
  }

  public NodeId id() {
    return role.profile().id();
  }

  public LiveRoutes topology() {
    return topology;
  }

  public MissPath<ProxyError> missPath() {
    return missPath;
  }

  /** See {@link StationThread#callersLoop}. */
  public Executor callersLoop() {
    return thread.callersLoop();
  }

  public PeerFetches peers() {
    return fetches;
  }

  public Sharing sharing() {
    return sharing;
  }

  public CopyFinder finder() {
    return finder;
  }

  public int originHops() {
    return role.tuning().count(Parameter.ORIGIN_HOPS);
  }

  /** Returns false if the station is too busy to hear of it. */
  public boolean clientSeen(ClientId client) {
    return thread.offer(Work.CLIENT, () -> recentClients.seen(client));
  }

  public void clientUsed(ClientId client, DocumentId document) {
    thread.offer(Work.CLIENT, () -> scheme.clientUsed(client, document));
  }

  public void clientNeeds(ClientId client, List<Upcoming> documents) {
    thread.offer(Work.CLIENT, () -> scheme.clientNeeds(client, documents));
  }

  public void sendAheadWith(AheadHost host) {
    ahead = host;
  }

  /** Empty under a scheme that has no use for upcoming documents. */
  public Optional<AheadHost> ahead() {
    return Optional.ofNullable(ahead);
  }

  /** Asks the scheme whether to store a response, which is on its way back along the trail. */
  public Mono<Keep> keeps(StorableResponse storable, MeshPath path, List<NodeId> trail) {
    if (changes.isBacklogged()) {
      countUnstored.run();
      return Mono.just(Keep.NO);
    }
    if (!sharing.allows(storable.key().url())) {
      return Mono.just(Keep.PRIMARY); // No other station can keep it for this one.
    }
    List<String> tags = Hints.tagsOf(storable.head().head());
    Passing passing = new Passing(storable.copy(), tags, path.source(), path.from(), trail);
    Keep plainCache = Keep.when(passing.isForOwnClient());
    return thread
        .ask(Work.KEEP, () -> scheme.keeps(passing))
        .defaultIfEmpty(plainCache)
        .onErrorReturn(plainCache);
  }

  /** Sets what carries out {@link Transport#refresh}. It is called on an event loop. */
  public void renewWith(Consumer<DocumentId> newRenewer) {
    renewer = newRenewer;
  }

  /** Empty if the station is too busy. */
  public Mono<RecentClients.Listing> recentClients() {
    return thread.ask(Work.ADMIN, recentClients::list);
  }

  public Mono<Explanation> explain(ClientId client) {
    return thread.ask(Work.ADMIN, () -> scheme.explain(client)).flatMap(Mono::justOrEmpty);
  }

  /** Only for use on the station's thread. */
  public Predictor predictor() {
    return predictor;
  }

  /** Gives a peer's message to the scheme. */
  public void receive(NodeId from, Message message) {
    Runnable incoming =
        () -> {
          Neighbour sender = topology.neighbour(from);
          if (sender != null) {
            sender.received(message);
            scheme.receive(from, message);
          }
        };
    long delayNanos = delay.oneWay().toNanos();
    thread.offer(
        Work.MESSAGE, delayNanos == 0 ? incoming : () -> thread.real().after(delayNanos, incoming));
  }

  private final class PeerTransport implements Transport {
    @Override
    public void send(NodeId to, Message message) {
      Neighbour neighbour = topology.neighbour(to);
      if (neighbour != null) {
        neighbour.send(message);
      }
    }

    @Override
    public long patienceNanos(NodeId to, long usualNanos) {
      Neighbour neighbour = topology.neighbour(to);
      return neighbour == null ? 0 : neighbour.replyTimeoutNanos(usualNanos);
    }

    @Override
    public void copy(NodeId from, Offer.Item offered, Runnable done) {
      DocumentRequest request = DocumentRequest.toCopy(offered.header().document(), id(), from);
      Mono<Void> copying = Mono.defer(() -> fetches.copyAhead(request, offered.accessAgesNanos()));
      thread
          .callersLoop()
          .execute(() -> copying.doFinally(signal -> thread.execute(done)).subscribe());
    }

    @Override
    public void refresh(DocumentId document) {
      thread.callersLoop().execute(() -> renewer.accept(document));
    }

    @Override
    public Runnable fetchAhead(Upcoming document, @Nullable NodeId from, Consumer<Fetched> done) {
      Consumer<Fetched> onStationThread = fetched -> thread.execute(() -> done.accept(fetched));
      AheadHost host = ahead;
      if (host == null || !role.fetchesAhead()) {
        onStationThread.accept(Fetched.FAILED);
        return () -> {};
      }
      return host.fetchAhead(document, from, onStationThread);
    }

    @Override
    public boolean fetchesAhead() {
      return role.fetchesAhead();
    }

    @Override
    public boolean isUplinkAwaited() {
      return ahead().filter(AheadHost::isUplinkAwaited).isPresent();
    }

    @Override
    public void clientBrought(ClientId client, List<Upcoming> documents) {
      ahead().ifPresent(host -> host.clientBrought(client, documents));
    }

    @Override
    public void regrade(DocumentId document, boolean secondary) {
      memory.regrade(document, secondary);
    }

    @Override
    public boolean carriesClientTraffic(NodeId to) {
      Neighbour neighbour = topology.neighbour(to);
      return neighbour != null && neighbour.carriesClientTraffic();
    }
  }
}
