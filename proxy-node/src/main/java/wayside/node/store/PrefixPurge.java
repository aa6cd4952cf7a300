package wayside.node.store;

import java.time.Duration;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.time.Uptime;
import wayside.node.http.Url;

/** One removal by prefix. */
final class PrefixPurge {
  /** A purge older than this is being repeated, and spares what was fetched after it. */
  private static final long JUST_NOW_NANOS = Duration.ofSeconds(5).toNanos();

  private final Purge.Prefix prefix;
  private final Uptime uptime;
  private final long untilNanos;

  PrefixPurge(Purge.Prefix prefix, long ageNanos, Uptime uptime) {
    this.prefix = prefix;
    this.uptime = uptime;
    this.untilNanos = ageNanos < JUST_NOW_NANOS ? Long.MAX_VALUE : uptime.nanos() - ageNanos;
  }

  boolean covers(Url url) {
    return prefix.covers(url);
  }

  /** Hides the documents at once, and says how many there were when they are gone for good. */
  Mono<Long> clear(@Nullable DiskDocuments disk) {
    return disk == null ? Mono.just(0L) : disk.tier().removeIf(this::covers, untilNanos);
  }

  /** Visits every document, so it must not run on an event loop. */
  long clear(MemoryTier memory) {
    LongAdder removed = new LongAdder();
    long now = uptime.nanos();
    memory.forEach(
        document -> {
          if (covers(document.key().url())
              && now - document.head().ageNanos(now) <= untilNanos
              && memory.remove(document.key().id())
              && document.key().piece() == null) {
            removed.increment();
          }
        });
    return removed.sum();
  }
}
