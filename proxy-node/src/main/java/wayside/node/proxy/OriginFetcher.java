package wayside.node.proxy;

import reactor.core.publisher.Mono;
import wayside.core.message.NodeId;
import wayside.core.time.Uptime;
import wayside.node.http.Body;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;
import wayside.node.proxy.Served.Provenance;
import wayside.node.rules.CacheStatus;
import wayside.node.rules.Fallback;
import wayside.node.rules.Validation;
import wayside.node.store.CachedDocument;
import wayside.node.store.Tiers;
import wayside.node.uplink.MeshPath;
import wayside.node.uplink.Uplink;
import wayside.node.uplink.Uplink.Exchange;

/**
 * Asks the origin, conditionally if a stale copy is held. A result is empty if the client wants
 * bytes that the download will not reach soon.
 */
final class OriginFetcher {
  private final Tiers tiers;
  private final Uplink uplink;
  private final CacheFill fill;
  private final StoredResponses responses;
  private final Uptime uptime;

  OriginFetcher(ProxyParts node, CacheFill fill, StoredResponses responses) {
    this.tiers = node.tiers();
    this.uplink = node.uplink();
    this.fill = fill;
    this.responses = responses;
    this.uptime = node.uptime();
  }

  /** No station on the way to the origin is asked for a copy. */
  Mono<Served> fetch(CacheMiss miss) {
    return miss.request().isHead() ? head(miss) : get(miss);
  }

  /**
   * Leaves the request to another station, which answers from its store or asks the origin.
   *
   * @param otherwise for when that station is out of reach, or its copy must not be used here
   */
  Mono<Served> through(NodeId station, CacheMiss miss, Mono<Served> otherwise) {
    return uplink
        .passTo(station, unvalidated(miss), miss.request().caller())
        .singleOptional()
        .flatMap(
            reply -> {
              if (reply.isPresent() && !isOutdated(miss, reply.get().path())) {
                return takeUnvalidated(miss, reply.get());
              }
              reply.ifPresent(exchange -> exchange.response().body().discard());
              return otherwise;
            });
  }

  /** Whether another station sent a copy that was purged here, or is no newer than the held one. */
  private boolean isOutdated(CacheMiss miss, MeshPath path) {
    CachedDocument held = miss.held();
    long now = uptime.nanos();
    return path.source() != null
        && (tiers.isOutdated(miss.key(), path.validatedAtNanos())
            || (held != null && now - path.validatedAtNanos() >= held.head().ageNanos(now)));
  }

  private Mono<Served> get(CacheMiss miss) {
    CachedDocument held = miss.held();
    RequestHead asked = miss.request().head();
    if (held == null || !held.head().hasValidator()) {
      return send(miss, unvalidated(miss)).flatMap(exchange -> takeUnvalidated(miss, exchange));
    }
    return send(miss, Validation.conditional(asked, held.head()))
        .flatMap(
            exchange ->
                exchange.response().head().status() == 304
                    ? takeNotModified(miss, held, exchange)
                    : takeFull(miss, exchange));
  }

  /**
   * The request to send if the held copy is to play no part in it. Of several ranges it asks for
   * the first, whose response tells the version. The others are then fetched as its pieces.
   */
  private static RequestHead unvalidated(CacheMiss miss) {
    RequestHead asked = miss.request().head();
    if (miss.asksForWhole()) {
      return Validation.unconditional(asked);
    }
    String ranges = asked.fields().joined("Range");
    return ranges == null || !ranges.contains(",")
        ? asked
        : asked.withFields(asked.fields().with("Range", ranges.substring(0, ranges.indexOf(','))));
  }

  private Mono<Served> takeUnvalidated(CacheMiss miss, Exchange exchange) {
    if (miss.asksForWhole()) {
      return takeFull(miss, exchange);
    }
    boolean cutDown = !unvalidated(miss).equals(miss.request().head());
    return takeFull(miss.withoutConditions(), exchange)
        .mapNotNull(
            served -> {
              int status = served.response().head().status();
              if (cutDown && served.document() == null && (status == 206 || status == 416)) {
                served.discard(); // It answers for one range only, and is of no use for the others.
                return null;
              }
              return served;
            });
  }

  private Mono<Served> takeNotModified(CacheMiss miss, CachedDocument held, Exchange exchange) {
    exchange.response().body().discard();
    if (!Validation.confirms(exchange.response().head(), held.head(), held.content().length())) {
      // The 304 may be a portal's, about its own page, so it is the full response that counts.
      return send(miss, Validation.unconditional(miss.request().head()))
          .flatMap(full -> takeFull(miss, full));
    }
    ResponseHead head = fill.confirmed(miss, held, exchange);
    Provenance provenance = Provenance.validated(miss.status().forwardStatus(304), exchange.path());
    return Mono.justOrEmpty(responses.from(held, head, miss.request(), provenance));
  }

  /** Takes any response but a 304 to this node's own conditions. */
  Mono<Served> takeFull(CacheMiss miss, Exchange exchange) {
    CachedDocument held = miss.held();
    int status = exchange.response().head().status();
    long now = uptime.nanos();
    if (held != null
        && Fallback.isError(status)
        && Fallback.onError(miss.request().head(), held.head(), now)) {
      exchange.response().body().discard();
      CacheStatus told =
          miss.status()
              .forwardStatus(status)
              .ttl(held.head().ttlSeconds(now))
              .detail(StaleFallback.ON_ERROR);
      return Mono.justOrEmpty(
          responses.from(
              held,
              held.head().headAt(now),
              miss.request(),
              Provenance.despiteError(told, exchange.path())));
    }
    MeshPath path = exchange.path();
    return fill.fromOrigin(
        miss,
        exchange,
        path.source() == null ? exchange.timing().requestNanos() : path.validatedAtNanos());
  }

  /** RFC 9111, section 4.3.5: the answer to a HEAD renews the held copy, or shows it to be old. */
  private Mono<Served> head(CacheMiss miss) {
    return send(miss, miss.request().head())
        .flatMap(
            exchange -> {
              CachedDocument held = miss.held();
              ResponseHead head = exchange.response().head();
              if (held == null
                  || head.status() != 200
                  || fill.isSubstitute(miss, head)
                  || fill.rulesFor(miss).isPageInPlaceOfFile(miss.request().head(), head)) {
                return takeFull(miss, exchange);
              }
              if (!Validation.confirms(head, held.head(), held.content().length())) {
                fill.beforeReplacing(miss, head);
                tiers.outdate(held.key(), exchange.timing().requestNanos());
                return takeFull(miss, exchange);
              }
              exchange.response().body().discard();
              ResponseHead updated = fill.confirmed(miss, held, exchange);
              Provenance provenance =
                  Provenance.fetched(miss.status().forwardStatus(200), exchange.path());
              return Mono.justOrEmpty(responses.from(held, updated, miss.request(), provenance));
            });
  }

  private Mono<Exchange> send(CacheMiss miss, RequestHead request) {
    return uplink.send(request, Body.empty(), miss.request().caller());
  }
}
