package wayside.node.store;

import wayside.core.message.NodeId;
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
