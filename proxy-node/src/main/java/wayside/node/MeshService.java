package wayside.node;

import java.net.InetAddress;
import java.util.List;
import reactor.core.publisher.Mono;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.miss.DocumentRequest;
import wayside.node.http.Body;
import wayside.node.membership.Membership;
import wayside.node.peer.CopyListing;
import wayside.node.peer.Delivery;
import wayside.node.peer.Greeting;
import wayside.node.peer.PeerService;
import wayside.node.peer.PieceRequest;
import wayside.node.peer.PieceSupply;
import wayside.node.peer.PurgeNotice;
import wayside.node.peer.Refusal;
import wayside.node.piece.PieceServer;
import wayside.node.piece.Pieces;
import wayside.node.purge.Purges;
import wayside.node.station.DocumentServer;
import wayside.node.station.LiveStation;
import wayside.node.station.NeighbourCopies;

/** Hands each request of the peer API to the part of the node that it is for. */
record MeshService(
    Membership membership,
    LiveStation station,
    DocumentServer documents,
    NeighbourCopies copies,
    Purges purges,
    Pieces pieces,
    PieceServer pieceServer)
    implements PeerService {
  @Override
  public Mono<Greeting> greeted(Greeting greeting, InetAddress from) {
    return membership.greeted(greeting, from);
  }

  @Override
  public boolean isNeighbour(NodeId id) {
    return membership.find(id) != null;
  }

  @Override
  public void receive(NodeId from, Message message) {
    station.receive(from, message);
  }

  @Override
  public Mono<Delivery> deliver(DocumentRequest wanted, InetAddress to) {
    station.ahead().ifPresent(host -> host.wanted(wanted.id(), null));
    return documents.deliver(wanted, to);
  }

  @Override
  public Mono<Delivery> deliverHeld(DocumentRequest wanted, long maxAgeNanos, InetAddress to) {
    return documents.deliverHeld(wanted, maxAgeNanos, to);
  }

  @Override
  public void listed(NodeId from, CopyListing listing) {
    copies.receive(from, listing);
  }

  @Override
  public Mono<Void> purgeAt(NodeId target, int hopsLeft, List<PurgeNotice> notices) {
    return target.equals(station.id())
        ? Mono.fromRunnable(() -> purge(notices))
        : purges.takeTo(target, hopsLeft, notices);
  }

  @Override
  public Mono<PieceSupply> pieceSupply(PieceRequest request, InetAddress from) {
    return pieceServer.supply(request, from);
  }

  @Override
  public Mono<Body> pieces(PieceRequest request, InetAddress to) {
    station.ahead().ifPresent(host -> host.wanted(request.version().resource(), request.extent()));
    return pieceServer.bytes(request, to);
  }

  @Override
  public void purge(List<PurgeNotice> notices) {
    if (!purges.receive(notices)) {
      throw new Refusal(503, "this node is too busy");
    }
  }
}
