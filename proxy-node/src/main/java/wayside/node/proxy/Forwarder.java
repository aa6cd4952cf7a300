package wayside.node.proxy;

import reactor.core.publisher.Mono;
import wayside.core.time.Uptime;
import wayside.node.http.Body;
import wayside.node.http.Url;
import wayside.node.proxy.Served.Provenance;
import wayside.node.purge.Purges;
import wayside.node.recipe.Recipes;
import wayside.node.rules.CacheStatus;
import wayside.node.rules.ForwardReason;
import wayside.node.rules.Invalidation;
import wayside.node.store.CacheKey;
import wayside.node.uplink.Uplink;
import wayside.node.uplink.Uplink.Exchange;

/** Passes on a request that no stored response can answer, and forgets what it changes. */
final class Forwarder {
  private final Uplink uplink;
  private final Purges purges;
  private final CacheFill fill;
  private final Uptime uptime;
  private final Recipes recipes;

  Forwarder(Uplink uplink, Purges purges, CacheFill fill, Uptime uptime, Recipes recipes) {
    this.recipes = recipes;
    this.uplink = uplink;
    this.purges = purges;
    this.fill = fill;
    this.uptime = uptime;
  }

  Mono<Served> forward(ProxyRequest request, Body body, ForwardReason reason) {
    return uplink
        .send(request.head(), body, request.caller())
        .flatMap(reply -> take(request, reason, reply));
  }

  private Mono<Served> take(ProxyRequest request, ForwardReason reason, Exchange exchange) {
    int status = exchange.response().head().status();
    for (Url changed : Invalidation.after(request.head(), exchange.response().head())) {
      purges.invalidate(recipes.identityOf(changed));
    }
    if (request.head().method().equals("POST")
        && status == 200
        && !request.caller().isInTransit()) {
      // With a Content-Location, it may be stored for later GETs (RFC 9110, section 9.3.3).
      CacheMiss miss =
          new CacheMiss(
              request.withoutConditions(),
              CacheKey.of(request.url()),
              null,
              reason,
              CacheMiss.Purpose.ANSWER,
              null);
      return fill.fromOrigin(miss, exchange, uptime.nanos());
    }
    Provenance provenance =
        Provenance.fetched(CacheStatus.forwarded(reason).forwardStatus(status), exchange.path());
    return Mono.just(new Served(exchange.response(), provenance, null));
  }
}
