package wayside.workload.trace;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One record of a trace file. */
sealed interface TraceRecord {
  /** A request to replay. Its time and client are null if the file does not give them. */
  sealed interface Access extends TraceRecord {
    @Nullable Instant time();

    @Nullable String client();

    /** The object, as {@link TraceTargets#of} writes it. */
    String target();

    long sizeBytes();
  }

  /** A request in a text file. */
  record Named(@Nullable Instant time, @Nullable String client, String target, long sizeBytes)
      implements Access {}

  /**
   * A request in a binary file, whose size takes 32 bits. It becomes text only if a URL is wanted.
   */
  record Numbered(Instant time, long id, long sizeBytes) implements Access {
    @Override
    public @Nullable String client() {
      return null;
    }

    @Override
    public String target() {
      return "/" + Long.toUnsignedString(id);
    }
  }

  /** A record that makes no sense, and why not. */
  record Broken(String cause) implements TraceRecord {}

  /** Why a sound record is not replayed. The names, in lower case, are output keys. */
  enum Skip implements TraceRecord {
    NOT_GET,
    NOT_200,
    NO_SIZE
  }
}
