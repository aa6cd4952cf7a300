package wayside.node.store;

import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.piece.DocumentVersion;
import wayside.core.station.Passing;
import wayside.core.store.Copy;
import wayside.node.rules.Resumption;
import wayside.node.rules.StoredHead;

/**
 * A response that may be given to any client and any peer.
 *
 * @param hops how far it came
 * @param secondary whether it is a spare copy
 */
public record CachedDocument(
    CacheKey key, StoredHead head, Content content, int hops, boolean secondary) {
  /** What a scheme may know of it. A length that is not yet known counts as 0. */
  Copy copy() {
    return new Copy(
        key.id(), Math.max(0, content.length()), head.expiresAtNanos(), hops, secondary);
  }

  /** What the stations that it is sent to are told of this one. */
  public Passing.Source heldBy(NodeId station) {
    return new Passing.Source(station, secondary ? hops : 0);
  }

  /** Whether a transfer that breaks off could be finished by the origin. */
  boolean isResumable() {
    return Resumption.of(head.head(), content.length()).isPresent();
  }

  /** Null if the body could not be joined with pieces from elsewhere. */
  public @Nullable DocumentVersion version() {
    return content instanceof PiecedContent pieced
        ? pieced.version()
        : key.versionOf(head.head(), content.length());
  }

  /** Null unless the body is stored in pieces. */
  public @Nullable DocumentVersion piecedVersion() {
    return content instanceof PiecedContent pieced ? pieced.version() : null;
  }

  CachedDocument with(StoredHead newHead) {
    return new CachedDocument(key, newHead, content, hops, secondary);
  }

  CachedDocument regraded(boolean isSecondary) {
    return new CachedDocument(key, head, content, hops, isSecondary);
  }

  CachedDocument with(Content newContent) {
    return new CachedDocument(key, head, newContent, hops, secondary);
  }
}
