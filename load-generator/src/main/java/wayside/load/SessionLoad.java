package wayside.load;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.DefaultEventLoop;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.Promise;
import java.time.Duration;
import java.util.Map;
import java.util.function.LongConsumer;
import wayside.workload.catalogue.Document;
import wayside.workload.session.Network;
import wayside.workload.session.SessionTally;
import wayside.workload.session.Sessions;
import wayside.workload.traffic.Request;

/** Plays viewers or downloaders through running nodes, in real time. */
public final class SessionLoad {
  private static final long TICK_MILLIS = 50;

  /** A request that its client hung up on is not among the requests. */
  public record Report(LoadReport requests, SessionTally sessions) {}

  private final RequestSender sender;
  private final EventLoop thread;
  private final LoadTally tally;
  private final Promise<Report> result;
  private final long startNanos = System.nanoTime();

  private SessionLoad(LoadSettings settings, RequestSender sender, EventLoop thread) {
    this.sender = sender;
    this.thread = thread;
    tally = new LoadTally(settings.nodes());
    result = thread.newPromise();
  }

  /**
   * Returns when the last client has left. The settings' pace and download plan play no part.
   *
   * @param progress hears how many seconds have passed
   * @throws java.io.UncheckedIOException if a node cannot be reached at the start
   */
  public static Report run(LoadSettings settings, Sessions sessions, LongConsumer progress)
      throws InterruptedException {
    EventLoop thread = new DefaultEventLoop(new DefaultThreadFactory("sessions", true));
    try (RequestSender sender = new RequestSender(settings, client -> "c" + client)) {
      sender.reachAll();
      return new SessionLoad(settings, sender, thread).play(sessions, progress);
    } finally {
      thread.shutdownGracefully(0, 5, SECONDS).awaitUninterruptibly();
    }
  }

  private Report play(Sessions sessions, LongConsumer progress) throws InterruptedException {
    try {
      later(0, () -> watch(sessions, sessions.start(new Nodes(), 0), progress));
      return result.sync().getNow();
    } finally {
      result.cancel(false);
    }
  }

  private void watch(Sessions sessions, SessionTally played, LongConsumer progress) {
    Duration elapsed = Duration.ofNanos(System.nanoTime() - startNanos);
    progress.accept(elapsed.toSeconds());
    if (played.isOver()) {
      long changes = played.passes() - sessions.trips().size();
      result.trySuccess(
          new Report(tally.report(Map.of(), changes, sender.retries(), elapsed), played));
    } else {
      later(MILLISECONDS.toNanos(TICK_MILLIS), () -> watch(sessions, played, progress));
    }
  }

  /** Netty would only log what a task throws, and the run would never end. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private void later(long nanos, Runnable task) {
    Runnable guarded =
        () -> {
          try {
            if (!result.isDone()) {
              task.run();
            }
          } catch (RuntimeException | Error failure) {
            result.tryFailure(failure);
          }
        };
    thread.schedule(guarded, nanos, NANOSECONDS);
  }

  private final class Nodes implements Network {
    @Override
    public long nanos() {
      return System.nanoTime() - startNanos;
    }

    @Override
    public void after(long delayNanos, Runnable task) {
      later(delayNanos, task);
    }

    @Override
    public Transfer get(
        int client, int station, Document document, Runnable done, Runnable failed) {
      Transfer transfer =
          sender.prepare(
              new Request(nanos(), client, document),
              task -> later(0, task),
              (call, outcome) -> {
                tally.add(call, outcome, System.nanoTime());
                (outcome instanceof RequestOutcome.Verified ? done : failed).run();
              });
      transfer.resumeAt(station);
      return transfer;
    }
  }
}
