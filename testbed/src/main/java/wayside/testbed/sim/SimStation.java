package wayside.testbed.sim;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import wayside.core.message.ClientId;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.message.Offer;
import wayside.core.message.Upcoming;
import wayside.core.miss.DocumentRequest;
import wayside.core.miss.MissPath;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Piece;
import wayside.core.station.Fetched;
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
import wayside.workload.catalogue.Video;

/**
 * One life of a station, from when it is switched on. It does what a live node does, without bytes.
 */
final class SimStation implements Clock, Routes, Transport, SimStore.Watcher {
  final int number;
  final NodeId id;
  final boolean gateway;
  final SimStore store;
  final SimPieces pieces;
  final SimPlaylists playlists;
  final Scheme scheme;
  final MissPath<SimResponse> missPath;

  private final SimMesh mesh;
  private final Neighbours neighbours = new Neighbours();

  private final OpenRequests openRequests = new OpenRequests();

  /** How many documents each station, by its number, is sending for clients who wait. */
  private final int[] awaitedFrom;

  /** The whole documents that are being fetched ahead, which a client can join. */
  private final Map<DocumentId, SimFetchAhead> ahead = new HashMap<>();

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
    pieces = new SimPieces(mesh, this);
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
    playlists = new SimPlaylists(mesh.names, scheme::clientNeeds);
    missPath = new MissPath<>(id, scheme, this, this, SimStation::runAtOnce);
  }

  boolean isOn() {
    return on;
  }

  void switchOff() {
    on = false;
    openRequests.failAll();
    pieces.failAll();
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
  void serve(
      DocumentRequest request,
      @Nullable Document document,
      boolean ranged,
      ResponseListener listener) {
    Entry<SimStore.Held> held = store.peek(request.id());
    SimFetchAhead early = ahead.isEmpty() ? null : ahead.get(request.id());
    if (held != null
        && held.copy().isFreshAt(nanos())
        && (request.mustBeAnswered() || isAllThere(held))) {
      if (request.mustBeAnswered()) {
        store.use(held, request.trail().isEmpty());
      }
      listener.ended(withPiecesOf(held, SimResponse.outOf(id, held), request.mustBeAnswered()));
    } else if (early != null && !early.isOver() && request.mustBeAnswered()) {
      ResponseListener tracked = openRequests.track(listener);
      early.join(
          () -> {
            if (on) {
              serve(request, document, ranged, tracked);
            }
          });
    } else {
      long staleBytes = held == null ? 0 : held.value().document.sizeBytes();
      new SimFetch(mesh, this, request, document, ranged, staleBytes, openRequests.track(listener))
          .start();
    }
  }

  /** The response with a body that tells the scheme which pieces the client will need next. */
  SimResponse following(ClientId client, DocumentId document, SimResponse response) {
    SimBody.Source source = response.body();
    if (source == null) {
      return response;
    }
    Consumer<List<Upcoming>> listener =
        upcoming -> {
          if (on) {
            scheme.clientSeen(client);
            scheme.clientNeeds(client, upcoming);
          }
        };
    return response.withPieces(
        extent ->
            new SimProgress(source.open(extent), document, response, extent.start(), listener),
        response.sender());
  }

  /** Gives a response that has no body of its own the pieces of the copy held, if it has any. */
  SimResponse withPiecesOf(Entry<SimStore.Held> held, SimResponse response, boolean forClient) {
    return held.value().inPieces
        ? pieces.readHere(held.copy().id(), response, forClient)
        : response;
  }

  /** A station that wants what there is of an unfinished document asks for its pieces. */
  private boolean isAllThere(Entry<SimStore.Held> held) {
    SimStore.Held value = held.value();
    return !value.inPieces
        || pieces.isProvidedFor(
            SimStore.versionOf(held.copy().id(), value.document, value.version));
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
          if (response == null || missPath.isFetching(document) || store.fresh(document) != null) {
            done.run();
          } else if (response.body() == null) {
            store.putPushed(store.copyOf(document, response), response, offered.accessAgesNanos());
            done.run();
          } else {
            store.putUnasked(store.copyOf(document, response), response, offered.accessAgesNanos());
            pieces.fill(
                document,
                response,
                whole -> {
                  if (whole) {
                    store.notePushed(document);
                  }
                  done.run();
                });
          }
        };
    mesh.fetch(this, mesh.numberOf(neighbour), request, null, false, arrived);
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
                response.confirmation() ? withPiecesOf(held, response, false) : response,
                store.accessAgesNanos(document));
            if (response.body() != null) {
              pieces.fill(document, response, whole -> {});
            }
          }
        };
    mesh.fetchFromOrigin(this, held.value().document, held.value().version, false, arrived);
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

  @Override
  public boolean fetchesAhead() {
    return true;
  }

  @Override
  public Runnable fetchAhead(Upcoming upcoming, @Nullable NodeId from, Consumer<Fetched> done) {
    SimProgress.Located located = SimProgress.Located.parse(upcoming.locator());
    Document document =
        located == null ? Video.find(upcoming.locator()).orElseThrow() : located.document();
    Piece piece = located == null ? null : located.piece(mesh.names.of(document));
    SimFetchAhead fetch =
        new SimFetchAhead(
            mesh,
            this,
            document,
            piece,
            fetched -> {
              ahead.remove(upcoming.document());
              done.accept(fetched);
            });
    ahead.put(upcoming.document(), fetch);
    fetch.start(from);
    return fetch::cancel;
  }

  @Override
  public boolean isUplinkAwaited() {
    return mesh.radio.uplinkAwaitedNanos(number) > 0;
  }

  @Override
  public void clientBrought(ClientId client, List<Upcoming> documents) {
    playlists.brought(client, documents);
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

  @Override
  public boolean isUsing(DocumentVersion version) {
    return pieces.isInUse(version);
  }
}
