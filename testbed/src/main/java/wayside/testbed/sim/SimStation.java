package wayside.testbed.sim;

import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.message.Offer;
import wayside.core.miss.DocumentRequest;
import wayside.core.miss.MissPath;
import wayside.core.station.Neighbours;
import wayside.core.station.Parameter;
import wayside.core.station.Routes;
import wayside.core.station.Scheme;
import wayside.core.station.Station;
import wayside.core.station.Transport;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
import wayside.core.store.Entry;
import wayside.core.time.Clock;
import wayside.testbed.world.Graph;
import wayside.testbed.world.StationSpec;
import wayside.workload.catalogue.Document;

/**
 * One life of a station, from when it is switched on. It does what a live node does, without bytes.
 */
final class SimStation implements Clock, Routes, Transport, SimStore.Watcher {
  final int number;
  final NodeId id;
  final boolean gateway;
  final SimStore store;
  final Scheme scheme;
  final MissPath<SimResponse> missPath;

  private final SimMesh mesh;
  private final Neighbours neighbours = new Neighbours();

  private final OpenRequests openRequests = new OpenRequests();

  /** How many documents each station, by its number, is sending for clients who wait. */
  private final int[] awaitedFrom;

  private @Nullable Routes routes;
  private boolean on = true;

  SimStation(SimMesh mesh, int number, SplittableRandom random) {
    this.mesh = mesh;
    this.number = number;
    StationSpec spec = mesh.world.specs().get(number);
    id = spec.id();
    gateway = spec.gateway();
    awaitedFrom = new int[mesh.profiles.size()];
    int originHops = mesh.tuning.count(Parameter.ORIGIN_HOPS);
    store =
        new SimStore(
            mesh.world.storeOf(spec), originHops, this, random.split(), mesh.counters, this);
    meetNeighbours();
    Station station =
        new Station(
            spec.profile(),
            mesh.tuning,
            this,
            random,
            neighbours,
            this,
            store,
            this,
            mesh.counters);
    scheme = mesh.schemeFor(station);
    missPath = new MissPath<>(id, scheme, this, this, SimStation::runAtOnce);
  }

  boolean isOn() {
    return on;
  }

  void switchOff() {
    on = false;
    openRequests.failAll();
  }

  /** Takes note that the mesh's links are no longer these. */
  void linksChanged(Graph before) {
    routes = null;
    if (!mesh.radio.graph().hasSameNeighbours(before, number)) {
      meetNeighbours();
    }
  }

  private void meetNeighbours() {
    neighbours.all().forEach(neighbour -> neighbours.down(neighbour.id()));
    mesh.radio
        .graph()
        .neighboursOf(number)
        .forEach(other -> neighbours.up(mesh.profiles.get(other)));
  }

  /** Answers from the store, or else starts a fetch. The document is null for a pushed copy. */
  void serve(DocumentRequest request, @Nullable Document document, ResponseListener listener) {
    Entry<SimStore.Held> held = store.peek(request.id());
    if (held != null && held.copy().isFreshAt(nanos())) {
      if (request.mustBeAnswered()) {
        store.use(held, request.trail().isEmpty());
      }
      listener.ended(SimResponse.outOf(id, held));
    } else {
      long staleBytes = held == null ? 0 : held.copy().sizeBytes();
      new SimFetch(mesh, this, request, document, staleBytes, openRequests.track(listener)).start();
    }
  }

  /** The simulator has one thread, and a simulated scheme is never too busy. */
  private static boolean runAtOnce(Runnable task) {
    task.run();
    return true;
  }

  @Override
  public long nanos() {
    return mesh.timeline.nanos();
  }

  @Override
  public Timer after(long delayNanos, Runnable task) {
    return mesh.timeline.after(
        delayNanos,
        () -> {
          if (on) {
            task.run();
          }
        });
  }

  @Override
  public @Nullable Route to(NodeId station) {
    return routes().to(station);
  }

  @Override
  public @Nullable Route toGateway() {
    return routes().toGateway();
  }

  @Override
  public List<Route> all() {
    return routes().all();
  }

  private Routes routes() {
    if (routes == null) {
      routes = mesh.radio.graph().routesFrom(number);
    }
    return routes;
  }

  @Override
  public void send(NodeId neighbour, Message message) {
    mesh.send(this, neighbour, message);
  }

  @Override
  public void copy(NodeId neighbour, Offer.Item offered, Runnable done) {
    DocumentId document = offered.header().document();
    DocumentRequest request = DocumentRequest.toCopy(document, id, neighbour);
    ResponseListener arrived =
        response -> {
          if (response != null && !missPath.isFetching(document) && store.fresh(document) == null) {
            store.putPushed(store.copyOf(document, response), response, offered.accessAgesNanos());
          }
          done.run();
        };
    mesh.fetch(this, mesh.numberOf(neighbour), request, null, arrived);
  }

  @Override
  public void refresh(DocumentId document) {
    Entry<SimStore.Held> held = store.peek(document);
    if (held == null) {
      return;
    }
    ResponseListener arrived =
        response -> {
          if (response != null && store.holds(document)) {
            Copy copy = store.copyOf(document, response);
            store.putUnasked(
                held.copy().secondary() ? copy.asSecondary() : copy,
                response,
                store.accessAgesNanos(document));
          }
        };
    mesh.fetchFromOrigin(this, held.value().document, held.value().version, arrived);
  }

  @Override
  public void regrade(DocumentId document, boolean secondary) {
    store.regrade(document, secondary);
  }

  @Override
  public boolean carriesClientTraffic(NodeId neighbour) {
    int other = mesh.numberOf(neighbour);
    return other >= 0 && awaitedFrom[other] > 0;
  }

  void countAwaited(int neighbour, int change) {
    awaitedFrom[neighbour] += change;
  }

  @Override
  public void stored(Copy copy) {
    mesh.timeline.atOnce(
        () -> {
          if (on) {
            scheme.stored(copy);
          }
        });
  }

  @Override
  public void dropped(DocumentId document) {
    mesh.timeline.atOnce(
        () -> {
          if (on) {
            scheme.dropped(document);
          }
        });
  }
}
