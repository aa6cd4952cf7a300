package wayside.node.station;

import wayside.node.rules.Vary;
import wayside.node.store.StorableResponse;
import wayside.node.uplink.MeshPath;

/** What a neighbour sent when it was asked for a document, once this node has checked it. */
public sealed interface PeerResult {
  /**
   * A copy of the document, judged by this node's own rules. It is stale only if that was allowed.
   * Its body must be read or discarded.
   */
  record PeerCopy(StorableResponse storable, MeshPath path) implements PeerResult {}

  /** The URL's responses vary, so the request must name a variant. */
  record Varies(Vary vary) implements PeerResult {}

  default void discard() {
    if (this instanceof PeerCopy copy) {
      copy.storable().body().discard();
    }
  }
}
