package wayside.cli;

import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The {@code node} command. */
final class RunningNode extends RunningCommand {
  static final Pattern READY =
      Pattern.compile("ready: proxy on (\\S+), .* admin on http://([^/]+)/v1/status");

  RunningNode(String... options) {
    super("node", READY, options);
  }

  String proxy() {
    return announcement().group(1);
  }

  /** Runs one of the operator's commands against this node. */
  Outcome command(String... args) {
    Stream<String> admin = Stream.of("--admin", announcement().group(2));
    return Outcome.of(Stream.concat(Stream.of(args), admin).toArray(String[]::new));
  }
}
