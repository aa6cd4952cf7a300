package wayside.testbed.sim;

import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.station.Passing;
import wayside.core.store.Copy;
import wayside.core.store.Entry;
import wayside.workload.catalogue.Document;

/**
 * A document on its way.
 *
 * @param meshHops that it has crossed so far
 * @param source null if it comes from the origin
 * @param confirmation whether it only confirms the requester's stale copy, and so has no body
 */
record SimResponse(
    Document document,
    long version,
    long expiresAtNanos,
    int meshHops,
    Passing.@Nullable Source source,
    boolean confirmation) {
  /** A copy that a station hands out of its store. */
  static SimResponse outOf(NodeId holder, Entry<SimStore.Held> entry) {
    Copy copy = entry.copy();
    Passing.Source source = new Passing.Source(holder, copy.secondary() ? copy.hops() : 0);
    return new SimResponse(
        entry.value().document, entry.value().version, copy.expiresAtNanos(), 0, source, false);
  }

  SimResponse oneHopOn() {
    return new SimResponse(document, version, expiresAtNanos, meshHops + 1, source, confirmation);
  }

  /** The same document, handed out by a station that has just fetched it. */
  SimResponse from(NodeId holder) {
    return new SimResponse(
        document, version, expiresAtNanos, 0, new Passing.Source(holder, 0), false);
  }

  long bodyBytes() {
    return confirmation ? 0 : document.sizeBytes();
  }

  /** For a station further on, which has no stale copy of its own to use. */
  SimResponse withBody() {
    return new SimResponse(document, version, expiresAtNanos, meshHops, source, false);
  }
}
