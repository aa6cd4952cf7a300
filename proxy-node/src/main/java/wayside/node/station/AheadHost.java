package wayside.node.station;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import wayside.core.message.ClientId;
import wayside.core.message.NodeId;
import wayside.core.message.Upcoming;
import wayside.core.piece.Extent;
import wayside.core.station.Fetched;
import wayside.core.station.Transport;
import wayside.core.store.DocumentId;

/**
 * Carries out the calls of {@link Transport} that are about upcoming documents, from any thread.
 */
public interface AheadHost {
  Runnable fetchAhead(Upcoming document, @Nullable NodeId from, Consumer<Fetched> done);

  boolean isUplinkAwaited();

  void clientBrought(ClientId client, List<Upcoming> documents);

  /** A peer asks for a document, or a range of it, and its client may be waiting. */
  void wanted(DocumentId document, @Nullable Extent range);
}
