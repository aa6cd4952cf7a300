package wayside.cli;

import java.io.PrintWriter;
import java.time.Duration;
import wayside.load.LoadReport;
import wayside.load.Pace;
import wayside.testbed.live.Trial;
import wayside.workload.movement.Movement;
import wayside.workload.traffic.Traffic;
import wayside.workload.traffic.ZipfTraffic;

/**
 * Keeps the demo's clients moving at a gentle pace. Generated traffic goes on from where it ended,
 * since a repeat would find everything cached. What came from a file starts again.
 */
final class DemoCrowd {
  /** What the default workload's 50 clients send in real time. */
  private static final int REQUESTS_PER_SECOND = 25;

  private static final Pace PACE = new Pace.FixedRate(REQUESTS_PER_SECOND, 16);
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final long STOP_MILLIS = 10_000;

  /** A round's first request is due at once, so a tiny workload would otherwise spin. */
  private static final long PAUSE_MILLIS = 1_000 / REQUESTS_PER_SECOND;

  private final Trial trial;
  private final Traffic traffic;
  private final Movement movement;
  private final PrintWriter err;
  private final Thread thread = new Thread(this::roam, "demo-crowd");

  DemoCrowd(Trial trial, Traffic traffic, Movement movement, PrintWriter err) {
    this.trial = trial;
    this.traffic =
        traffic instanceof ZipfTraffic generated ? new EndlessTraffic(generated) : traffic;
    this.movement = movement;
    this.err = err;
  }

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  void stop() {
    thread.interrupt();
    try {
      thread.join(STOP_MILLIS);
    } catch (InterruptedException impatient) {
      Thread.currentThread().interrupt();
    }
  }

  private void roam() {
    try {
      while (true) {
        LoadReport round = trial.replay(traffic, movement, PACE, TIMEOUT, done -> {});
        LoadResults.complaints(round, traffic.catalogue())
            .forEach(complaint -> ErrorReporter.print(complaint, err));
        Thread.sleep(PAUSE_MILLIS);
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException failure) {
      ErrorReporter.print("the clients have stopped: " + failure.getMessage(), err);
    }
  }
}
