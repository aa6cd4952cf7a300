package wayside.node.store;

import org.jspecify.annotations.Nullable;
import wayside.core.store.DocumentId;
import wayside.core.table.LruTable;
import wayside.node.http.RequestHead;
import wayside.node.rules.Negotiation;
import wayside.node.rules.StoredHead;

/**
 * Older nodes ask for a variant only by the request's fields as they were sent. This table leads
 * from such an id to the shared one that the variant is stored under: see {@link Negotiation}.
 */
public final class VariantAliases {
  private static final int MAX_ALIASES = 4_096;

  /**
   * Where a variant is stored.
   *
   * @param otherCodings whether that id stands for another Accept-Encoding than the alias does
   */
  public record Target(DocumentId id, boolean otherCodings) {
    /** The copy may have been replaced by a compressed one since the alias was noted. */
    public boolean admits(StoredHead copy) {
      return !otherCodings || Negotiation.suitsAnyCodings(copy.head());
    }
  }

  private final LruTable<DocumentId, Target> targets = new LruTable<>(MAX_ALIASES);

  /** Notes the key under which the response to a request is stored. */
  public void note(RequestHead request, StoredHead response, CacheKey stored) {
    CacheKey asSent = stored.isVariant() ? stored.variant(request, response.vary()) : stored;
    if (!asSent.equals(stored)) {
      Target target = new Target(stored.id(), stored.isForOtherCodings(request, response.vary()));
      synchronized (this) {
        targets.put(asSent.id(), target);
      }
    }
  }

  public synchronized @Nullable Target targetOf(DocumentId alias) {
    return targets.peek(alias);
  }
}
