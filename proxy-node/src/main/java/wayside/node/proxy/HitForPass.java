package wayside.node.proxy;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import wayside.core.store.DocumentId;
import wayside.core.time.Uptime;

/**
 * Remembers the documents whose latest response could not be stored. Requests for them go straight
 * to the origin, since waiting for each other or asking peers would only delay them.
 */
final class HitForPass {
  private static final int MAX_DOCUMENTS = 10_000;
  private static final Duration MEMORY = Duration.ofMinutes(2);

  private final Cache<DocumentId, Boolean> ids;

  HitForPass(Uptime uptime) {
    this.ids =
        Caffeine.newBuilder()
            .maximumSize(MAX_DOCUMENTS)
            .expireAfterWrite(MEMORY)
            .ticker(uptime::nanos)
            .executor(Runnable::run)
            .build();
  }

  void add(DocumentId id) {
    ids.put(id, true);
  }

  void remove(DocumentId id) {
    ids.invalidate(id);
  }

  boolean contains(DocumentId id) {
    return ids.getIfPresent(id) != null;
  }
}
