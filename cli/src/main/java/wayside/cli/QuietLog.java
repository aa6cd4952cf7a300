package wayside.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Hides the news that an operator wants of one node, while a command starts and stops many. */
final class QuietLog implements AutoCloseable {
  private final Logger nodes = (Logger) LoggerFactory.getLogger("wayside.node");
  private final @Nullable Level before = nodes.getLevel();

  QuietLog() {
    if (Level.INFO.equals(nodes.getEffectiveLevel())) {
      nodes.setLevel(Level.WARN);
    }
  }

  @Override
  public void close() {
    nodes.setLevel(before);
  }
}
