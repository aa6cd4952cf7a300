package wayside.core.scheme.adaptive;

import wayside.core.store.DocumentId;
import wayside.core.table.LruTable;

/**
 * How often a document that left the store is missed soon after. That is what the store's least
 * valued copies are worth under any policy, and so what a push must beat to displace one.
 */
final class EvictionRegret {
  private static final int MAX_WATCHED = 4_096;

  /** Whether each was missed; the one that left first is first. */
  private final LruTable<DocumentId, Boolean> watched = new LruTable<>(MAX_WATCHED + 1);

  private final RecentRatio missed = new RecentRatio();

  /** "Soon" is until as many more have left as the store holds. */
  void dropped(DocumentId document, int documentsHeld) {
    Boolean earlier = watched.remove(document);
    if (earlier != null) {
      missed.note(earlier);
    }
    watched.put(document, false);
    while (watched.size() > Math.min(documentsHeld + 1, MAX_WATCHED)) {
      missed.note(watched.removeOldest());
    }
  }

  void asked(DocumentId document) {
    watched.replace(document, true);
  }

  double chance() {
    return missed.chance(0);
  }
}
