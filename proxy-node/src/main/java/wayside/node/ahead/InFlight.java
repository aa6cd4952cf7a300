package wayside.node.ahead;

import java.net.InetAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import wayside.core.piece.Extent;
import wayside.core.piece.Piece;
import wayside.core.store.DocumentId;
import wayside.node.recipe.Recipes;
import wayside.node.store.CacheKey;
import wayside.node.uplink.Caller;
import wayside.node.uplink.LowPriority;

/** The node's own fetches that are under way, so that one which a client wants stops giving way. */
final class InFlight {
  private static final int MAX_FETCHES = 16;

  /** A null range is the whole document. */
  record Entry(CacheKey key, @Nullable Extent range, LowPriority priority) {
    Caller caller(boolean local) {
      InetAddress address = local ? InetAddress.getLoopbackAddress() : Caller.ELSEWHERE;
      return Caller.unattended(address).with(priority);
    }

    /** Whether its own reader should go on. A client that has joined is served either way. */
    boolean isWanted() {
      return priority.isPromoted() || !priority.isCancelled();
    }
  }

  /** Each with the resource that clients look up, which a recipe may give another URL. */
  private final Map<Entry, DocumentId> entries = new ConcurrentHashMap<>();

  private final Recipes recipes;
  private final Semaphore places = new Semaphore(MAX_FETCHES);
  private final Runnable countShed;

  InFlight(Recipes recipes, Runnable countShed) {
    this.recipes = recipes;
    this.countShed = countShed;
  }

  /** False if there are too many. Otherwise it must be ended. */
  boolean begin(Entry entry) {
    if (!places.tryAcquire()) {
      countShed.run();
      return false;
    }
    entries.put(entry, CacheKey.of(recipes.identityOf(entry.key().url())).resource());
    return true;
  }

  void end(Entry entry) {
    entries.remove(entry);
    places.release();
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  /** Somebody is reading this document, or any variant of this resource, at this offset. */
  void promote(DocumentId id, long offset) {
    for (Map.Entry<Entry, DocumentId> fetch : entries.entrySet()) {
      Entry entry = fetch.getKey();
      Extent range = entry.range();
      boolean near =
          range == null || (offset < range.end() && offset >= range.start() - Piece.BYTES);
      if (near && (entry.key().id().equals(id) || fetch.getValue().equals(id))) {
        entry.priority().promote();
      }
    }
  }
}
