package wayside.node.proxy;

import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.message.NodeId;
import wayside.core.station.Keep;
import wayside.core.store.DocumentId;
import wayside.node.http.Fields;
import wayside.node.rules.CacheStatus;
import wayside.node.rules.ForwardReason;
import wayside.node.rules.RequestDirectives;
import wayside.node.station.LiveStation;
import wayside.node.store.CacheKey;
import wayside.node.store.CachedDocument;
import wayside.node.store.StorableResponse;
import wayside.node.uplink.MeshPath;

/**
 * A request that the store cannot answer as it stands.
 *
 * @param held the stored copy that may not be used without validation, if there is one
 * @param earlier the same request's previous miss, after which it waited for another's fetch
 * @param onStored run when other requests can look the response up, kept or not, and before its
 *     body begins to flow
 */
record CacheMiss(
    ProxyRequest request,
    CacheKey key,
    @Nullable CachedDocument held,
    ForwardReason reason,
    Purpose purpose,
    @Nullable CacheMiss earlier,
    Runnable onStored) {

  enum Purpose {
    /** A client is waiting for the response. */
    ANSWER,
    /** The client has been given the stale copy, and the response is only for the store. */
    REFRESH,
    /** The scheme wants the origin to renew the held copy, which counts as no access to it. */
    RENEWAL
  }

  CacheMiss(
      ProxyRequest request,
      CacheKey key,
      @Nullable CachedDocument held,
      ForwardReason reason,
      Purpose purpose,
      @Nullable CacheMiss earlier) {
    this(request, key, held, reason, purpose, earlier, () -> {});
  }

  boolean background() {
    return purpose != Purpose.ANSWER;
  }

  /**
   * A request waits for another's fetch twice at most. The second wait is for the right variant,
   * once the first has shown what the URL varies by; or for the whole document, when the first
   * fetch brought only a 304 or a range.
   */
  boolean mayWait() {
    if (earlier == null) {
      return true;
    }
    DocumentId awaited = earlier.key.id();
    return earlier.earlier == null
        && (!key.id().equals(awaited) || (held == null && request.isPlain()));
  }

  /**
   * Whether to store the response. The scheme is asked about it under the id that it was asked to
   * locate, which is the bare URL's until the response shows that it varies. A reload never goes
   * where the scheme would keep the document, so it is stored here, as in a plain cache.
   */
  Mono<Keep> keptBy(LiveStation station, StorableResponse response, MeshPath path) {
    if (request.caller().lowPriority() != null) {
      return Mono.just(Keep.PRIMARY); // The scheme has asked for it.
    }
    List<NodeId> trail = request.caller().trail();
    boolean reload = trail.isEmpty() && RequestDirectives.of(request.head()).refusesEveryCopy();
    StorableResponse located =
        new StorableResponse(key, response.head(), response.body(), response.hops());
    return station
        .keeps(located, path, trail)
        .map(keep -> keep == Keep.NO ? Keep.when(reload) : keep);
  }

  /** Media players ask for a whole file with this range, so it is fetched as a 200. */
  boolean asksForWhole() {
    return background() || "bytes=0-".equalsIgnoreCase(request.head().fields().joined("Range"));
  }

  /** Whether the origin is asked for the client's range, whatever version it has. */
  boolean sendsRange() {
    Fields fields = request.head().fields();
    return fields.has("Range")
        && !fields.has("If-Range")
        && !asksForWhole()
        && (held == null || !held.head().hasValidator());
  }

  CacheStatus status() {
    return CacheStatus.forwarded(reason);
  }

  CacheMiss holding(CachedDocument copy) {
    return new CacheMiss(request, copy.key(), copy, reason, purpose, earlier, onStored);
  }

  CacheMiss withNothingHeld() {
    return new CacheMiss(request, key, null, reason, purpose, earlier, onStored);
  }

  /** See {@link ProxyRequest#withoutConditions}. */
  CacheMiss withoutConditions() {
    return new CacheMiss(
        request.withoutConditions(), key, held, reason, purpose, earlier, onStored);
  }

  CacheMiss whenStored(Runnable listener) {
    return new CacheMiss(request, key, held, reason, purpose, earlier, listener);
  }
}
