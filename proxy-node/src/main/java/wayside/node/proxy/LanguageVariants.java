package wayside.node.proxy;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Optional;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.core.store.DocumentId;
import wayside.node.http.RequestHead;
import wayside.node.rules.Languages;
import wayside.node.rules.Vary;
import wayside.node.store.CacheKey;
import wayside.node.store.CachedDocument;
import wayside.node.store.Tiers;

/**
 * Finds a variant that suits a client's languages, though it was stored for another list of them:
 * see {@link Languages}. Every other field that Vary names must match as usual.
 */
final class LanguageVariants {
  private static final int MAX_VARIANTS = 10_000;

  private final Tiers tiers;

  /** Stored variants, by the id that a request with their alias for its languages would have. */
  private final Cache<DocumentId, DocumentId> variants =
      Caffeine.newBuilder().maximumSize(MAX_VARIANTS).executor(Runnable::run).build();

  LanguageVariants(Tiers tiers) {
    this.tiers = tiers;
  }

  void note(ProxyRequest request, CacheKey key, Served served) {
    CachedDocument document = served.document();
    if (document != null && isByLanguage(document.head().vary())) {
      Languages.aliasOf(request.head().fields(), document.head().head())
          .map(alias -> idIn(alias, request, key, document.head().vary()))
          .ifPresent(id -> variants.put(id, document.key().id()));
    }
  }

  Mono<CachedDocument> find(ProxyRequest request, CacheKey key) {
    Vary vary = key.isVariant() ? tiers.varyOf(key.resource()) : null;
    if (vary == null || !isByLanguage(vary)) {
      return Mono.empty();
    }
    return Flux.fromIterable(Languages.aliasesOf(request.head().fields()))
        .concatMap(alias -> stored(alias, request, idIn(alias, request, key, vary)), 0)
        .next();
  }

  private Mono<CachedDocument> stored(String alias, ProxyRequest request, DocumentId aliasId) {
    return Mono.justOrEmpty(variants.getIfPresent(aliasId))
        .flatMap(variant -> tiers.stored(variant, true))
        // It may have been replaced since, by a response in another language.
        .filter(
            found ->
                Languages.aliasOf(request.head().fields(), found.head().head())
                    .equals(Optional.of(alias)));
  }

  private static boolean isByLanguage(Vary vary) {
    return vary.names().contains("accept-language");
  }

  private static DocumentId idIn(String alias, ProxyRequest request, CacheKey key, Vary vary) {
    RequestHead head = request.head();
    return key.variant(head.withFields(head.fields().with("Accept-Language", alias)), vary).id();
  }
}
