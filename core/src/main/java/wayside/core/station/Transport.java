package wayside.core.station;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import wayside.core.message.ClientId;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.message.Offer;
import wayside.core.message.Upcoming;
import wayside.core.store.DocumentId;

/** The links to the neighbours. No call waits, and none calls back before it has returned. */
public interface Transport {
  void send(NodeId neighbour, Message message);

  /**
   * How long to wait for a reply through a neighbour: longer than usual over a link that has proved
   * slow, and 0 for a neighbour that has fallen silent.
   */
  default long patienceNanos(NodeId neighbour, long usualNanos) {
    return usualNanos;
  }

  /**
   * Copies an offered document into the store through a neighbour, never from the origin.
   *
   * @param done runs once, whether or not the copy was made
   */
  void copy(NodeId neighbour, Offer.Item offered, Runnable done);

  /** Has the origin renew a stale copy that is held here, with no client waiting for it. */
  void refresh(DocumentId document);

  /** Makes a copy that is held here a {@linkplain Keep#SECONDARY spare} one, or an ordinary one. */
  void regrade(DocumentId document, boolean secondary);

  /** Whether a document that one of this station's clients waits for is crossing this link. */
  boolean carriesClientTraffic(NodeId neighbour);

  /**
   * Fetches an upcoming document into the store, with no client waiting for it.
   *
   * <p>The host makes only a plain GET that the client could have made, and keeps only what may be
   * shared. It does not ask {@link Scheme#locate} or {@link Scheme#keeps}. The fetch gives way: it
   * pauses, or else fails, while a client waits for the same uplink. A client that asks for this
   * very document joins the fetch, which is then the client's and can no longer be cancelled.
   *
   * @param from the neighbour whose copy to take, which never causes a request to the origin; null
   *     for the origin. Pieces that a station nearby has may then still come from there.
   * @param done runs once, also after a failure or a cancellation
   * @return cancels the fetch, and does nothing once that has ended
   */
  default Runnable fetchAhead(Upcoming document, @Nullable NodeId from, Consumer<Fetched> done) {
    throw new UnsupportedOperationException("this host cannot fetch ahead");
  }

  /** Whether this host has {@link #fetchAhead}. */
  default boolean fetchesAhead() {
    return false;
  }

  /**
   * Whether some client, of this station or another, waits for bytes from this station's uplink.
   */
  default boolean isUplinkAwaited() {
    return false;
  }

  /**
   * A client has arrived with these upcoming documents, as the station that it left listed them.
   * This host may never see the playlist that they came from, so it takes up from their locators,
   * and goes on to call {@link Scheme#clientNeeds}. Until it does, the scheme keeps this list, and
   * shortens it at each {@link Scheme#clientUsed}.
   */
  default void clientBrought(ClientId client, List<Upcoming> documents) {}
}
