package wayside.node.peer;

import org.jspecify.annotations.Nullable;
import wayside.core.message.Bounds;
import wayside.core.store.DocumentId;

/**
 * A purge on its way through the mesh. It names either a resource or a prefix.
 *
 * @param id the same on every hop, so that a node acts on it once
 * @param ageNanos since it was ordered
 */
public record PurgeNotice(
    long id,
    @Nullable DocumentId resource,
    @Nullable String prefix,
    long ageNanos,
    @Nullable Only only) {
  /** The one response of a resource that is to go. Older nodes purge the whole resource. */
  public record Only(DocumentId document, DocumentId fingerprint) {
    public Only {
      if (document == null || fingerprint == null) {
        throw new IllegalArgumentException("only needs a document and a fingerprint");
      }
    }
  }

  public static final int MAX_PREFIX_LENGTH = 1_024;

  public PurgeNotice {
    if ((resource == null) == (prefix == null)) {
      throw new IllegalArgumentException("a purge names either a resource or a prefix");
    }
    if (prefix != null && prefix.length() > MAX_PREFIX_LENGTH) {
      throw new IllegalArgumentException("a prefix has at most 1024 characters");
    }
    if (ageNanos < 0 || ageNanos > Bounds.MAX_MAGNITUDE) {
      throw new IllegalArgumentException("a purge's age is out of range");
    }
  }
}
