package wayside.node.proxy;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.core.piece.DocumentVersion;
import wayside.node.http.Body;
import wayside.node.http.ProxyError;
import wayside.node.http.Response;
import wayside.node.recipe.UrlRule;
import wayside.node.rules.Validation;
import wayside.node.station.DigestCheck;
import wayside.node.store.CachedDocument;

/**
 * Lets no response to a URL with a digest end before the document is known to match. Its pieces may
 * have come in any order and from anywhere, so a check on the way into the store is not enough.
 */
final class VerifiedResponses {
  private static final int MAX_VERSIONS = 1_024;

  /** Long enough for a download in many ranges to be hashed once. */
  private static final Duration MEMORY = Duration.ofMinutes(10);

  private final DigestCheck digests;
  private final StoredResponses responses;

  /** The check of each version that ranges were lately asked of, under way or passed. */
  private final Map<DocumentVersion, Mono<Void>> checks;

  VerifiedResponses(DigestCheck digests, StoredResponses responses, ProxyParts node) {
    this.digests = digests;
    this.responses = responses;
    this.checks =
        Caffeine.newBuilder()
            .maximumSize(MAX_VERSIONS)
            .expireAfterWrite(MEMORY)
            .ticker(node.uptime()::nanos)
            .executor(Runnable::run)
            .<DocumentVersion, Mono<Void>>build()
            .asMap();
  }

  /** The request is the one that the cache answered, and the rule is its URL's. */
  Served of(Served served, ProxyRequest request, UrlRule rule) {
    if (rule.digest() == null || request.isHead()) {
      return served;
    }
    Response response = served.response();
    CachedDocument document = served.document();
    int status = response.head().status();
    if (DigestCheck.claimsToBeWhole(status)) {
      return served.with(
          new Response(
              response.head(), digests.checked(request.url(), response.body(), document != null)));
    }
    if (status == 206 && document != null) {
      Mono<Void> check = Mono.defer(() -> checkOf(document, request));
      return served.with(new Response(response.head(), endingAfter(check, response.body())));
    }
    return served;
  }

  private Mono<Void> checkOf(CachedDocument document, ProxyRequest request) {
    DocumentVersion version = document.piecedVersion();
    Mono<Void> check = readWhole(document, request);
    return version == null ? check : checks.computeIfAbsent(version, key -> shared(key, check));
  }

  /** The check, and with it the download, ends when no response waits for it any more. */
  private Mono<Void> shared(DocumentVersion version, Mono<Void> check) {
    return check
        .doOnSuccess(passed -> checks.put(version, Mono.empty()))
        .doOnError(failure -> checks.remove(version))
        .doOnCancel(() -> checks.remove(version))
        .flux()
        .share()
        .then();
  }

  private Mono<Void> readWhole(CachedDocument document, ProxyRequest request) {
    ProxyRequest whole = request.withHead(Validation.unconditional(request.head())).inBackground();
    return Mono.fromSupplier(() -> responses.whole(document, whole))
        .switchIfEmpty(
            Mono.error(
                () ->
                    new ProxyError(
                        502,
                        "http_response_incomplete",
                        "the rest of the document is gone, so its digest cannot be checked")))
        .flatMapMany(body -> digests.checked(request.url(), body, true).chunks())
        .then();
  }

  private static Body endingAfter(Mono<Void> check, Body body) {
    AtomicLong sent = new AtomicLong();
    Flux<byte[]> chunks =
        body.chunks()
            .concatMap(
                chunk ->
                    sent.addAndGet(chunk.length) == body.length()
                        ? check.thenReturn(chunk)
                        : Mono.just(chunk),
                0);
    return new Body.Streamed(chunks, body.length(), body::discard);
  }
}
