package wayside.core.piece;

import wayside.core.store.DocumentId;

/**
 * Some bytes of one version, which a store and its policy treat as a document of their own.
 *
 * <p>A transfer is cut at every multiple of {@link #BYTES}. Its first and last pieces hold just
 * what was fetched, so that a small range or a broken transfer costs no more than its own bytes.
 */
public record Piece(DocumentVersion version, Extent extent) {
  public static final int BYTES = 1 << 20;

  /** A response that is whole and no longer than this is stored whole. */
  public static final long LARGEST_WHOLE_BYTES = 2L * BYTES;

  /**
   * Each piece runs this far into the next, and a reader compares the two. That exposes an origin
   * that changes a file and keeps its validator, or sends other bytes than it says.
   */
  public static final int OVERLAP_BYTES = 16;

  /** Less than this is not worth a piece, or a request, of its own. */
  public static final int SMALL_BYTES = 16 * 1024;

  static final int MAX_BYTES = BYTES + SMALL_BYTES + OVERLAP_BYTES;

  public Piece {
    if (extent.end() > version.length() || extent.length() > MAX_BYTES) {
      throw new IllegalArgumentException(extent + " is no piece of " + version.length() + " bytes");
    }
  }

  /** The first piece of a transfer of these bytes. */
  public static Piece firstOf(DocumentVersion version, Extent transfer) {
    long cut = ((transfer.start() + SMALL_BYTES) / BYTES + 1) * BYTES;
    return new Piece(
        version, new Extent(transfer.start(), Math.min(cut + OVERLAP_BYTES, transfer.end())));
  }

  public DocumentId id() {
    return version.pieceId(extent.start());
  }

  /** What is left of this piece if only so many of its bytes came. */
  public Piece withLength(long bytes) {
    return new Piece(version, new Extent(extent.start(), extent.start() + bytes));
  }
}
