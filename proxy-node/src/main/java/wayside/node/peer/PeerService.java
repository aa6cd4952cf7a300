package wayside.node.peer;

import java.net.InetAddress;
import java.util.List;
import reactor.core.publisher.Mono;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.miss.DocumentRequest;
import wayside.node.http.Body;

/** What stands behind the peer API. A {@link Refusal} goes back to the caller. */
public interface PeerService {
  Mono<Greeting> greeted(Greeting greeting, InetAddress from);

  boolean isNeighbour(NodeId id);

  void receive(NodeId from, Message message);

  /** Finds a document for a neighbour, or is empty to decline. It never asks an origin. */
  Mono<Delivery> deliver(DocumentRequest wanted, InetAddress to);

  /** The same for the copy, fresh or stale, of the one station that the request is bound for. */
  Mono<Delivery> deliverHeld(DocumentRequest wanted, long maxAgeNanos, InetAddress to);

  void listed(NodeId from, CopyListing listing);

  /** Empty if nothing of the version is here. */
  Mono<PieceSupply> pieceSupply(PieceRequest request, InetAddress from);

  /** The body may end early, or be missing. It never makes this node ask an origin. */
  Mono<Body> pieces(PieceRequest request, InetAddress to);

  void purge(List<PurgeNotice> notices);

  /** Completes once that station has taken the purges on. */
  Mono<Void> purgeAt(NodeId station, int hopsLeft, List<PurgeNotice> notices);
}
