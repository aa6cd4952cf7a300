package wayside.node.peer;

import java.util.Objects;
import wayside.core.message.Fingerprints;

/**
 * What has changed among the large documents that a node holds, fresh or stale. A document is named
 * by the fingerprint of its URL, whatever its variant.
 *
 * @param whole whether it replaces all that the sender has listed before
 */
public record CopyListing(boolean whole, Fingerprints added, Fingerprints removed) {
  /** The most that one node lists. */
  public static final int MAX_DOCUMENTS = 16_384;

  public CopyListing {
    Objects.requireNonNull(added, "added");
    Objects.requireNonNull(removed, "removed");
  }
}
