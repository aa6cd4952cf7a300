package wayside.core.station;

import java.util.List;
import java.util.Optional;
import wayside.core.message.ClientId;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.message.Upcoming;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;

/**
 * A way for stations to cooperate. Each station has its own instance, which learns of the others
 * only from messages. It is called on one thread, so it needs no locks, and it must never block.
 */
public interface Scheme {
  /** Decides where to look after a local miss. */
  void locate(Miss miss);

  /** Decides whether to store a document that goes through this station. */
  Keep keeps(Passing passing);

  /** A client sent a request of any kind. Nothing waits for this call. */
  default void clientSeen(ClientId client) {}

  /** A client was given a document that stations may share. Nothing waits for this call. */
  default void clientUsed(ClientId client, DocumentId document) {}

  /**
   * What a client of this station will ask for next, in order, beginning after what it has just
   * asked for. The list replaces the client's earlier one, so a seek or a change of quality shows
   * as another list, and an end as an empty one. Nothing waits for this call.
   *
   * <p>A host calls it after {@link #clientSeen}, whenever the client begins on a listed document
   * or its list changes otherwise. Streams that play together, such as sound and picture, make one
   * list in order of need, in which only one of them counts its playing time.
   *
   * @param documents immutable, and at most {@link Upcoming#MAX_LISTED}. The more there are, the
   *     further ahead stations can work: some minutes of playing time are of use.
   */
  default void clientNeeds(ClientId client, List<Upcoming> documents) {}

  /** A copy that other stations may have entered the store, or was renewed there. */
  default void stored(Copy copy) {}

  /** The store no longer has the document. A copy that only goes stale is not reported. */
  default void dropped(DocumentId document) {}

  /** The station's {@link Neighbours} or {@link Routes} may have changed. */
  default void topologyChanged() {}

  /** The sender is a neighbour, or a station further off that used {@link Station#tell}. */
  default void receive(NodeId sender, Message message) {}

  /** What is being done for a client and why, if this station holds it. */
  default Optional<Explanation> explain(ClientId client) {
    return Optional.empty();
  }
}
