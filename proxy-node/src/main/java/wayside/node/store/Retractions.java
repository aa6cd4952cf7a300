package wayside.node.store;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.station.Keep;
import wayside.core.store.DocumentId;
import wayside.core.table.LruTable;
import wayside.core.time.Uptime;
import wayside.node.http.Body;
import wayside.node.http.ResponseHead;
import wayside.node.rules.Substitutes;

/**
 * Takes a captive portal's answers out of the store, and puts back the copies that they replaced.
 * The first of those answers looks like any new version, so a replaced copy is kept for a while.
 */
public final class Retractions {
  private static final long MEMORY_NANOS = Duration.ofMinutes(10).toNanos();
  private static final int MAX_RETRACTIONS = 1_024;
  private static final int MAX_REPLACED = 256;
  private static final long MAX_COPY_BYTES = 512 * 1024;
  private static final long MAX_TOTAL_BYTES = 2 * 1024 * 1024;

  /** The age of a copy that nobody can date would overflow an uptime. */
  private static final long MAX_AGE_NANOS = Duration.ofDays(3650).toNanos();

  private record Replaced(StorableResponse copy, Keep keep, DocumentId successor, long atNanos) {
    long bytes() {
      return copy.body().length() + copy.head().head().fields().wireBytes();
    }
  }

  private final Tiers tiers;
  private final Uptime uptime;
  private final LruTable<Purge.Retraction, Long> retractedAtNanos = new LruTable<>(MAX_RETRACTIONS);
  private final LruTable<DocumentId, Replaced> replacedByResource = new LruTable<>(MAX_REPLACED);

  Retractions(Tiers tiers, Uptime uptime) {
    this.tiers = tiers;
    this.uptime = uptime;
  }

  /** Call before a response takes the place of a copy, or ends it. */
  public void beforeReplacing(CachedDocument held, ResponseHead successor) {
    boolean couldBePortal =
        held.key().url().scheme().equals("http")
            && (Substitutes.isPage(successor) || Substitutes.isRedirect(successor));
    Content content = held.content();
    if (!couldBePortal
        || held.piecedVersion() != null
        || !content.isAtRest()
        || content.length() > MAX_COPY_BYTES) {
      return;
    }
    DocumentId fingerprint = Substitutes.fingerprintOf(successor);
    Body body =
        fingerprint.equals(Substitutes.fingerprintOf(held.head().head()))
            ? null
            : content.openWhole();
    if (body instanceof Body.Shared || body instanceof Body.Held) {
      Body bytes = body instanceof Body.Shared shared ? shared.copy() : body;
      StorableResponse copy = new StorableResponse(held.key(), held.head(), bytes, held.hops());
      keep(
          new Replaced(
              copy, held.secondary() ? Keep.SECONDARY : Keep.PRIMARY, fingerprint, uptime.nanos()));
    } else if (body != null) {
      body.discard(); // A client's lookup has brought into memory all that fits there.
    }
  }

  /** Whether this response has been retracted, so that a late copy of it must not be stored. */
  public synchronized boolean covers(CacheKey key, ResponseHead response) {
    long now = uptime.nanos();
    retractedAtNanos.dropOldestWhile(then -> now - then >= MEMORY_NANOS);
    return retractedAtNanos.size() > 0
        && retractedAtNanos.peek(
                new Purge.Retraction(key.resource(), key.id(), Substitutes.fingerprintOf(response)))
            != null;
  }

  /** The result is the number of documents removed. */
  Mono<Long> carryOut(Purge.Retraction retraction) {
    Replaced replaced = note(retraction);
    DocumentId id = retraction.document();
    return Mono.justOrEmpty(tiers.arriving(id))
        .switchIfEmpty(Mono.defer(() -> tiers.stored(id, false)))
        .filter(
            held -> Substitutes.fingerprintOf(held.head().head()).equals(retraction.fingerprint()))
        .doOnNext(held -> tiers.retract(held.key()))
        .map(held -> 1L)
        .defaultIfEmpty(0L)
        .doOnNext(
            count -> {
              if (replaced != null) {
                restore(replaced);
              }
            });
  }

  private void restore(Replaced replaced) {
    CacheKey key = replaced.copy().key();
    long now = uptime.nanos();
    long validatedAtNanos = now - Math.min(replaced.copy().head().ageNanos(now), MAX_AGE_NANOS);
    if (tiers.inMemory(key.id()) == null
        && tiers.arriving(key.id()) == null
        && !tiers.wasPurged(key, replaced.atNanos())) {
      tiers.retract(key);
      tiers
          .receive(
              replaced.copy(), new StorePlan(replaced.keep(), true, validatedAtNanos, List.of()))
          .start();
    }
  }

  private synchronized @Nullable Replaced note(Purge.Retraction retraction) {
    retractedAtNanos.put(retraction, uptime.nanos());
    Replaced replaced = replacedByResource.peek(retraction.resource());
    return replaced != null && replaced.successor().equals(retraction.fingerprint())
        ? replacedByResource.remove(retraction.resource())
        : null;
  }

  private synchronized void keep(Replaced replaced) {
    replacedByResource.dropOldestWhile(old -> replaced.atNanos() - old.atNanos() >= MEMORY_NANOS);
    replacedByResource.put(replaced.copy().key().resource(), replaced);
    long bytes = 0;
    for (Replaced each : replacedByResource.values()) {
      bytes += each.bytes();
    }
    while (bytes > MAX_TOTAL_BYTES) {
      bytes -= replacedByResource.removeOldest().bytes();
    }
  }
}
