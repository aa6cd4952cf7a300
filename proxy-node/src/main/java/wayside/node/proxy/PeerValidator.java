package wayside.node.proxy;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.message.Bounds;
import wayside.core.message.NodeId;
import wayside.core.station.Routes.Route;
import wayside.core.time.Uptime;
import wayside.node.http.Body;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;
import wayside.node.metrics.AnswerSource;
import wayside.node.proxy.Served.Provenance;
import wayside.node.rules.CacheRules;
import wayside.node.rules.RequestDirectives;
import wayside.node.rules.Reuse;
import wayside.node.rules.Storability;
import wayside.node.rules.StoredHead;
import wayside.node.rules.Substitutes;
import wayside.node.rules.Validation;
import wayside.node.station.CopyFinder;
import wayside.node.station.PeerResult.PeerCopy;
import wayside.node.store.CachedDocument;
import wayside.node.store.StorableResponse;
import wayside.node.store.Tiers;
import wayside.node.uplink.MeshPath;
import wayside.node.uplink.OfflineMode;
import wayside.node.uplink.Uplink;
import wayside.node.uplink.Uplink.Exchange;

/**
 * Has the origin confirm a large document that a neighbour has listed, so that the body crosses the
 * mesh and not the uplink. The body stays unread until the origin has answered.
 */
final class PeerValidator {
  private static final int MAX_HOLDERS = 3;

  private final Function<Url, CacheRules> rules;
  private final CopyFinder finder;
  private final Uplink uplink;
  private final Tiers tiers;
  private final OriginFetcher origin;
  private final CacheFill fill;
  private final Uptime uptime;

  PeerValidator(
      Function<Url, CacheRules> rules, ProxyParts node, OriginFetcher origin, CacheFill fill) {
    this.rules = rules;
    this.finder = node.station().finder();
    this.uplink = node.uplink();
    this.tiers = node.tiers();
    this.origin = origin;
    this.fill = fill;
    this.uptime = node.uptime();
  }

  /**
   * Answers with a neighbour's copy if that will do, and costs nothing unless one is listed. The
   * result is empty if the client wants bytes that the download will not reach soon.
   *
   * @param next the route along which {@code otherwise} passes the request, if it does
   */
  Mono<Served> fetch(CacheMiss miss, @Nullable Route next, Mono<Served> otherwise) {
    ProxyRequest request = miss.request();
    List<NodeId> listed = finder.listedHolders(miss.key());
    // A holder that the request is about to be passed to will validate its copy itself.
    if (listed.isEmpty()
        || !couldUseCopy(miss)
        || (next != null && (listed.contains(next.via()) || listed.contains(next.station())))) {
      return otherwise;
    }
    List<NodeId> trail = request.caller().trail();
    List<NodeId> holders =
        listed.stream().filter(id -> !trail.contains(id)).limit(MAX_HOLDERS).toList();
    return finder
        .ask(holders, request.head(), request.caller().address(), finder.ageBelow(miss.held()))
        .flatMap(
            copies -> {
              PeerCopy copy =
                  CopyFinder.choose(
                      copies, it -> isFresh(it, request) || it.storable().head().hasValidator());
              if (copy == null) {
                return otherwise;
              }
              return isFresh(copy, request) ? fill.fromPeer(miss, copy) : validate(miss, copy);
            });
  }

  private boolean couldUseCopy(CacheMiss miss) {
    CachedDocument held = miss.held();
    return !miss.background()
        && !miss.request().isHead()
        && (held == null || !held.head().hasValidator())
        && uplink.mode() != OfflineMode.ON
        && !RequestDirectives.of(miss.request().head()).noStore();
  }

  private boolean isFresh(PeerCopy copy, ProxyRequest request) {
    return Reuse.of(request.head(), copy.storable().head(), uptime.nanos()) == Reuse.Serve.FRESH;
  }

  private Mono<Served> validate(CacheMiss miss, PeerCopy copy) {
    ProxyRequest request = miss.request();
    return uplink
        .send(
            Validation.conditional(request.head(), copy.storable().head()),
            Body.empty(),
            request.caller())
        .doOnError(failure -> copy.discard())
        .flatMap(
            exchange -> {
              int status = exchange.response().head().status();
              if (status == 304) {
                exchange.response().body().discard();
                return takeNotModified(miss, copy, exchange);
              }
              copy.discard();
              if (!Substitutes.leavesInPlace(
                      request.head(), copy.storable().head().head(), exchange.response().head())
                  && !fill.rulesFor(miss)
                      .isPageInPlaceOfFile(request.head(), exchange.response().head())) {
                // The neighbours' copies must not stand in for this version during an outage.
                tiers.noteChange(copy.storable().key(), exchange.timing().requestNanos());
              }
              return origin.takeFull(miss, exchange);
            });
  }

  private Mono<Served> takeNotModified(CacheMiss miss, PeerCopy copy, Exchange exchange) {
    StorableResponse stale = copy.storable();
    ResponseHead update = exchange.response().head();
    CacheRules.Freshened freshened =
        rules
            .apply(miss.request().url())
            .freshen(miss.request().head(), stale.head(), update, exchange.timing());
    if (!Validation.confirms(update, stale.head(), stale.body().length())
        || !(freshened.storability() instanceof Storability.Storable storable)
        || !storable.stored().vary().equals(stale.head().vary())) {
      copy.discard();
      return origin.fetch(miss);
    }
    StoredHead head = storable.stored();
    long now = uptime.nanos();
    MeshPath came = copy.path();
    MeshPath path =
        new MeshPath(
            came.hops(),
            came.from(),
            came.source(),
            now - Math.min(head.ageNanos(now), Bounds.MAX_MAGNITUDE));
    PeerCopy renewed =
        new PeerCopy(new StorableResponse(stale.key(), head, stale.body(), stale.hops()), path);
    return fill.fromPeer(miss, renewed, freshened.head(), miss.status().forwardStatus(304))
        .map(
            served ->
                served.with(
                    new Provenance(
                        served.provenance().status(),
                        AnswerSource.ORIGIN,
                        AnswerSource.PEER,
                        path,
                        false)));
  }
}
