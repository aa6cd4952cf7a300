package wayside.testbed.sim;

import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.station.Passing;
import wayside.core.store.Copy;
import wayside.core.store.Entry;
import wayside.testbed.play.RequestResult;
import wayside.workload.catalogue.Document;

/**
 * A document on its way.
 *
 * @param meshHops that it has crossed so far
 * @param source null if it comes from the origin
 * @param confirmation whether it only confirms the requester's stale copy, and so has no body
 * @param body null unless this is only a head, whose bytes follow in pieces
 * @param sender the station at which those are read; null for the origin
 */
record SimResponse(
    Document document,
    long version,
    long expiresAtNanos,
    int meshHops,
    Passing.@Nullable Source source,
    boolean confirmation,
    SimBody.@Nullable Source body,
    @Nullable NodeId sender) {
  /** A reply that has a head's size, and carries no document. */
  static final SimResponse NO_DOCUMENT = fromOrigin(new Document("/", 0), 0, 0, false);

  static SimResponse fromOrigin(
      Document document, long version, long expiresAtNanos, boolean confirmation) {
    return new SimResponse(document, version, expiresAtNanos, 0, null, confirmation, null, null);
  }

  /** A copy that a station hands out of its store. */
  static SimResponse outOf(NodeId holder, Entry<SimStore.Held> entry) {
    Copy copy = entry.copy();
    Passing.Source source = new Passing.Source(holder, copy.secondary() ? copy.hops() : 0);
    return new SimResponse(
        entry.value().document,
        entry.value().version,
        copy.expiresAtNanos(),
        0,
        source,
        false,
        null,
        null);
  }

  /** The one for which a station had to go further; the first if neither. */
  static @Nullable SimResponse further(@Nullable SimResponse first, @Nullable SimResponse second) {
    return first == null || (second != null && second.whence().compareTo(first.whence()) > 0)
        ? second
        : first;
  }

  RequestResult.From whence() {
    if (source == null) {
      return confirmation ? RequestResult.From.CONFIRMED : RequestResult.From.ORIGIN;
    }
    return meshHops == 0 ? RequestResult.From.LOCAL : RequestResult.From.PEER;
  }

  SimResponse oneHopOn() {
    return new SimResponse(
        document, version, expiresAtNanos, meshHops + 1, source, confirmation, body, sender);
  }

  /** The same document, handed out by a station that has just fetched it. */
  SimResponse from(NodeId holder) {
    return new SimResponse(
        document, version, expiresAtNanos, 0, new Passing.Source(holder, 0), false, body, sender);
  }

  /** The bytes that travel with the head. */
  long bodyBytes() {
    return confirmation || body != null ? 0 : document.sizeBytes();
  }

  /** For a station further on, which has no stale copy of its own to use. */
  SimResponse withBody() {
    return new SimResponse(
        document, version, expiresAtNanos, meshHops, source, false, body, sender);
  }

  SimResponse withPieces(SimBody.@Nullable Source pieces, @Nullable NodeId readAt) {
    return new SimResponse(
        document, version, expiresAtNanos, meshHops, source, confirmation, pieces, readAt);
  }
}
