package wayside.testbed.play;

import java.util.BitSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import wayside.core.station.Routes;
import wayside.core.time.Clock;
import wayside.testbed.scenario.Keys;
import wayside.testbed.scenario.Span;
import wayside.testbed.world.FailureSchedule;
import wayside.testbed.world.Graph;
import wayside.testbed.world.RequestSchedule;
import wayside.testbed.world.ScheduledRequest;
import wayside.testbed.world.World;
import wayside.workload.session.SessionTally;
import wayside.workload.session.Sessions;

/** One run: makes the world's requests, movements and failures happen to a mesh. */
public final class Play {
  private final World world;
  private final Timeline timeline;
  private final Mesh mesh;
  private final RequestSchedule demand;
  private final ClientCaches clientCaches;
  private final RunTally tally;
  private final long warmUpNanos;
  private final long retryNanos;
  private final long giveUpNanos;
  private final BitSet off = new BitSet();
  private Graph inRange;
  private Graph graph;
  private MeshCounts warmUpCounts = MeshCounts.NONE;
  private boolean allAsked;
  private long unanswered;

  private Play(World world, Timeline timeline, Mesh mesh, RequestSchedule demand) {
    this.world = world;
    this.timeline = timeline;
    this.mesh = mesh;
    this.demand = demand;
    clientCaches = new ClientCaches(world, timeline);
    tally = new RunTally(world);
    warmUpNanos = world.point().nanos(Keys.WARM_UP);
    retryNanos = world.point().nanos(Keys.RETRY);
    giveUpNanos = world.point().nanos(Keys.GIVE_UP);
    inRange = world.topology().graphAt(0);
    graph = inRange;
  }

  /** Gives a value for each of the {@link Measures}, by its key. */
  public static Map<String, Double> run(World world, Stage stage) throws InterruptedException {
    Timeline timeline = new Timeline();
    try (RequestSchedule demand = world.demand();
        Mesh mesh = stage.open(world, timeline)) {
      return new Play(world, timeline, mesh, demand).run();
    }
  }

  /** Sets up the stations of one run. */
  @FunctionalInterface
  public interface Stage {
    Mesh open(World world, Timeline timeline);
  }

  private Map<String, Double> run() throws InterruptedException {
    mesh.connect(graph);
    if (warmUpNanos > 0) {
      // With none, what the stations have just sent on meeting counts too.
      timeline.at(warmUpNanos, () -> warmUpCounts = mesh.counts());
    }
    world.topology().step().ifPresent(step -> moveAfter(step.toNanos()));
    for (int station = 0; station < world.specs().count(); station++) {
      failNext(station, world.outagesOf(station));
    }
    SessionTally sessions = world.sessions().map(this::start).orElse(null);
    if (sessions == null) {
      askNext();
    }
    mesh.runUntil(sessions == null ? () -> allAsked && unanswered == 0 : sessions::isOver);
    if (tally.requests == 0 && (sessions == null || sessions.isEmpty())) {
      throw warmUpNanos > 0
          ? world.point().wrong(Keys.WARM_UP, "no request comes after it")
          : world.point().wrong(Keys.DURATION, "no request comes within it");
    }
    MeshCounts counts = mesh.counts().minus(warmUpCounts);
    Map<String, Double> values = Measures.of(tally, counts);
    if (sessions != null) {
      values.putAll(Measures.of(sessions, counts));
    }
    mesh.radioUse().ifPresent(use -> values.putAll(Measures.of(use, counts)));
    return values;
  }

  private SessionTally start(Sessions sessions) {
    return sessions.start(
        new MeshNetwork(
            timeline,
            mesh,
            clientCaches,
            (call, reply) -> count(call, reply, hopsToGateway(call.station()))),
        warmUpNanos);
  }

  private void count(ScheduledRequest call, @Nullable RequestResult reply, int hopsToGateway) {
    if (call.timeNanos() >= warmUpNanos) {
      tally.add(call, reply, timeline.nanos() - call.timeNanos(), hopsToGateway);
    }
  }

  private void moveAfter(long stepNanos) {
    timeline.after(
        stepNanos,
        () -> {
          inRange = world.topology().graphAt(timeline.nanos());
          reconnect();
          moveAfter(stepNanos);
        });
  }

  private void failNext(int station, FailureSchedule outages) {
    Span outage = outages.next();
    if (outage == null) {
      return;
    }
    timeline.at(
        outage.fromNanos(),
        () -> {
          off.set(station);
          mesh.switchOff(station);
          reconnect();
        });
    timeline.at(
        outage.untilNanos(),
        () -> {
          off.clear(station);
          mesh.switchOn(station);
          reconnect();
          failNext(station, outages);
        });
  }

  private void reconnect() {
    Graph next = inRange.without(off);
    if (!next.hasSameLinks(graph)) {
      graph = next;
      mesh.connect(graph);
    }
  }

  private void askNext() {
    ScheduledRequest call = demand.next();
    allAsked = call == null;
    if (call != null) {
      unanswered++;
      timeline.at(call.timeNanos(), new Attempts(call)::begin);
    }
  }

  /** A request, which is sent again after each failure until its client gives up. */
  private final class Attempts {
    private final ScheduledRequest call;
    private Clock.@Nullable Timer patience;
    private int hopsToGateway;
    private boolean over;

    Attempts(ScheduledRequest call) {
      this.call = call;
    }

    void begin() {
      hopsToGateway = hopsToGateway(call.station());
      RequestResult own = clientCaches.look(call);
      if (own != null) {
        end(own);
      } else {
        send();
      }
      if (!over) {
        patience = timeline.after(giveUpNanos, () -> end(null));
      }
      askNext();
    }

    private void send() {
      if (over) {
        return;
      }
      if (off.get(call.station())) {
        sendLater();
      } else {
        mesh.ask(call, this::end, this::sendLater);
      }
    }

    private void sendLater() {
      timeline.after(retryNanos, this::send);
    }

    private void end(@Nullable RequestResult reply) {
      if (over) {
        return;
      }
      over = true;
      unanswered--;
      if (patience != null) {
        patience.cancel();
      }
      count(call, reply, hopsToGateway);
    }
  }

  private int hopsToGateway(int station) {
    if (world.specs().get(station).gateway()) {
      return 0;
    }
    Routes.Route route = graph.routesFrom(station).toGateway();
    return route == null ? RunTally.NO_ROUTE : route.hops();
  }
}
