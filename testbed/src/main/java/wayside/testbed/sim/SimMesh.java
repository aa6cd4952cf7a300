package wayside.testbed.sim;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import wayside.core.message.Bounds;
import wayside.core.message.ClientId;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.miss.DocumentRequest;
import wayside.core.piece.Piece;
import wayside.core.prediction.Predictor;
import wayside.core.prediction.Predictors;
import wayside.core.scheme.Schemes;
import wayside.core.station.Profile;
import wayside.core.station.Routes;
import wayside.core.station.Scheme;
import wayside.core.station.Station;
import wayside.core.station.Tuning;
import wayside.core.store.DocumentId;
import wayside.testbed.play.Mesh;
import wayside.testbed.play.MeshCounts;
import wayside.testbed.play.RadioUse;
import wayside.testbed.play.RequestResult;
import wayside.testbed.play.Timeline;
import wayside.testbed.scenario.Keys;
import wayside.testbed.world.Graph;
import wayside.testbed.world.ScheduledRequest;
import wayside.testbed.world.StationSpec;
import wayside.testbed.world.StationSpecs;
import wayside.testbed.world.World;
import wayside.workload.catalogue.Document;
import wayside.workload.seed.Seeds;
import wayside.workload.session.Activity;
import wayside.workload.session.Network;

/** Simulated stations, the origin, and the journeys between them. */
public final class SimMesh implements Mesh {
  static final long NO_VERSION = -1;

  final World world;
  final Timeline timeline;
  final Tuning tuning;
  final boolean sharesDownloads;
  final SimCounters counters = new SimCounters();
  final Radio radio;
  final Names names;
  final List<Profile> profiles;

  private final List<SimStation> stations = new ArrayList<>();
  private final MessageSizes sizes = new MessageSizes();
  private final ClientLinks clientLinks;
  private final StationSpecs specs;
  private final boolean hasDownloaders;

  private final SplittableRandom random;
  private final Function<Station, Predictor> predictors;

  public SimMesh(World world, Timeline timeline) {
    this.world = world;
    this.timeline = timeline;
    tuning = world.point().tuning();
    sharesDownloads = Schemes.sharesDownloads(world.point().get(Keys.SCHEME));
    radio = new Radio(world, timeline, counters);
    clientLinks = new ClientLinks(world, timeline);
    specs = world.specs();
    hasDownloaders =
        world.sessions().filter(all -> all.activity() instanceof Activity.Downloading).isPresent();
    profiles = specs.all().stream().map(StationSpec::profile).toList();
    random = new SplittableRandom(Seeds.derive(world.seed(), "stations"));
    names = new Names(world.seed());
    predictors = predictorsIn(world);
    for (int number = 0; number < profiles.size(); number++) {
      stations.add(new SimStation(this, number, random.split()));
    }
  }

  private static Function<Station, Predictor> predictorsIn(World world) {
    String name = world.point().find(Keys.PREDICTOR).orElse(null);
    return Predictors.ORACLE.equals(name)
        ? new Oracle(world)::at
        : station -> Schemes.predictorFor(world.point().get(Keys.SCHEME), name, station);
  }

  Scheme schemeFor(Station station) {
    return Schemes.create(world.point().get(Keys.SCHEME), station, predictors.apply(station));
  }

  @Override
  public void ask(ScheduledRequest call, Consumer<RequestResult> answered, Runnable failed) {
    if (world.hasPieces() || clientLinks.areLimited()) {
      SimStation station = stations.get(call.station());
      new SimDownload(
              call,
              timeline,
              clientLinks,
              (number, ranged, listener) -> request(station, call, ranged, listener),
              resultTo(answered, failed))
          .resumeAt(call.station());
    } else {
      request(stations.get(call.station()), call, false, resultTo(answered, failed));
    }
  }

  @Override
  public Network.Transfer prepare(
      ScheduledRequest call, Consumer<RequestResult> answered, Runnable failed) {
    return new SimDownload(
        call,
        timeline,
        clientLinks,
        (station, ranged, listener) -> request(stations.get(station), call, ranged, listener),
        resultTo(answered, failed));
  }

  private static ResponseListener resultTo(Consumer<RequestResult> answered, Runnable failed) {
    return response -> {
      if (response == null) {
        failed.run();
      } else {
        answered.accept(
            new RequestResult(response.whence(), response.meshHops(), response.version()));
      }
    };
  }

  private void request(
      SimStation station, ScheduledRequest call, boolean ranged, ResponseListener listener) {
    if (!station.isOn()) {
      listener.ended(null);
      return;
    }
    ClientId client = names.ofClient(call.client());
    DocumentId id = names.of(call.document());
    station.scheme.clientSeen(client);
    station.playlists.asked(client, call.document());
    station.serve(
        new DocumentRequest(id, List.of(), station.id, true, call.urgent()),
        call.document(),
        ranged,
        response -> {
          if (response != null && listener.isWaiting()) {
            station.scheme.clientUsed(client, id);
            station.playlists.served(client, call.document());
          }
          listener.ended(
              response != null && hasDownloaders
                  ? station.following(client, id, response)
                  : response);
        });
  }

  @Override
  public void connect(Graph graph) {
    Graph before = radio.graph();
    radio.connect(graph);
    stations.forEach(station -> station.linksChanged(before));
    stations.stream().filter(SimStation::isOn).forEach(station -> station.scheme.topologyChanged());
  }

  @Override
  public void switchOff(int station) {
    stations.get(station).switchOff();
  }

  @Override
  public void switchOn(int station) {
    stations.set(station, new SimStation(this, station, random.split()));
  }

  @Override
  public Optional<RadioUse> radioUse() {
    return radio.use();
  }

  @Override
  public MeshCounts counts() {
    return counters.counts();
  }

  @Override
  public void runUntil(BooleanSupplier done) throws InterruptedException {
    while (!done.getAsBoolean()) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      timeline.runNext();
    }
  }

  void send(SimStation from, NodeId neighbour, Message message) {
    SimStation to = named(neighbour);
    if (!from.isOn()) {
      return;
    }
    Runnable arrived =
        () -> {
          if (to.isOn()) {
            to.scheme.receive(from.id, message);
          }
        };
    radio.send(from.number, to.number, message, sizes.of(message), arrived);
  }

  /** Asks a neighbour for a document. */
  void fetch(
      SimStation from,
      int neighbour,
      DocumentRequest request,
      @Nullable Document document,
      boolean ranged,
      ResponseListener listener) {
    new LinkExchange(radio, from, stations.get(neighbour), listener) {
      @Override
      void workAt(SimStation next) {
        next.serve(request, document, ranged, this);
      }
    }.begin();
  }

  /** Asks a station anywhere in the mesh. The stations on the way only carry. */
  void exchange(
      SimStation from,
      NodeId to,
      Function<SimStation, SimResponse> answer,
      ResponseListener listener) {
    towards(from, to, answer, Bounds.MAX_HOPS, listener);
  }

  private void towards(
      SimStation at,
      NodeId to,
      Function<SimStation, SimResponse> answer,
      int hopsLeft,
      ResponseListener listener) {
    Routes.Route route = at.to(to);
    if (at.id.equals(to)) {
      listener.ended(answer.apply(at));
    } else if (route == null || hopsLeft == 0) {
      timeline.atOnce(() -> listener.ended(null));
    } else {
      new LinkExchange(radio, at, named(route.via()), listener) {
        @Override
        void workAt(SimStation next) {
          towards(next, to, answer, hopsLeft - 1, this);
        }
      }.begin();
    }
  }

  /** Asks the origin, through the nearest gateway. The stations on the way only carry. */
  void fetchFromOrigin(
      SimStation from,
      Document document,
      long heldVersion,
      boolean ranged,
      ResponseListener listener) {
    towardsOrigin(from, document, heldVersion, ranged, Bounds.MAX_HOPS, listener);
  }

  private void towardsOrigin(
      SimStation at,
      Document document,
      long heldVersion,
      boolean ranged,
      int hopsLeft,
      ResponseListener listener) {
    Routes.Route route = at.gateway ? null : at.toGateway();
    if (at.gateway && at.isOn()) {
      radio.up(() -> originAnswers(at, document, heldVersion, ranged, listener));
    } else if (route == null || hopsLeft == 0) {
      timeline.atOnce(() -> listener.ended(null));
    } else {
      new LinkExchange(radio, at, named(route.via()), listener) {
        @Override
        void workAt(SimStation next) {
          towardsOrigin(next, document, heldVersion, ranged, hopsLeft - 1, this);
        }
      }.begin();
    }
  }

  private void originAnswers(
      SimStation gateway,
      Document document,
      long heldVersion,
      boolean ranged,
      ResponseListener listener) {
    SimResponse whole = originsResponse(document, heldVersion);
    boolean inPieces =
        world.hasPieces() && whole.bodyBytes() > (ranged ? 0 : Piece.LARGEST_WHOLE_BYTES);
    SimResponse response =
        inPieces
            ? whole.withPieces(extent -> new UplinkBody(radio, gateway, extent.start()), null)
            : whole;
    radio.down(
        gateway.number,
        response.bodyBytes(),
        () -> listener.ended(gateway.isOn() ? response : null),
        () -> listener.ended(null));
  }

  SimResponse originsResponse(Document document, long heldVersion) {
    long now = timeline.nanos();
    long version = world.lifetimes().versionAt(document.target(), now);
    return SimResponse.fromOrigin(
        document, version, now + world.ttlNanos(document), version == heldVersion);
  }

  int numberOf(NodeId station) {
    return specs.numberOf(station);
  }

  private SimStation named(NodeId id) {
    return stations.get(numberOf(id));
  }
}
