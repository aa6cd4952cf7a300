package wayside.node.proxy;

import org.jspecify.annotations.Nullable;
import wayside.core.time.Uptime;
import wayside.node.http.ProxyError;
import wayside.node.proxy.Served.Provenance;
import wayside.node.rules.CacheStatus;
import wayside.node.rules.Fallback;
import wayside.node.store.CachedDocument;
import wayside.node.uplink.OfflineMode;
import wayside.node.uplink.Uplink;

/** Serves a copy that ought to be validated, when no origin is there to do it. */
final class StaleFallback {
  static final String ON_ERROR = "stale-if-error";
  private static final String OFFLINE = "offline";

  private final Uplink uplink;
  private final StoredResponses responses;
  private final Uptime uptime;
  private final boolean overruleOrigin;

  /** Overruling the origin means serving even a must-revalidate response while offline. */
  StaleFallback(Uplink uplink, StoredResponses responses, Uptime uptime, boolean overruleOrigin) {
    this.uplink = uplink;
    this.responses = responses;
    this.uptime = uptime;
    this.overruleOrigin = overruleOrigin;
  }

  boolean existsFor(CacheMiss miss) {
    return reasonToServe(miss, true) != null;
  }

  @Nullable Served whileOutOfContact(CacheMiss miss) {
    return serve(miss, reasonToServe(miss, true));
  }

  @Nullable Served after(Throwable failure, CacheMiss miss) {
    boolean originFailed = failure instanceof ProxyError error && error.status() >= 500;
    return originFailed ? serve(miss, reasonToServe(miss, Uplink.isLossOfContact(failure))) : null;
  }

  /** The Cache-Status detail under which the held copy may be served; null if it may not. */
  private @Nullable String reasonToServe(CacheMiss miss, boolean outOfContact) {
    CachedDocument held = miss.held();
    if (held == null) {
      return null;
    }
    long now = uptime.nanos();
    if (uplink.mode() != OfflineMode.ON
        && Fallback.onError(miss.request().head(), held.head(), now)) {
      return ON_ERROR;
    }
    boolean offline = outOfContact && uplink.mode() != OfflineMode.OFF;
    return offline && Fallback.offline(miss.request().head(), held.head(), now, overruleOrigin)
        ? OFFLINE
        : null;
  }

  private @Nullable Served serve(CacheMiss miss, @Nullable String reason) {
    CachedDocument held = miss.held();
    if (held == null || reason == null) {
      return null;
    }
    long now = uptime.nanos();
    CacheStatus status = CacheStatus.hit().ttl(held.head().ttlSeconds(now)).detail(reason);
    return responses.from(held, held.head().headAt(now), miss.request(), Provenance.local(status));
  }
}
