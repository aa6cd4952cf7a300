package wayside.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import wayside.testbed.text.Units;
import wayside.workload.movement.Position;

class WaysideTest {
  private static final List<Row> ROWS =
      List.of(
          new Row().with("scheme", "simple").with("requests", 7).with("ratio", 1 / 3.0, 3),
          new Row().with("scheme", "a\"b").with("requests", 18004).with("ratio", Double.NaN, 3));

  private final StringWriter text = new StringWriter();
  private final PrintWriter writer = new PrintWriter(text);

  @Test
  void everyCommandHasHelp() {
    assertThat(Outcome.of("--help").out()).startsWith("Usage: wayside");
    assertThat(Outcome.of("--version").out()).startsWith("wayside ");
    for (Class<?> command : Wayside.COMMANDS) {
      String name = command.getAnnotation(Command.class).name();
      Outcome help = Outcome.of(name, "--help");
      assertThat(help.out()).startsWith("Usage: wayside " + name);
      assertThat(help.status()).isZero();
    }
  }

  @Test
  void wrongUsageIsOneLine() {
    Outcome.of().assertOneLine(2, "name a command");
    Outcome.of("--bogus").assertOneLine(2, "--bogus", "wayside --help");
    Outcome.of("two\nlines").assertOneLine(2, "Unknown command", "two lines");
    Outcome.of("nod").assertOneLine(2, "'nod'; did you mean node?");
    Outcome.of("load", "--requests=1e6").assertOneLine(2, "'1e6' is not a whole number");
    Outcome.of("load", "--zipf=steep").assertOneLine(2, "'steep' is not a number");
    failing(null, "--cache", "lots").assertOneLine(2, "--cache", "'lots' is not a size");
    failing(null, "--wait", "5").assertOneLine(2, "--wait", "'5' is not a duration");
  }

  @Test
  void aFailureIsOneLineThatNamesItsCause() {
    failing(new UncheckedIOException(new NoSuchFileException("a.log")))
        .assertOneLine(2, "a.log: no such file");
    failing(new AccessDeniedException("a.log")).assertOneLine(2, "a.log: permission denied");
    failing(new IllegalStateException("bean", new BindException("port 80 is in use")))
        .assertOneLine(1, "port 80 is in use");
    failing(new IllegalArgumentException("too many")).assertOneLine(2, "too many");
  }

  @Test
  void readsUnits() {
    assertThat(Units.bytes("512")).isEqualTo(512);
    assertThat(Units.bytes("64 KiB")).isEqualTo(65_536);
    assertThat(Units.bytes("2.5gb")).isEqualTo(5L << 29);
    assertThat(Units.duration("500ms")).hasMillis(500);
    assertThat(Units.duration("1.5m")).hasSeconds(90);
    assertThat(Units.position("-50, 86.6")).isEqualTo(new Position(-50, 86.6));
    for (String bad : List.of("", "-1", "1,5MB", "3XB", "99999999999TB")) {
      assertThatIllegalArgumentException().isThrownBy(() -> Units.bytes(bad));
    }
    assertThatIllegalArgumentException().isThrownBy(() -> Units.position("1,NaN"));
  }

  @Test
  void printsAnAlignedTable() {
    new Output().print(ROWS, writer);
    assertThat(text.toString().lines())
        .containsExactly(
            "scheme  requests  ratio", "simple         7  0.333", "a\"b        18004      -");
  }

  @Test
  void printsJson() {
    CommandLine.populateCommand(new Output(), "--json").printSideways(ROWS, writer);
    assertThat(text.toString())
        .isEqualToIgnoringWhitespace(
            """
            [{"scheme":"simple","requests":7,"ratio":0.333},
             {"scheme":"a\\"b","requests":18004,"ratio":null}]""");
  }

  @Test
  void progressInALogIsALineEveryTenSeconds() {
    AtomicLong nanos = new AtomicLong();
    try (Progress progress = new Progress.Lines("load", 25, writer, nanos::get)) {
      for (int second = 1; second <= 25; second++) {
        nanos.set(Duration.ofSeconds(second).toNanos());
        progress.update(second);
      }
    }
    assertThat(text.toString().lines()).containsExactly("load: 10 of 25", "load: 20 of 25");
  }

  private static Outcome failing(Exception failure, String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    CommandLine command = new CommandLine(new Failing(failure));
    int status = Wayside.run(command, args, new PrintWriter(out), new PrintWriter(err));
    return new Outcome(status, out.toString(), err.toString());
  }

  @Command(name = "failing")
  static final class Failing implements Callable<Integer> {
    @Option(names = "--cache", converter = SizeConverter.class)
    long cacheBytes;

    @Option(names = "--wait")
    Duration wait;

    private final Exception failure;

    Failing(Exception failure) {
      this.failure = failure;
    }

    @Override
    public Integer call() throws Exception {
      throw failure;
    }
  }
}
