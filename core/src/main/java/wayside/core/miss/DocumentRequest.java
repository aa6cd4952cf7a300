package wayside.core.miss;

import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.core.message.Bounds;
import wayside.core.message.NodeId;
import wayside.core.store.DocumentId;

/**
 * A request for a document by its id, as a station gets it.
 *
 * @param trail the stations that it came through, the requester first; empty if it began here
 * @param boundFor the station that it was sent to; null for whichever station has it now
 * @param mustBeAnswered false if the sender is only trying, so that the origin is never asked
 */
public record DocumentRequest(
    DocumentId id,
    List<NodeId> trail,
    @Nullable NodeId boundFor,
    boolean mustBeAnswered,
    boolean urgent) {
  public DocumentRequest {
    if (trail.size() > Bounds.MAX_HOPS) {
      throw new IllegalArgumentException("a trail has at most " + Bounds.MAX_HOPS + " stations");
    }
  }

  /** The request with which one station copies a document from another, for no client. */
  public static DocumentRequest toCopy(DocumentId id, NodeId copier, NodeId holder) {
    return new DocumentRequest(id, List.of(copier), holder, false, false);
  }

  /** This request as the next station gets it. */
  DocumentRequest sentOn(NodeId sender, NodeId target, boolean targetMustAnswer) {
    return new DocumentRequest(id, Trail.of(trail, sender), target, targetMustAnswer, urgent);
  }

  DocumentRequest withId(DocumentId other) {
    return new DocumentRequest(other, trail, boundFor, mustBeAnswered, urgent);
  }
}
