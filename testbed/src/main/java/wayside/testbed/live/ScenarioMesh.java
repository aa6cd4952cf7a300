package wayside.testbed.live;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import wayside.core.prediction.Predictors;
import wayside.load.Fault;
import wayside.load.RequestSender;
import wayside.load.Source;
import wayside.origin.OriginServer;
import wayside.origin.OriginSettings;
import wayside.testbed.play.Mesh;
import wayside.testbed.play.MeshCounts;
import wayside.testbed.play.RequestResult;
import wayside.testbed.play.Timeline;
import wayside.testbed.play.Wire;
import wayside.testbed.scenario.Key;
import wayside.testbed.scenario.Keys;
import wayside.testbed.scenario.Point;
import wayside.testbed.world.Graph;
import wayside.testbed.world.ScheduledRequest;
import wayside.testbed.world.World;
import wayside.workload.session.Network;
import wayside.workload.traffic.Request;

/** Real nodes and a real origin, driven over HTTP in step with a scaled clock. */
public final class ScenarioMesh implements Mesh {
  private static final int MAX_STATIONS = 60;
  private static final long HEAP_BYTES_PER_NODE = 24 << 20;
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final long TOLERATED_LAG_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final double TOLERATED_LATE_SHARE = 0.01;

  /** Something that happened on another thread, and when. */
  private record News(long atNanos, Runnable task) {}

  private final Timeline timeline;
  private final Consumer<String> notes;
  private final ScaledClock clock;
  private final OriginServer origin;
  private final ScenarioNodes nodes;
  private final RequestSender caller;
  private final long giveUpNanos;
  private long asked;
  private long endedInTime;

  /** No longer than the requests that are under way. */
  private final BlockingQueue<News> news = new LinkedBlockingQueue<>();

  public ScenarioMesh(World world, Timeline timeline, double timeScale, Consumer<String> notes) {
    this.timeline = timeline;
    this.notes = notes;
    clock = new ScaledClock(timeScale);
    giveUpNanos = world.point().nanos(Keys.GIVE_UP);
    Wire uplink = Wire.ofUplinks(world.point());

    origin =
        OriginServer.start(
            OriginSettings.of(world.traffic().catalogue(), world.lifetimes())
                .withUplink(
                    clock.inRealTime(2 * uplink.delayNanos()),
                    (long) (uplink.bytesPerSecond() * timeScale))
                .withLinkPerProxy()
                .with(clock::instant, world.tags()));
    try {
      nodes = new ScenarioNodes(world, clock, timeScale);
    } catch (RuntimeException e) {
      origin.close();
      throw e;
    }
    caller = new RequestSender(nodes.clientAddresses(), origin.url(), world.traffic(), TIMEOUT);
  }

  /** Refuses a world that is too large to run live, and tells of what is not played. */
  public static void check(World world, Consumer<String> notes) {
    Point point = world.point();
    if (world.specs().count() > MAX_STATIONS) {
      throw point.wrong(
          Keys.NODES,
          "at most %s stations can run live, not %s"
              .formatted(MAX_STATIONS, world.specs().count()));
    }
    double heapBytes =
        world.specs().all().stream()
            .mapToDouble(spec -> 1.25 * spec.cacheBytes() + HEAP_BYTES_PER_NODE)
            .sum();
    if (heapBytes > Runtime.getRuntime().maxMemory()) {
      throw point.wrong(
          Keys.CACHE,
          "so many live caches need more heap; set JAVA_OPTS=-Xmx%sm"
              .formatted((long) (1.1 * heapBytes) >> 20));
    }
    if (point.find(Keys.PREDICTOR).filter(Predictors.ORACLE::equals).isPresent()) {
      throw point.wrong(Keys.PREDICTOR, "the oracle must know the future, so only sim can run it");
    }
    if (!point.get(Keys.KEEP_HISTORY)) {
      throw point.wrong(Keys.KEEP_HISTORY, "a live node always keeps it");
    }
    if (!point.find(Keys.PIECES).orElse(true)) {
      throw point.wrong(Keys.PIECES, "a live node always has them");
    }
    for (Key<Long> simulated : List.of(Keys.RADIO_RATE, Keys.CLIENT_BANDWIDTH)) {
      if (point.find(simulated).orElse(0L) > 0) {
        throw point.wrong(simulated, "only sim has it");
      }
    }
    if (point.get(Keys.LINK_LOSS) > 0) {
      notes.accept("live links lose nothing, so links.loss is left out");
    }
  }

  @Override
  public void ask(ScheduledRequest call, Consumer<RequestResult> answered, Runnable failed) {
    long deadlineNanos = timeline.nanos() + giveUpNanos;
    Consumer<Runnable> end =
        task ->
            post(
                () -> {
                  endedInTime += timeline.nanos() <= deadlineNanos ? 1 : 0;
                  task.run();
                });
    asked++;
    caller.send(
        new Request(call.timeNanos(), call.client(), call.document()),
        call.station(),
        call.urgent(),
        call.plan(),
        answer ->
            end.accept(
                () ->
                    answered.accept(
                        new RequestResult(whence(answer), answer.hops(), answer.version()))),
        (fault, detail) ->
            end.accept(fault == Fault.WRONG_BODY ? () -> abort(call, detail) : failed));
  }

  @Override
  public Network.Transfer prepare(
      ScheduledRequest call, Consumer<RequestResult> answered, Runnable failed) {
    return caller.prepare(
        new Request(call.timeNanos(), call.client(), call.document()),
        this::post,
        answer ->
            answered.accept(new RequestResult(whence(answer), answer.hops(), answer.version())),
        (fault, detail) -> {
          if (fault == Fault.WRONG_BODY) {
            abort(call, detail);
          }
          failed.run();
        });
  }

  private static RequestResult.From whence(RequestSender.Answer answer) {
    return switch (answer.request()) {
      case LOCAL -> RequestResult.From.LOCAL;
      case PEER -> RequestResult.From.PEER;
      case ORIGIN ->
          answer.body() == Source.ORIGIN ? RequestResult.From.ORIGIN : RequestResult.From.CONFIRMED;
    };
  }

  private static void abort(ScheduledRequest call, String detail) {
    throw new IllegalStateException("a wrong body for " + call.document().target() + ": " + detail);
  }

  private void post(Runnable task) {
    news.add(new News(clock.nanos(), task));
  }

  @Override
  public void connect(Graph graph) {
    nodes.connect(graph);
  }

  @Override
  public void switchOff(int station) {
    clock.standWhile(() -> nodes.stop(station));
  }

  @Override
  public void switchOn(int station) {
    clock.standWhile(() -> nodes.restart(station));
  }

  @Override
  public MeshCounts counts() {
    return nodes.counts();
  }

  @Override
  public void runUntil(BooleanSupplier done) throws InterruptedException {
    long events = 0;
    long late = 0;
    clock.run();
    while (!done.getAsBoolean()) {
      long aheadNanos = timeline.nextNanos() - clock.nanos();
      News item = news.poll(clock.inRealTime(aheadNanos).toNanos(), TimeUnit.NANOSECONDS);
      if (item != null) {
        timeline.at(item.atNanos(), item.task());
      } else {
        events++;
        late += -aheadNanos > TOLERATED_LAG_NANOS ? 1 : 0;
        timeline.runNext();
      }
    }
    if (late > TOLERATED_LATE_SHARE * events) {
      notes.accept("this machine fell behind the scenario's clock; lower --time-scale");
    }
    if (asked - endedInTime > TOLERATED_LATE_SHARE * asked) {
      // The nodes can be swamped while this thread keeps time.
      notes.accept(
          "nodes left requests unanswered for clients.give-up, which is %s ms of real time; unless sim fails as many, lower --time-scale"
              .formatted(clock.inRealTime(giveUpNanos).toMillis()));
    }
  }

  @Override
  public void close() {
    caller.close();
    nodes.close();
    origin.close();
  }
}
