package wayside.core.piece;

import java.util.Objects;
import wayside.core.store.DocumentId;

/**
 * One version of a document. Only pieces of equal versions may be joined.
 *
 * @param resource what all the variants of the document's URL share, and a purge names
 * @param validator a hash of all that tells this version from the document's others
 */
public record DocumentVersion(
    DocumentId resource, DocumentId document, DocumentId validator, long length) {
  /** Far beyond any file, and far from overflow. */
  public static final long MAX_LENGTH = 1L << 50;

  public DocumentVersion {
    Objects.requireNonNull(resource, "resource");
    Objects.requireNonNull(document, "document");
    Objects.requireNonNull(validator, "validator");
    if (length < 1 || length > MAX_LENGTH) {
      throw new IllegalArgumentException("a version cannot be " + length + " bytes long");
    }
  }

  /** The id under which a store keeps the piece that starts at the offset. */
  public DocumentId pieceId(long start) {
    return DocumentId.of(document + " " + validator + " " + length + " " + start);
  }
}
