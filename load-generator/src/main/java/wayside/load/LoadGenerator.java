package wayside.load;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.Promise;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import wayside.workload.movement.Movement;
import wayside.workload.movement.Roaming;
import wayside.workload.traffic.Requests;
import wayside.workload.traffic.Traffic;

/** Replays traffic through running nodes. A run lives on one thread, and so takes no locks. */
public final class LoadGenerator {
  private static final long TICK_MILLIS = 50;

  private final LoadSettings settings;
  private final Traffic traffic;
  private final Roaming roaming;
  private final LongConsumer progress;
  private final EventLoop loop;
  private final Client client;
  private final LoadTally tally;
  private final Promise<LoadReport> result;
  private @Nullable Schedule schedule;
  private long startNanos;
  private int underWay;
  private long finished;
  private boolean sending;
  private boolean alarmSet;

  private LoadGenerator(
      LoadSettings settings,
      Traffic traffic,
      Movement movement,
      LongConsumer progress,
      EventLoop loop) {
    this.settings = settings;
    this.traffic = traffic;
    this.roaming = new Roaming(settings.stations(), movement);
    this.progress = progress;
    this.loop = loop;
    RequestWriter writer =
        new RequestWriter(settings.nodes(), settings.origin(), traffic::clientName);
    this.client =
        new Client(
            settings.nodes(), settings.timeout(), settings.downloads(), writer, loop, this::ended);
    this.tally = new LoadTally(settings.nodes());
    this.result = loop.newPromise();
  }

  /**
   * Sends every request and waits for the answers. A request that fails is counted in the report.
   *
   * @param progress hears the number of finished requests, now and then and at the end
   * @throws UncheckedIOException if a node cannot be reached at the start
   */
  public static LoadReport run(
      LoadSettings settings, Traffic traffic, Movement movement, LongConsumer progress)
      throws InterruptedException {
    try (Requests requests = traffic.open()) {
      EventLoopGroup thread =
          new MultiThreadIoEventLoopGroup(
              1, new DefaultThreadFactory("load", true), NioIoHandler.newFactory());
      try {
        return new LoadGenerator(settings, traffic, movement, progress, thread.next())
            .replay(requests);
      } finally {
        thread.shutdownGracefully(0, 5, SECONDS).awaitUninterruptibly();
      }
    }
  }

  private LoadReport replay(Requests requests) throws InterruptedException {
    try {
      client.reachAll();
      loop.execute(() -> guarded(() -> start(requests)));
      return result.sync().getNow();
    } finally {
      result.cancel(false);
    }
  }

  private void start(Requests requests) {
    startNanos = System.nanoTime();
    schedule =
        settings.pace() instanceof Pace.FixedRate rate
            ? new FixedRateSchedule(requests, roaming, rate.requestsPerSecond(), startNanos)
            : new ClosedLoopSchedule(requests, roaming, settings.pace().connections());
    tick();
    sendWhatIsReady();
  }

  private void tick() {
    client.failSilentCalls();
    progress.accept(finished);
    later(MILLISECONDS.toNanos(TICK_MILLIS), this::tick);
  }

  private void ended(PendingRequest call, RequestOutcome outcome) {
    guarded(
        () -> {
          tally.add(call, outcome, System.nanoTime());
          underWay--;
          finished++;
          schedule().finished(call);
          sendWhatIsReady();
        });
  }

  private void sendWhatIsReady() {
    // A call that fails at once comes back here from within the loop below.
    if (sending) {
      return;
    }
    sending = true;
    while (underWay < settings.pace().connections()) {
      PendingRequest call = schedule().poll(System.nanoTime());
      if (call == null) {
        waitOrFinish();
        break;
      }
      underWay++;
      client.send(call);
    }
    sending = false;
  }

  private void waitOrFinish() {
    long waitNanos = schedule().nanosUntilDue(System.nanoTime());
    if (waitNanos == Long.MAX_VALUE) {
      if (underWay == 0) {
        Duration elapsed = Duration.ofNanos(System.nanoTime() - startNanos);
        progress.accept(finished);
        result.trySuccess(
            tally.report(traffic.skipped(), roaming.changes(), client.retries(), elapsed));
      }
    } else if (!alarmSet) {
      alarmSet = true;
      later(
          waitNanos,
          () -> {
            alarmSet = false;
            sendWhatIsReady();
          });
    }
  }

  private Schedule schedule() {
    return Objects.requireNonNull(schedule, "The run has not started");
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A guarded step reports through the result.
  private void later(long nanos, Runnable step) {
    loop.schedule(() -> guarded(step), nanos, NANOSECONDS);
  }

  /** Netty would only log what a step throws, and the run would never end. */
  private void guarded(Runnable step) {
    try {
      if (!result.isDone()) {
        step.run();
      }
    } catch (RuntimeException | Error failure) {
      result.tryFailure(failure);
    }
  }
}
