package wayside.node.proxy;

import java.util.Set;
import java.util.function.Predicate;
import reactor.core.publisher.Mono;
import wayside.node.http.Body;
import wayside.node.http.ProxyError;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.metrics.AnswerSource;
import wayside.node.recipe.UrlRule;
import wayside.node.rules.Acceptance;
import wayside.node.rules.ForwardReason;
import wayside.node.rules.RequestDirectives;
import wayside.node.store.CacheKey;
import wayside.node.store.CachedDocument;
import wayside.node.store.Tiers;
import wayside.node.uplink.Uplink;

/**
 * Shares what was fetched with credentials among the clients whose own the origin accepts. Such a
 * copy has a URL that no client can name, and this is the only way to it: the origin is asked about
 * each request, before any lookup. So none is served offline.
 */
final class PrivateCopies {
  /** After these, asking by another method would not help. */
  private static final Set<Integer> REFUSALS = Set.of(401, 404, 410, 429);

  private final Tiers tiers;
  private final Uplink uplink;
  private final ProxyParts node;
  private final Cache cache;
  private final VerifiedResponses verified;
  private final Forwarder forwarder;

  PrivateCopies(ProxyParts node, Cache cache, Forwarder forwarder, VerifiedResponses verified) {
    this.verified = verified;
    this.node = node;
    this.tiers = node.tiers();
    this.uplink = node.uplink();
    this.cache = cache;
    this.forwarder = forwarder;
  }

  /**
   * A cookie or an unknown field is seldom a credential, so the request is first tried without
   * them. What it gets that way is for everyone, and works offline.
   */
  Mono<Served> serve(Access.Guarded access, UrlRule rule) {
    ProxyRequest anonymous = access.shared();
    if (RequestDirectives.of(anonymous.head()).onlyIfCached()) {
      return fromCache(anonymous, rule);
    }
    boolean worthTrying =
        !access.hasAuthorization()
            || (rule.isArtifact() && tiers.mayHold(CacheKey.of(anonymous.url()).resource()));
    Mono<Served> forEveryone =
        worthTrying
            ? fromCache(anonymous, rule)
                .filter(served -> keptIfGood(served, anonymous))
                // Without its credentials, a client may be sent in circles, or to a closed host.
                .onErrorComplete(
                    failure -> failure instanceof ProxyError && !uplink.isDownFor(anonymous.url()))
            : Mono.empty();
    return forEveryone.switchIfEmpty(Mono.defer(() -> withCredentials(access, rule)));
  }

  private boolean keptIfGood(Served served, ProxyRequest anonymous) {
    int status = served.response().head().status();
    boolean good =
        (served.document() != null && (status < 300 || status == 304))
            || uplink.isDownFor(anonymous.url());
    if (!good) {
      served.discard();
    }
    return good;
  }

  private Mono<Served> withCredentials(Access.Guarded access, UrlRule rule) {
    ProxyRequest request = access.personal();
    return acceptanceOf(request, rule)
        .flatMap(
            acceptance ->
                fromCache(request, rule)
                    .flatMap(served -> ifCovered(served, acceptance, request, rule)))
        .switchIfEmpty(
            Mono.defer(
                () ->
                    forwarder
                        .forward(request, Body.empty(), ForwardReason.BYPASS)
                        .map(served -> verified.of(served, request, rule))))
        .map(PrivateCopies::markedPrivate)
        .onErrorResume(
            Uplink::isLossOfContact,
            failure ->
                cache
                    .standInFor(access.shared(), failure)
                    .map(served -> verified.of(served, access.shared(), rule)));
  }

  private Mono<Acceptance> acceptanceOf(ProxyRequest request, UrlRule rule) {
    return ask(Acceptance.byHead(request.head()), request)
        .flatMap(
            answer ->
                Acceptance.in(answer).isPresent() || REFUSALS.contains(answer.status())
                    ? Mono.just(answer)
                    : ask(Acceptance.byFirstByte(request.head()), request))
        .flatMap(answer -> acceptanceIn(answer, rule));
  }

  private static Mono<Acceptance> acceptanceIn(ResponseHead answer, UrlRule rule) {
    return Mono.justOrEmpty(Acceptance.in(answer).filter(unused -> rule.isPlausible(answer)));
  }

  private Mono<ResponseHead> ask(RequestHead question, ProxyRequest request) {
    return uplink
        .send(question, Body.empty(), request.caller().absent())
        .map(Uplink.Exchange::response)
        .doOnNext(response -> response.body().discard())
        .map(Response::head);
  }

  private Mono<Served> fromCache(ProxyRequest request, UrlRule rule) {
    return cache
        .serve(request, tiers.keyOf(request.head()))
        .map(served -> verified.of(served, request, rule));
  }

  /**
   * A copy that is not what the origin would give this client is dropped, to be fetched anew. A 304
   * does not show that it is, since the documents of two users can have one date.
   */
  private Mono<Served> ifCovered(
      Served served, Acceptance acceptance, ProxyRequest request, UrlRule rule) {
    CachedDocument copy = served.document();
    Served.Provenance provenance = served.provenance();
    if (copy == null || (provenance.body() == AnswerSource.ORIGIN && !provenance.unconfirmed())) {
      return Mono.just(served);
    }
    Predicate<Acceptance> covers =
        it -> it.covers(copy.head().head(), copy.content().length(), rule.digest() != null);
    if (covers.test(acceptance)) {
      return Mono.just(served);
    }
    // Some servers answer a HEAD themselves, and send a GET on to storage that has other tags.
    return ask(Acceptance.byFirstByte(request.head()), request)
        .flatMap(answer -> acceptanceIn(answer, rule))
        .filter(covers)
        .map(confirmed -> served)
        .doOnError(failure -> served.discard())
        .switchIfEmpty(
            Mono.fromRunnable(
                () -> {
                  served.discard();
                  tiers.outdate(copy.key(), node.uptime().nanos());
                }));
  }

  /**
   * The server behind a redirect may call the file public, not knowing of the check before it. A
   * cache further on, such as a neighbour that passed the request here, must not believe that.
   */
  private static Served markedPrivate(Served served) {
    Response response = served.response();
    return served.with(
        response.withFields(response.head().fields().plus("Cache-Control", "private")));
  }
}
