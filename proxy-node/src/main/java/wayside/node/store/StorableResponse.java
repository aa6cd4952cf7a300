package wayside.node.store;

import wayside.core.store.Copy;
import wayside.node.http.Body;
import wayside.node.rules.StoredHead;

/** A response that the rules allow to be stored, and whose body has yet to be read. */
public record StorableResponse(CacheKey key, StoredHead head, Body body, int hops) {
  /** What a scheme may know of it. A length that is not yet known counts as 0. */
  public Copy copy() {
    return new Copy(key.id(), Math.max(0, body.length()), head.expiresAtNanos(), hops);
  }
}
