package wayside.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.LongSupplier;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/**
 * Shows how far a job is. A terminal gets a bar, which is wiped at the end. A file or a pipe gets a
 * plain line every ten seconds, and so nothing from a short job.
 */
interface Progress extends AutoCloseable {
  /** May be called often, and from any thread. */
  void update(long done);

  @Override
  void close();

  static Progress start(String task, long total, PrintWriter err) {
    // The launcher sets this, because Java cannot tell where standard error leads.
    return Boolean.getBoolean("wayside.terminal")
        ? new Bar(task, total, err)
        : new Lines(task, total, err, System::nanoTime);
  }

  /** A bar that is redrawn in place. */
  final class Bar implements Progress {
    private static final int COLUMNS = 79;

    private final PrintWriter err;
    private final ProgressBar bar;
    private boolean closed;

    Bar(String task, long total, PrintWriter err) {
      this.err = err;
      this.bar =
          new ProgressBarBuilder()
              .setTaskName(task)
              .setInitialMax(total)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, COLUMNS))
              .build();
    }

    @Override
    public void update(long done) {
      bar.stepTo(done);
    }

    @Override
    public void close() {
      synchronized (this) {
        draw(" ".repeat(COLUMNS));
        closed = true;
      }
      bar.close();
    }

    private synchronized void draw(String line) {
      if (!closed) {
        err.print(line + "\r");
        err.flush();
      }
    }
  }

  /** Occasional lines, for a log. */
  final class Lines implements Progress {
    private static final long INTERVAL_NANOS = Duration.ofSeconds(10).toNanos();

    private final String task;
    private final long total;
    private final PrintWriter err;
    private final LongSupplier nanos;
    private long printedAt;

    Lines(String task, long total, PrintWriter err, LongSupplier nanos) {
      this.task = task;
      this.total = total;
      this.err = err;
      this.nanos = nanos;
      this.printedAt = nanos.getAsLong();
    }

    @Override
    public synchronized void update(long done) {
      long now = nanos.getAsLong();
      if (now - printedAt >= INTERVAL_NANOS) {
        printedAt = now;
        err.println(task + ": " + done + " of " + total);
      }
    }

    @Override
    public void close() {}
  }
}
