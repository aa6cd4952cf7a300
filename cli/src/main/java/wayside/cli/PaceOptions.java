package wayside.cli;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import wayside.load.Pace;

/** A mixin that says how fast requests are sent, and how long an answer is waited for. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class PaceOptions {
  private static final int CLOSED_LOOP_CONNECTIONS = 8;
  private static final int FIXED_RATE_CONNECTIONS = 256;

  @Option(
      names = "--rate",
      paramLabel = "N",
      description =
          "Send N requests a second, and count latency from when each was due. Without it the"
              + " loop is closed: each answer lets the next request go.")
  private @Nullable Double requestsPerSecond;

  @Option(
      names = "--connections",
      paramLabel = "N",
      description = {
        "The most requests under way at once.",
        "  Default: " + CLOSED_LOOP_CONNECTIONS + ", or " + FIXED_RATE_CONNECTIONS + " with --rate"
      })
  private @Nullable Integer connections;

  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      defaultValue = "30s",
      description = "A request fails when its node is silent for this long.")
  private Duration timeout;

  Pace pace() {
    return requestsPerSecond == null
        ? new Pace.ClosedLoop(connectionsOr(CLOSED_LOOP_CONNECTIONS))
        : new Pace.FixedRate(requestsPerSecond, connectionsOr(FIXED_RATE_CONNECTIONS));
  }

  Duration timeout() {
    return timeout;
  }

  private int connectionsOr(int usual) {
    return connections == null ? usual : connections;
  }
}
