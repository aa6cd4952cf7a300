package wayside.node.proxy;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.store.DocumentId;
import wayside.core.time.Uptime;
import wayside.node.http.Body;
import wayside.node.http.ProxyError;
import wayside.node.http.ResponseHead;
import wayside.node.proxy.CacheMiss.Purpose;
import wayside.node.proxy.PieceRequester.NoSuchPieces;
import wayside.node.proxy.Served.Provenance;
import wayside.node.rules.CacheStatus;
import wayside.node.rules.ForwardReason;
import wayside.node.rules.RequestDirectives;
import wayside.node.rules.Reuse;
import wayside.node.store.CacheKey;
import wayside.node.store.CachedDocument;
import wayside.node.store.Tiers;
import wayside.node.uplink.LocalOnly;
import wayside.node.uplink.OfflineMode;
import wayside.node.uplink.Uplink;

/** Answers a GET or HEAD from the store if it can, and otherwise starts an {@link HttpFetch}. */
final class Cache {
  private final ProxyParts node;
  private final Tiers tiers;
  private final Uplink uplink;
  private final Uptime uptime;
  private final StoredResponses responses;
  private final CacheFill fill;
  private final OriginFetcher origin;
  private final PeerValidator validator;
  private final Forwarder forwarder;
  private final StaleFallback staleFallback;
  private final LanguageVariants languages;
  private final Duration staleFallbackDelay;

  Cache(
      ProxySettings settings,
      ProxyParts node,
      StoredResponses responses,
      CacheFill fill,
      Forwarder forwarder) {
    this.node = node;
    this.tiers = node.tiers();
    this.uplink = node.uplink();
    this.uptime = node.uptime();
    this.responses = responses;
    this.fill = fill;
    this.origin = new OriginFetcher(node, fill, responses);
    this.validator = new PeerValidator(settings.rules(), node, origin, fill);
    this.forwarder = forwarder;
    this.staleFallback =
        new StaleFallback(
            node, responses, fill, settings.recipes(), settings.offlineOverrulesOrigin());
    this.languages = new LanguageVariants(tiers);
    this.staleFallbackDelay = settings.staleFallbackDelay();
  }

  /**
   * A hit in memory, or null. It never waits, so it leaves documents in pieces to {@link #serve}.
   */
  @Nullable Served lookUpInMemory(ProxyRequest request, CacheKey key) {
    CachedDocument document = tiers.inMemory(key.id());
    return document == null || document.piecedVersion() != null
        ? null
        : reuse(document, request, false);
  }

  /**
   * Looks in the downloads under way and in both tiers, and fetches what is not there. If the
   * origin will not send a document's missing pieces, the request starts again once if the version
   * was outdated, and is otherwise forwarded as it is.
   */
  Mono<Served> serve(ProxyRequest request, CacheKey key) {
    return lookUp(request, key, null)
        .flatMap(served -> PiecePreparation.of(served, request, uptime.nanos()))
        .onErrorResume(
            failure -> failure instanceof NoSuchPieces gone && gone.outdated,
            failure ->
                lookUp(request, tiers.keyOf(request.head()), null)
                    .flatMap(served -> PiecePreparation.of(served, request, uptime.nanos())))
        .onErrorResume(
            NoSuchPieces.class,
            failure -> forwarder.forward(request, Body.empty(), ForwardReason.PARTIAL));
  }

  /** For a request that has waited for another's fetch, which may have changed its key. */
  Mono<Served> lookUpAgain(CacheMiss miss) {
    return lookUp(miss.request(), tiers.keyOf(miss.request().head()), miss);
  }

  @Nullable Served lookUpWithoutDisk(CacheMiss miss) {
    DocumentId id = miss.key().id();
    CachedDocument arriving = arriving(id);
    CachedDocument document = arriving != null ? arriving : tiers.inMemory(id);
    return reuse(document, miss.request(), miss.earlier() != null);
  }

  /** A copy that may answer for an origin that is out of reach; failing that, the failure. */
  Mono<Served> standInFor(ProxyRequest request, Throwable failure) {
    CacheKey key = tiers.keyOf(request.head());
    return tiers
        .stored(key.id(), true)
        .singleOptional()
        .flatMap(
            found -> staleFallback.after(failure, missOf(request, key, found.orElse(null), null)))
        .switchIfEmpty(Mono.error(failure));
  }

  /** Has the origin renew a copy that no client has asked for. */
  void renew(ProxyRequest request, CachedDocument held) {
    fetchInBackground(request, held, Purpose.RENEWAL);
  }

  private Mono<Served> lookUp(ProxyRequest request, CacheKey key, @Nullable CacheMiss earlier) {
    boolean waited = earlier != null;
    // Downloads come first, so that one which ends between the two lookups is found in the tiers.
    CachedDocument arriving = arriving(key.id());
    Served joined = reuse(arriving, request, waited);
    if (joined != null) {
      return Mono.just(joined);
    }
    return tiers
        .stored(key.id(), true)
        .singleOptional()
        .flatMap(
            found -> {
              CachedDocument stored = found.orElse(null);
              Served hit = reuse(stored, request, waited);
              if (hit != null) {
                return Mono.just(hit);
              }
              if (stored != null && wasFreed(stored) && !stored.equals(tiers.inMemory(key.id()))) {
                return lookUp(request, key, earlier); // It has left memory, but may be on the disk.
              }
              CacheMiss miss = missOf(request, key, arriving != null ? arriving : stored, earlier);
              return variantByLanguage(miss)
                  .switchIfEmpty(Mono.defer(() -> pinningStaleCopy(miss)));
            });
  }

  /**
   * A finished download answers for its document until the disk has written it. A copy in memory
   * comes before it, since a 304 renews that copy and not the download.
   */
  private @Nullable CachedDocument arriving(DocumentId id) {
    CachedDocument arriving = tiers.arriving(id);
    boolean finished = arriving != null && !arriving.content().isStillArriving();
    return finished && tiers.inMemory(id) != null ? null : arriving;
  }

  /** A variant in a language that suits, though it was stored for another Accept-Language. */
  private Mono<Served> variantByLanguage(CacheMiss miss) {
    if (miss.held() != null) {
      return Mono.empty();
    }
    return languages
        .find(miss.request(), miss.key())
        .filter(document -> document.head().isFresh(uptime.nanos()))
        .mapNotNull(document -> reuse(document, miss.request(), miss.earlier() != null));
  }

  /** Null if the document may not answer the request without validation. */
  private @Nullable Served reuse(
      @Nullable CachedDocument document, ProxyRequest request, boolean waited) {
    long now = uptime.nanos();
    if (document == null
        || !mayReach(document, request)
        || !(Reuse.of(request.head(), document.head(), now) instanceof Reuse.Serve serve)) {
      return null;
    }
    CacheStatus status =
        waited || document.content().isStillArriving()
            ? CacheStatus.forwarded(ForwardReason.MISS).collapsed()
            : CacheStatus.hit().ttl(document.head().ttlSeconds(now));
    Served served =
        responses.from(document, document.head().headAt(now), request, Provenance.local(status));
    if (served != null) {
      tiers.touch(document.key().id());
      if (serve == Reuse.Serve.STALE_AND_REFRESH) {
        fetchInBackground(request, document, Purpose.REFRESH);
      }
    }
    return served;
  }

  private CacheMiss missOf(
      ProxyRequest request,
      CacheKey key,
      @Nullable CachedDocument held,
      @Nullable CacheMiss earlier) {
    if (held != null
        && mayReach(held, request)
        && Reuse.of(request.head(), held.head(), uptime.nanos()) instanceof Reuse.Validate stale) {
      return new CacheMiss(request, key, held, stale.reason(), Purpose.ANSWER, earlier);
    }
    ForwardReason reason = key.isVariant() ? ForwardReason.VARY_MISS : ForwardReason.URI_MISS;
    return new CacheMiss(request, key, null, reason, Purpose.ANSWER, earlier);
  }

  /** The stale copy may be evicted or outdated during the fetch, and still be the answer. */
  private Mono<Served> pinningStaleCopy(CacheMiss miss) {
    Runnable release = miss.held() == null ? null : miss.held().content().hold();
    return release == null
        ? onMiss(miss.held() == null ? miss : miss.withNothingHeld())
        : Mono.defer(() -> onMiss(miss)).doFinally(signal -> release.run());
  }

  private Mono<Served> onMiss(CacheMiss miss) {
    ProxyRequest request = miss.request();
    if (RequestDirectives.of(request.head()).onlyIfCached()) {
      return Mono.error(
          new ProxyError(504, "proxy_internal_response", "only-if-cached, and no copy will do"));
    }
    // A stale copy spares the client the wait for an origin that is down. Offline mode has no such
    // wait, so the scheme looks for a fresh copy first, unless this node holds one to stand in.
    boolean wouldWait = uplink.mode() != OfflineMode.ON || staleFallback.isHeldFor(miss);
    if (!wouldWait || !uplink.isDownFor(request.url())) {
      return fetch(miss);
    }
    return staleFallback
        .whileOutOfContact(miss)
        .doOnNext(
            stale -> {
              // Without this request, the node would never notice that the origin is back.
              CachedDocument copy = stale.document();
              if (copy != null && stale.provenance().unconfirmed()) {
                fetchInBackground(request, copy, Purpose.REFRESH);
              }
            })
        .switchIfEmpty(Mono.defer(() -> fetch(miss)));
  }

  private Mono<Served> fetch(CacheMiss miss) {
    ProxyRequest request = miss.request();
    HttpFetch fetch = new HttpFetch(miss, this, origin, validator, fill, node);
    fetch.start();
    Mono<Served> fetched = fetch.response();
    // A fetch ahead is slow by giving way to clients, which says nothing of its origin.
    if (request.caller().lowPriority() == null && staleFallback.mayExistFor(miss)) {
      Mono<Served> standIn =
          Mono.defer(() -> staleFallback.whileOutOfContact(miss))
              .doOnNext(
                  stale -> {
                    if (!fetch.hasEnded()) {
                      uplink.gaveUpOn(request.url());
                    }
                  });
      fetched = Detached.within(staleFallbackDelay, fetched, Served::discard, standIn);
    }
    return fetched
        .flatMap(served -> staleFallback.unlessAvailable(served, miss))
        .doOnNext(served -> languages.note(request, miss.key(), served))
        .doOnNext(served -> fillAfterHead(miss, served))
        .onErrorResume(
            failure -> staleFallback.after(failure, miss).switchIfEmpty(Mono.error(failure)))
        .switchIfEmpty(Mono.defer(() -> forwarder.forward(request, Body.empty(), miss.reason())));
  }

  private void fillAfterHead(CacheMiss miss, Served served) {
    if (!miss.request().isHead() || served.document() != null) {
      return;
    }
    ResponseHead answer = served.response().head();
    CachedDocument held = miss.held();
    boolean known =
        held != null && answer.status() != 200 && answer.status() == held.head().head().status();
    if (!known
        && !fill.wasUncacheable(miss.key().id())
        && fill.rulesFor(miss).wantsBodyAfterHead(miss.request().url(), answer)) {
      fetchInBackground(miss.request(), miss.key(), null, Purpose.REFRESH);
    }
  }

  private void fetchInBackground(ProxyRequest request, CachedDocument held, Purpose purpose) {
    fetchInBackground(request, held.key(), held, purpose);
  }

  private void fetchInBackground(
      ProxyRequest request, CacheKey key, @Nullable CachedDocument held, Purpose purpose) {
    if (uplink.mode() == OfflineMode.ON || tiers.arriving(key.id()) != null) {
      return;
    }
    CacheMiss miss =
        new CacheMiss(request.inBackground(), key, held, ForwardReason.STALE, purpose, null);
    HttpFetch fetch = new HttpFetch(miss, this, origin, validator, fill, node);
    fetch.response().onErrorComplete().subscribe(Served::discard);
    fetch.startInBackground();
  }

  private static boolean wasFreed(CachedDocument document) {
    Runnable release = document.content().hold();
    if (release != null) {
      release.run();
    }
    return release == null;
  }

  private static boolean mayReach(CachedDocument document, ProxyRequest request) {
    return document.key().hasCodingFor(request.head(), document.head())
        && LocalOnly.admits(document.head().head(), request.caller().address());
  }
}
