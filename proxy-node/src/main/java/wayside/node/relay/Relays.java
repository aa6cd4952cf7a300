package wayside.node.relay;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.message.Bounds;
import wayside.core.message.NodeId;
import wayside.core.station.Profile;
import wayside.core.station.Routes;
import wayside.node.http.Body;
import wayside.node.http.ProxyError;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.membership.LiveRoutes;
import wayside.node.membership.Membership;
import wayside.node.membership.Neighbour;
import wayside.node.metrics.Meters;
import wayside.node.peer.Waybill;
import wayside.node.relay.Crossings.BrokenLink;
import wayside.node.station.SmallBodies;
import wayside.node.uplink.Caller;
import wayside.node.uplink.Carrier;

/** Chooses the neighbour that a request is relayed to, and what to do if that one fails. */
public final class Relays implements Carrier {
  /** On a lossy link a connection can fail although the neighbour is well. */
  private static final int MAX_TRIES = 4;

  private final Profile self;
  private final String instance;
  private final LiveRoutes topology;
  private final Membership membership;
  private final Crossings crossings;
  private final Meters meters;

  /** The instance is the one that this node greets with. */
  public Relays(
      Profile self,
      String instance,
      LiveRoutes topology,
      Membership membership,
      Crossings crossings,
      Meters meters) {
    this.self = self;
    this.instance = instance;
    this.topology = topology;
    this.membership = membership;
    this.crossings = crossings;
    this.meters = meters;
  }

  @Override
  public boolean isOnlyWay() {
    return !self.gateway();
  }

  @Override
  public boolean reachesGateway() {
    return topology.toGateway() != null;
  }

  @Override
  public boolean offersDetour(Caller caller) {
    return reachesGateway()
        && !(caller.isInTransit() && caller.trail().stream().anyMatch(this::isGateway));
  }

  private boolean isGateway(NodeId station) {
    Routes.Route route = topology.to(station);
    return route != null && route.gateway();
  }

  @Override
  public Mono<Carried> toGateway(RequestHead request, Body body, Caller caller) {
    // The way of a request that was passed here does not count: no gateway route led it.
    List<NodeId> trail = caller.isInTransit() ? caller.trail() : List.of();
    Neighbour next = towardsGateway(trail);
    if (next == null || trail.size() >= Bounds.MAX_HOPS) {
      body.discard();
      return Mono.error(next == null ? noGateway() : goingRound());
    }
    int tries = Crossings.isRepeatable(request, body) ? MAX_TRIES : 1;
    Waybill waybill = waybill(trail, null, caller);
    return sendWithRetries(
            next, trail, tries, hop -> crossings.send(hop, waybill, request, body, caller))
        .onErrorMap(BrokenLink.class, BrokenLink::forClient);
  }

  /** Tries again by the best route that is left, if the neighbour stalls or fails. */
  private Mono<Carried> sendWithRetries(
      Neighbour next, List<NodeId> trail, int tries, Function<Neighbour, Mono<Carried>> crossing) {
    Mono<Carried> attempt = next.watching(crossing.apply(next));
    if (tries == 1) {
      return attempt.doOnError(BrokenLink.class, failure -> noteFailure(next).subscribe());
    }
    Mono<Neighbour> best = Mono.fromSupplier(() -> towardsGateway(trail));
    Mono<Neighbour> better =
        next.stall().then(best).filter(other -> !other.isStalled()).switchIfEmpty(Mono.never());
    return attempt
        .timeout(better, Mono.error(new BrokenLink(next, "it has stalled")))
        .onErrorResume(
            BrokenLink.class,
            failure -> {
              Mono<Void> verdict = noteFailure(next);
              return best.filter(other -> next.isStalled() && !other.isStalled())
                  .switchIfEmpty(verdict.then(best))
                  .flatMap(hop -> sendWithRetries(hop, trail, tries - 1, crossing))
                  .switchIfEmpty(Mono.error(failure));
            });
  }

  @Override
  public Mono<Carried> toStation(NodeId station, RequestHead request, Caller caller) {
    Neighbour next = topology.towards(station);
    if (next == null || next.isStalled() || caller.trail().size() >= Bounds.MAX_HOPS) {
      return Mono.empty();
    }
    return crossings
        .send(next, waybill(caller.trail(), station, caller), request, Body.empty(), caller)
        .transform(next::watching)
        .timeout(next.stall(), Mono.empty())
        .flatMap(carried -> buffered(carried, next))
        .doOnError(BrokenLink.class, failure -> noteFailure(next).subscribe())
        .onErrorComplete(this::isWorthAnotherWay);
  }

  private static Mono<Carried> buffered(Carried carried, Neighbour next) {
    ResponseHead head = carried.response().head();
    return carried.travel().source() == null
        ? Mono.just(carried)
        : SmallBodies.buffer(head, carried.response().body())
            .map(body -> new Carried(new Response(head, body), carried.travel()))
            .onErrorMap(failure -> new BrokenLink(next, failure.getMessage()));
  }

  /** An origin that let one gateway down is not asked again by each station that has none. */
  private boolean isWorthAnotherWay(Throwable failure) {
    return self.gateway()
        || !(failure instanceof ProxyError error)
        || error.status() == 503
        || error.type().equals(Crossings.MESH_FAILURE);
  }

  private Mono<Void> noteFailure(Neighbour neighbour) {
    meters.peerFailed();
    return membership.recheck(neighbour);
  }

  /**
   * A gateway on the trail has sent the request on because its own uplink failed. A next hop that
   * has stalled, or that the request has been at, is the last resort.
   */
  private @Nullable Neighbour towardsGateway(List<NodeId> trail) {
    Neighbour lastResort = null;
    for (Routes.Route route : topology.all()) {
      boolean usable = route.gateway() && !trail.contains(route.station());
      Neighbour next = usable ? topology.towards(route.station()) : null;
      if (next != null && !next.isStalled() && !trail.contains(next.id())) {
        return next;
      }
      lastResort = lastResort == null ? next : lastResort;
    }
    return lastResort;
  }

  private Waybill waybill(List<NodeId> trail, @Nullable NodeId to, Caller caller) {
    List<NodeId> longer = Stream.concat(trail.stream(), Stream.of(self.id())).toList();
    return new Waybill(longer, instance, to, caller.address().isLoopbackAddress());
  }

  private ProxyError noGateway() {
    return new ProxyError(
        503, Crossings.MESH_FAILURE, self.id() + " has no uplink, and no gateway is in its reach");
  }

  private static ProxyError goingRound() {
    return new ProxyError(
        502, Crossings.MESH_FAILURE, "no gateway was reached in " + Bounds.MAX_HOPS + " hops");
  }
}
