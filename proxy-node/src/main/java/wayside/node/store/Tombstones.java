package wayside.node.store;

import org.jspecify.annotations.Nullable;
import wayside.core.store.DocumentId;
import wayside.core.table.LruTable;

/**
 * Remembers what was purged or found to have changed, so that neither a slow response nor a peer
 * brings the old version back. The oldest are forgotten first.
 */
final class Tombstones {
  private static final int MAX_DOCUMENTS = 10_000;
  private static final int MAX_PREFIXES = 256;

  private record Swept(Purge.Prefix prefix, long atNanos) {}

  private final LruTable<DocumentId, Long> documents = new LruTable<>(MAX_DOCUMENTS);
  private final LruTable<Purge.Prefix, Swept> prefixes = new LruTable<>(MAX_PREFIXES);

  /** Takes the id of one variant, or of a whole resource. */
  synchronized void note(DocumentId id, long atNanos) {
    Long known = documents.peek(id);
    documents.put(id, known == null ? atNanos : Math.max(known, atNanos));
  }

  synchronized void note(Purge.Prefix prefix, long atNanos) {
    Swept known = prefixes.peek(prefix);
    if (known == null || known.atNanos() < atNanos) {
      prefixes.put(prefix, new Swept(prefix, atNanos));
    }
  }

  /** Goes back to what another table knows of a document. */
  synchronized void revert(DocumentId id, Tombstones to) {
    Long known = to.timeOf(id);
    if (known == null) {
      documents.remove(id);
    } else {
      documents.put(id, known);
    }
  }

  private synchronized @Nullable Long timeOf(DocumentId id) {
    return documents.peek(id);
  }

  /** Whether a copy that was last validated at this uptime is out of date. */
  synchronized boolean isOutdated(CacheKey key, long validatedAtNanos) {
    for (Swept swept : prefixes.values()) {
      if (validatedAtNanos < swept.atNanos() && swept.prefix().covers(key.url())) {
        return true;
      }
    }
    return isLater(key.id(), validatedAtNanos) || isLater(key.resource(), validatedAtNanos);
  }

  private boolean isLater(DocumentId id, long nanos) {
    Long at = documents.peek(id);
    return at != null && nanos < at;
  }
}
