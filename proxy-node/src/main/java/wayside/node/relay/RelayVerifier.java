package wayside.node.relay;

import org.jspecify.annotations.Nullable;
import wayside.node.http.ProxyError;
import wayside.node.listener.ClientRequest;
import wayside.node.membership.Membership;
import wayside.node.peer.RelayHeader;

/**
 * Tells a neighbour's request from a client's.
 *
 * @param keyed whether a neighbour must have shown the mesh's key
 */
public record RelayVerifier(Membership membership, boolean keyed) {
  /**
   * The relay header of a relayed request, and null for a client's own. One that cannot be believed
   * is refused, since its sender's address would say nothing of the client's rights.
   */
  public @Nullable RelayHeader relayHeaderOf(ClientRequest request) {
    RelayHeader relayHeader;
    try {
      relayHeader = RelayHeader.in(request.fields());
    } catch (IllegalArgumentException e) {
      throw new ProxyError(400, "http_request_error", RelayHeader.FIELD + ": " + e.getMessage());
    }
    if (relayHeader != null && !isFromNeighbour(request, relayHeader)) {
      throw new ProxyError(403, "http_request_denied", "only a neighbour may relay a request");
    }
    return relayHeader;
  }

  private boolean isFromNeighbour(ClientRequest request, RelayHeader relayHeader) {
    return (!keyed || request.showedMeshKey())
        && membership.knows(relayHeader.sender(), relayHeader.instance());
  }
}
