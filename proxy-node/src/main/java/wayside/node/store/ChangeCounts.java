package wayside.node.store;

import java.util.concurrent.atomic.AtomicLongArray;
import wayside.core.store.DocumentId;

/**
 * Counts changes by id, so that a slow read from the disk can tell that it is out of date. Ids
 * share counters, so it may also think so when it is not.
 */
final class ChangeCounts {
  private static final int STRIPES = 256;

  private final AtomicLongArray counts = new AtomicLongArray(STRIPES);

  long countOf(DocumentId id) {
    return counts.get(stripe(id));
  }

  void note(DocumentId id) {
    counts.incrementAndGet(stripe(id));
  }

  void noteAll() {
    for (int stripe = 0; stripe < STRIPES; stripe++) {
      counts.incrementAndGet(stripe);
    }
  }

  private static int stripe(DocumentId id) {
    return Math.floorMod(id.low(), STRIPES);
  }
}
