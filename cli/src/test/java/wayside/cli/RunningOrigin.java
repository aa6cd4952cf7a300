package wayside.cli;

import java.net.URI;
import java.util.regex.Pattern;

/** The {@code origin} command. */
final class RunningOrigin extends RunningCommand {
  RunningOrigin(String... options) {
    super("origin", Pattern.compile("serving .* at (http://\\S+)\\R"), options);
  }

  URI url() {
    return URI.create(announcement().group(1));
  }
}
