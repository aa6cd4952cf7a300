package wayside.node.ahead;

import org.jspecify.annotations.Nullable;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;
import wayside.node.http.Fields;
import wayside.node.http.Url;
import wayside.node.rules.Vary;

/**
 * A client's request for what may be a segment or a download, whose response could be stored.
 *
 * @param extent the bytes that are being sent; null if their number is not known
 * @param position how far the sending has got
 * @param version null unless the document can be had in pieces
 * @param fields those of {@link Locator#FIELDS} that matter to it
 * @param local whether it came from a server that only this machine may reach
 * @param looksLikeMedia by its type or its name
 */
record MediaRequest(
    Url url,
    @Nullable Extent extent,
    long position,
    @Nullable DocumentVersion version,
    Fields fields,
    Vary vary,
    boolean local,
    boolean looksLikeMedia) {

  MediaRequest at(long newPosition) {
    return new MediaRequest(url, extent, newPosition, version, fields, vary, local, looksLikeMedia);
  }

  /** The same for the whole of another document. */
  MediaRequest of(Url other, long sizeBytes) {
    Extent whole = sizeBytes == 0 ? null : new Extent(0, sizeBytes);
    return new MediaRequest(other, whole, 0, null, fields, vary, local, looksLikeMedia);
  }

  boolean beginsAs(MediaRequest other) {
    return url.equals(other.url) && start() == other.start();
  }

  private long start() {
    return extent == null ? 0 : extent.start();
  }

  long sizeBytes() {
    return extent == null ? 0 : extent.length();
  }
}
