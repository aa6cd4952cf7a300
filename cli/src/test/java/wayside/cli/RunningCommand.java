package wayside.cli;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.CompletableFuture;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A server's command, on a free port and a thread of its own. */
class RunningCommand implements AutoCloseable {
  private static final int PATIENCE_SECONDS = 110;

  private final CompletableFuture<MatchResult> announced = new CompletableFuture<>();
  private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
  private final Thread thread;

  RunningCommand(String name, Pattern announcement, String... options) {
    this(
        announcement,
        Stream.concat(Stream.of(name, "--port", "0"), Stream.of(options)).toArray(String[]::new));
  }

  /** For a command that has no {@code --port}. */
  RunningCommand(Pattern announcement, String... args) {
    thread = new Thread(() -> run(args, announcement));
    thread.start();
  }

  MatchResult announcement() {
    return announced.orTimeout(PATIENCE_SECONDS, SECONDS).join();
  }

  /** Waits for the start first, since an interrupt would disturb it. */
  Outcome stop() {
    announced.orTimeout(PATIENCE_SECONDS, SECONDS).exceptionally(ended -> null).join();
    thread.interrupt();
    return outcome.orTimeout(PATIENCE_SECONDS, SECONDS).join();
  }

  @Override
  public void close() {
    stop();
  }

  private void run(String[] args, Pattern announcement) {
    StringWriter out = new StringWriter();
    StringWriter err =
        new StringWriter() {
          @Override
          public void flush() {
            announcement.matcher(toString()).results().findFirst().ifPresent(announced::complete);
          }
        };
    int status = Wayside.run(args, new PrintWriter(out, true), new PrintWriter(err, true));
    announced.completeExceptionally(new AssertionError("It did not start: " + err));
    outcome.complete(new Outcome(status, out.toString(), err.toString()));
  }
}
