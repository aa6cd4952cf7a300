package wayside.node.uplink;

import reactor.core.publisher.Mono;
import wayside.core.message.NodeId;
import wayside.node.http.Body;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;

/** The mesh, as a way for a client's own request. Every failure is a ProxyError. */
public interface MeshRelay {
  /** A response as the origin or a store gave it. */
  record RoutedResponse(Response response, MeshPath path) {}

  /** Whether this node has no uplink of its own. */
  boolean isOnlyWay();

  boolean reachesGateway();

  /** Whether another gateway could try this caller's request. No third one ever does. */
  boolean hasOtherGateway(Caller caller);

  /** Sends any request, a CONNECT too, through the uplink of the nearest gateway. */
  Mono<RoutedResponse> toGateway(RequestHead request, Body body, Caller caller);

  /** Leaves a GET to another station. Empty if this node had better ask the origin itself. */
  Mono<RoutedResponse> toStation(NodeId station, RequestHead request, Caller caller);
}
