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
import wayside.node.peer.RelayHeader;
import wayside.node.relay.RelayClient.BrokenLink;
import wayside.node.station.SmallBodies;
import wayside.node.store.Sharing;
import wayside.node.uplink.Caller;
import wayside.node.uplink.MeshRelay;

/**
 * Chooses the neighbour that a request is relayed to, and what to do if that one fails.
 *
 * @param instance the one that this node greets with
 */
public record Relays(
    Profile self,
    String instance,
    LiveRoutes topology,
    Membership membership,
    RelayClient relayClient,
    Sharing sharing,
    Meters meters)
    implements MeshRelay {
  /** On a lossy link a connection can fail although the neighbour is well. */
  private static final int MAX_TRIES = 4;

  @Override
  public boolean isOnlyWay() {
    return !self.gateway();
  }

  @Override
  public boolean reachesGateway() {
    return topology.toGateway() != null;
  }

  @Override
  public boolean hasOtherGateway(Caller caller) {
    return reachesGateway()
        && !(caller.isInTransit() && caller.trail().stream().anyMatch(this::isGateway));
  }

  private boolean isGateway(NodeId station) {
    Routes.Route route = topology.to(station);
    return route != null && route.gateway();
  }

  @Override
  public Mono<RoutedResponse> toGateway(RequestHead request, Body body, Caller caller) {
    if (!request.method().equals("CONNECT") && !sharing.allows(request.url())) {
      body.discard();
      return Mono.error(
          new ProxyError(
              502,
              RelayClient.MESH_FAILURE,
              "an https request can cross this mesh only in a tunnel, since it has no key"));
    }
    // Only hops that were already towards a gateway count as visited. A request that a scheme
    // passed here may well have to go back the way it came.
    List<NodeId> trail = caller.isInTransit() ? caller.trail() : List.of();
    Neighbour next = towardsGateway(trail);
    if (next == null || trail.size() >= Bounds.MAX_HOPS) {
      body.discard();
      return Mono.error(next == null ? noGateway() : goingRound());
    }
    int tries = RelayClient.isRepeatable(request, body) ? MAX_TRIES : 1;
    RelayHeader relayHeader = relayHeader(trail, null, caller);
    return sendWithRetries(
            next, trail, tries, hop -> relayClient.send(hop, relayHeader, request, body, caller))
        .onErrorMap(BrokenLink.class, BrokenLink::forClient);
  }

  /** Tries again by the best route that is left, if the neighbour stalls or fails. */
  private Mono<RoutedResponse> sendWithRetries(
      Neighbour next,
      List<NodeId> trail,
      int tries,
      Function<Neighbour, Mono<RoutedResponse>> send) {
    Mono<RoutedResponse> attempt = next.watching(send.apply(next));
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
                  .flatMap(hop -> sendWithRetries(hop, trail, tries - 1, send))
                  .switchIfEmpty(Mono.error(failure));
            });
  }

  @Override
  public Mono<RoutedResponse> toStation(NodeId station, RequestHead request, Caller caller) {
    Neighbour next = topology.towards(station);
    if (next == null
        || next.isStalled()
        || !sharing.allows(request.url())
        || caller.trail().size() >= Bounds.MAX_HOPS) {
      return Mono.empty();
    }
    return relayClient
        .send(next, relayHeader(caller.trail(), station, caller), request, Body.empty(), caller)
        .transform(next::watching)
        .timeout(next.stall(), Mono.empty())
        .flatMap(routed -> buffered(routed, next))
        .doOnError(BrokenLink.class, failure -> noteFailure(next).subscribe())
        .onErrorComplete(this::isWorthAnotherWay);
  }

  private static Mono<RoutedResponse> buffered(RoutedResponse routed, Neighbour next) {
    ResponseHead head = routed.response().head();
    return routed.path().source() == null
        ? Mono.just(routed)
        : SmallBodies.buffer(head, routed.response().body())
            .map(body -> new RoutedResponse(new Response(head, body), routed.path()))
            .onErrorMap(failure -> new BrokenLink(next, failure.getMessage()));
  }

  /** An origin that let one gateway down is not asked again by each station that has none. */
  private boolean isWorthAnotherWay(Throwable failure) {
    return self.gateway()
        || !(failure instanceof ProxyError error)
        || error.status() == 503
        || error.type().equals(RelayClient.MESH_FAILURE);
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

  private RelayHeader relayHeader(List<NodeId> trail, @Nullable NodeId to, Caller caller) {
    List<NodeId> longer = Stream.concat(trail.stream(), Stream.of(self.id())).toList();
    return new RelayHeader(longer, instance, to, caller.address().isLoopbackAddress());
  }

  private ProxyError noGateway() {
    return new ProxyError(
        503,
        RelayClient.MESH_FAILURE,
        self.id() + " has no uplink, and no gateway is in its reach");
  }

  private static ProxyError goingRound() {
    return new ProxyError(
        502, RelayClient.MESH_FAILURE, "no gateway was reached in " + Bounds.MAX_HOPS + " hops");
  }
}
