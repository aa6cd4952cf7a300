package wayside.node.proxy;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.store.DocumentId;
import wayside.core.time.Uptime;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.metrics.AnswerSource;
import wayside.node.proxy.Served.Provenance;
import wayside.node.recipe.Recipes;
import wayside.node.rules.CacheStatus;
import wayside.node.rules.Fallback;
import wayside.node.rules.ForwardReason;
import wayside.node.rules.RequestDirectives;
import wayside.node.rules.StoredHead;
import wayside.node.rules.Substitutes;
import wayside.node.station.CopyFinder;
import wayside.node.station.PeerResult.PeerCopy;
import wayside.node.store.CachedDocument;
import wayside.node.store.Tiers;
import wayside.node.uplink.LocalOnly;
import wayside.node.uplink.OfflineMode;
import wayside.node.uplink.Uplink;

/**
 * Serves a copy that ought to be validated, when no origin is there to do it. Out of contact, that
 * is the youngest copy in the mesh, so that all nodes give their clients the same version.
 */
final class StaleFallback {
  static final String ON_ERROR = "stale-if-error";
  private static final String OFFLINE = "offline";

  /** Copies hardly change during an outage, so a node's own does for this long after a search. */
  private static final Duration SEARCH_INTERVAL = Duration.ofSeconds(30);

  private static final int MAX_SEARCHES = 10_000;

  private final Recipes recipes;
  private final Uplink uplink;
  private final Tiers tiers;
  private final CopyFinder finder;
  private final StoredResponses responses;
  private final CacheFill fill;
  private final Uptime uptime;
  private final boolean overruleOrigin;

  /** The end of each recent search of the mesh. */
  private final Map<DocumentId, CompletableFuture<Boolean>> searches;

  /** Overruling the origin means serving even a must-revalidate response while offline. */
  StaleFallback(
      ProxyParts node,
      StoredResponses responses,
      CacheFill fill,
      Recipes recipes,
      boolean overruleOrigin) {
    this.recipes = recipes;
    this.uplink = node.uplink();
    this.tiers = node.tiers();
    this.finder = node.station().finder();
    this.responses = responses;
    this.fill = fill;
    this.uptime = node.uptime();
    this.overruleOrigin = overruleOrigin;
    this.searches =
        Caffeine.newBuilder()
            .maximumSize(MAX_SEARCHES)
            .expireAfterWrite(SEARCH_INTERVAL)
            .ticker(uptime::nanos)
            .executor(Runnable::run)
            .<DocumentId, CompletableFuture<Boolean>>build()
            .asMap();
  }

  boolean isHeldFor(CacheMiss miss) {
    CachedDocument held = miss.held();
    return held != null && reasonToServe(miss, held.head(), true) != null;
  }

  boolean mayExistFor(CacheMiss miss) {
    return isHeldFor(miss) || maySearch(miss) || offlineFields(miss) != null;
  }

  /** Empty if no copy may stand in. Requests for one document wait for the first one's search. */
  Mono<Served> whileOutOfContact(CacheMiss miss) {
    Fields fixed = offlineFields(miss);
    if (fixed != null) {
      ResponseHead head = new ResponseHead(200, "OK", fixed.with("Cache-Control", "no-store"));
      Provenance provenance = Provenance.local(CacheStatus.unanswered().detail(OFFLINE));
      return Mono.just(new Served(new Response(head, Body.empty()), provenance, null));
    }
    if (!maySearch(miss)) {
      return fromStore(miss, true);
    }
    CompletableFuture<Boolean> own = new CompletableFuture<>();
    CompletableFuture<Boolean> earlier = searches.putIfAbsent(miss.key().id(), own);
    if (earlier == null) {
      return fromMesh(miss)
          .switchIfEmpty(fromStore(miss, true))
          .doFinally(end -> own.complete(true));
    }
    return Mono.fromFuture(earlier, true)
        .flatMap(ended -> lookUpAgain(miss))
        .flatMap(again -> fromStore(again, true).switchIfEmpty(Mono.defer(() -> fromMesh(again))));
  }

  /**
   * Exchanges a portal's answer, or word that the origin is unavailable, for a copy if one will do.
   */
  Mono<Served> unlessAvailable(Served served, CacheMiss miss) {
    ResponseHead answer = served.response().head();
    if (!Fallback.isUnavailable(answer.status()) && !Substitutes.isFromPortal(answer)) {
      return Mono.just(served);
    }
    return whileOutOfContact(miss)
        .filter(copy -> !Fallback.isUnavailable(copy.response().head().status()))
        .doOnDiscard(Served.class, Served::discard)
        .doOnNext(copy -> served.discard())
        .doOnError(failure -> served.discard())
        .map(copy -> after(answer.status(), served, copy))
        .defaultIfEmpty(served);
  }

  private Served after(int status, Served answer, Served copy) {
    CachedDocument document = copy.document();
    if (document == null || copy.provenance().body() != AnswerSource.LOCAL) {
      return copy;
    }
    CacheStatus told =
        CacheStatus.forwarded(ForwardReason.STALE)
            .forwardStatus(status)
            .ttl(document.head().ttlSeconds(uptime.nanos()))
            .detail(OFFLINE);
    return copy.with(Provenance.despiteError(told, answer.provenance().path()));
  }

  /** Empty if no copy may stand in after this failure. */
  Mono<Served> after(Throwable failure, CacheMiss miss) {
    if (!(failure instanceof ProxyError error)
        || error.status() < 500
        || Uplink.isBadCertificate(error)) {
      return Mono.empty();
    }
    return Uplink.isLossOfContact(failure) ? whileOutOfContact(miss) : fromStore(miss, false);
  }

  /**
   * A station that a request was passed to leaves the search to the requester, whose rules count,
   * unless its own copy would end the request there.
   */
  private boolean maySearch(CacheMiss miss) {
    return finder.reachesAny()
        && uplink.mode() != OfflineMode.OFF
        && !RequestDirectives.of(miss.request().head()).noCache()
        && (miss.request().caller().trail().isEmpty() || isHeldFor(miss));
  }

  /** Those of the empty answer that a recipe gives in the origin's place; null if it has none. */
  private @Nullable Fields offlineFields(CacheMiss miss) {
    return uplink.mode() == OfflineMode.OFF
        ? null
        : recipes.ruleFor(miss.request().url()).offlineFields();
  }

  private Mono<CacheMiss> lookUpAgain(CacheMiss miss) {
    DocumentId id = tiers.keyOf(miss.request().head()).id();
    return Mono.justOrEmpty(tiers.arriving(id))
        .switchIfEmpty(Mono.defer(() -> tiers.stored(id, true)))
        .filter(copy -> copy.key().hasCodingFor(miss.request().head(), copy.head()))
        .filter(copy -> LocalOnly.admits(copy.head().head(), miss.request().caller().address()))
        .map(miss::holding)
        .defaultIfEmpty(miss);
  }

  private Mono<Served> fromMesh(CacheMiss miss) {
    ProxyRequest request = miss.request();
    return finder
        .ask(
            finder.stationsInReach(),
            request.head(),
            request.caller().address(),
            finder.ageBelow(miss.held()))
        .mapNotNull(
            copies ->
                CopyFinder.choose(
                    copies,
                    copy ->
                        !fill.isSubstitute(miss, copy.storable().head().head())
                            && reasonToServe(miss, copy.storable().head(), true) != null))
        .flatMap(copy -> lookUpAgain(miss).flatMap(again -> takeYounger(miss, again, copy)));
  }

  /** The origin may have answered during the search, and an older copy must not replace that. */
  private Mono<Served> takeYounger(CacheMiss miss, CacheMiss again, PeerCopy copy) {
    CachedDocument held = again.held();
    long now = uptime.nanos();
    if (held != null && held.head().ageNanos(now) < copy.storable().head().ageNanos(now)) {
      copy.discard();
      return fromStore(again, true);
    }
    return fill.fromPeer(miss, copy).map(served -> marked(served, miss, copy));
  }

  /** A peer's fresh copy is told as any other that comes from a peer. */
  private Served marked(Served served, CacheMiss miss, PeerCopy copy) {
    StoredHead head = copy.storable().head();
    long now = uptime.nanos();
    if (head.isFresh(now)) {
      return served;
    }
    String reason = Objects.requireNonNullElse(reasonToServe(miss, head, true), OFFLINE);
    CacheStatus status = miss.status().ttl(head.ttlSeconds(now)).detail(reason);
    return served.with(
        new Provenance(status, AnswerSource.PEER, AnswerSource.PEER, copy.path(), false));
  }

  private Mono<Served> fromStore(CacheMiss miss, boolean outOfContact) {
    return Mono.fromSupplier(
        () -> {
          CachedDocument held = miss.held();
          String reason = held == null ? null : reasonToServe(miss, held.head(), outOfContact);
          if (held == null || reason == null) {
            return null;
          }
          long now = uptime.nanos();
          CacheStatus status = CacheStatus.hit().ttl(held.head().ttlSeconds(now)).detail(reason);
          return responses.from(
              held, held.head().headAt(now), miss.request(), Provenance.local(status));
        });
  }

  /** The Cache-Status detail under which a copy may be served; null if it may not. */
  private @Nullable String reasonToServe(CacheMiss miss, StoredHead copy, boolean outOfContact) {
    long now = uptime.nanos();
    if (uplink.mode() != OfflineMode.ON && Fallback.onError(miss.request().head(), copy, now)) {
      return ON_ERROR;
    }
    boolean offline = outOfContact && uplink.mode() != OfflineMode.OFF;
    return offline && Fallback.offline(miss.request().head(), copy, now, overruleOrigin)
        ? OFFLINE
        : null;
  }
}
