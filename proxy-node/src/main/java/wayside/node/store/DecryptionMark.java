package wayside.node.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file that says that a data directory has served clients over TLS. Copies outlast the flags that
 * a node was started with, so {@link Sharing} cannot go by those alone.
 */
public final class DecryptionMark {
  private static final Logger LOG = LoggerFactory.getLogger(DecryptionMark.class);
  private static final String TEXT = "The https copies here are kept from open peers.\n";

  private final Path file;

  public DecryptionMark(Path directory) {
    this.file = directory.resolve("site-ca-used");
  }

  public boolean exists() {
    return Files.exists(file);
  }

  /**
   * Marks the directory. On an open mesh, the https copies from before may be any peer's, so they
   * are dropped. The file stays empty until they have gone.
   */
  public void set(Tiers tiers, boolean keyed) {
    try {
      if (exists() && Files.size(file) > 0) {
        return;
      }
      Files.writeString(file, keyed ? TEXT : "");
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + file + ": " + e.getMessage(), e);
    }
    if (!keyed) {
      tiers.purge(new Purge.Prefix("https://"), 0).subscribe(count -> finish(), this::warn);
    }
  }

  private void finish() {
    try {
      Files.writeString(file, TEXT);
    } catch (IOException e) {
      warn(e);
    }
  }

  private void warn(Throwable failure) {
    LOG.warn("The https copies will be dropped again at the next start: {}", failure.getMessage());
  }
}
