package wayside.node.ahead;

import wayside.node.http.Url;

/**
 * Which URLs may be exchanged with this node's peers. A scheme may send a locator to any of them,
 * also to one that appears later, so this goes by who could be a peer, and not by who is.
 *
 * @param keyed whether every peer has shown the mesh's key
 * @param onOneMachine whether the peer port is on loopback
 */
public record MeshTrust(boolean keyed, boolean onOneMachine) {
  /** For a URL in a locator, whether it is this node's or a peer's. */
  boolean admits(Url url) {
    return keyed || !url.isConfidential();
  }

  /**
   * A query may hold a client's token.
   *
   * @param published whether the URL stands in a playlist that anyone can have
   */
  boolean mayTell(Url url, boolean published) {
    return admits(url) && (keyed || published || !url.target().contains("?"));
  }
}
