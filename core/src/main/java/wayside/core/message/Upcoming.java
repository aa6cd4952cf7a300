package wayside.core.message;

import java.util.Objects;
import wayside.core.store.DocumentId;

/**
 * A document that a client has not asked for yet, and is expected to: a segment of its video, or a
 * piece of its download.
 *
 * @param document the id under which a store would keep it, which for a piece is the piece's own
 * @param locator all that a host needs to fetch it for that client, such as the URL, a range and
 *     the client's rights. Schemes never read it. It travels to other stations, so it holds no
 *     credential, and a host checks one that it is given as it would any input from a peer.
 * @param sizeBytes the host's best guess, or 0 if it has none
 * @param playNanos how long it plays; 0 if the client takes it as fast as it can
 */
public record Upcoming(DocumentId document, String locator, long sizeBytes, long playNanos) {
  /** The most documents in one client's list. */
  public static final int MAX_LISTED = 128;

  public static final int MAX_LOCATOR_LENGTH = 2_048;
  public static final long MAX_SIZE_BYTES = 1L << 30;
  public static final long MAX_PLAY_NANOS = 3_600_000_000_000L;

  public Upcoming {
    Objects.requireNonNull(document, "document");
    Bounds.check("the length of a locator", locator.length(), MAX_LOCATOR_LENGTH);
    Bounds.check("size", sizeBytes, MAX_SIZE_BYTES);
    Bounds.check("playing time", playNanos, MAX_PLAY_NANOS);
  }
}
