package wayside.node.relay;

import org.jspecify.annotations.Nullable;
import wayside.node.http.ProxyError;
import wayside.node.listener.ClientRequest;
import wayside.node.membership.Membership;
import wayside.node.peer.Waybill;

/**
 * Tells a neighbour's request from a client's.
 *
 * @param keyed whether a neighbour must have shown the mesh's key
 */
public record Reception(Membership membership, boolean keyed) {
  /**
   * The waybill of a relayed request, and null for a client's own. One that cannot be believed is
   * refused, since its sender's address would say nothing of the client's rights.
   */
  public @Nullable Waybill waybillOf(ClientRequest request) {
    Waybill waybill;
    try {
      waybill = Waybill.in(request.fields());
    } catch (IllegalArgumentException e) {
      throw new ProxyError(400, "http_request_error", Waybill.FIELD + ": " + e.getMessage());
    }
    if (waybill != null && !isFromNeighbour(request, waybill)) {
      throw new ProxyError(403, "http_request_denied", "only a neighbour may relay a request");
    }
    return waybill;
  }

  private boolean isFromNeighbour(ClientRequest request, Waybill waybill) {
    return (!keyed || request.showedMeshKey())
        && membership.knows(waybill.sender(), waybill.instance());
  }
}
