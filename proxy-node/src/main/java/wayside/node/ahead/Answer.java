package wayside.node.ahead;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Response;
import wayside.node.store.CachedDocument;

/**
 * The cache's answer to a request of the node's own. Its body must be read or discarded.
 *
 * @param document null if the response may not be stored
 * @param wasHere whether nobody had to be asked for it
 * @param fetchedPieceBytes how many of the bytes read so far had to be fetched, if it is in pieces
 */
public record Answer(
    Response response,
    @Nullable CachedDocument document,
    boolean wasHere,
    LongSupplier fetchedPieceBytes) {}
