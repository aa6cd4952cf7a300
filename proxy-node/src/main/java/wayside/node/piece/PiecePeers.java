package wayside.node.piece;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.core.message.Bounds;
import wayside.core.message.NodeId;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;
import wayside.core.piece.PieceClaim;
import wayside.core.piece.PieceMap;
import wayside.core.station.Routes.Route;
import wayside.core.time.Uptime;
import wayside.node.http.Body;
import wayside.node.membership.LiveRoutes;
import wayside.node.membership.Neighbour;
import wayside.node.metrics.Meters;
import wayside.node.peer.PeerClient;
import wayside.node.peer.PieceRequest;
import wayside.node.peer.PieceSupply;
import wayside.node.store.Sharing;
import wayside.node.store.Tiers;

/**
 * Asks other stations which pieces they have, and for their bytes.
 *
 * @param sharesDownloads false under a scheme that shares no downloads
 */
public record PiecePeers(
    NodeId self,
    boolean sharesDownloads,
    LiveRoutes topology,
    PeerClient client,
    Tiers tiers,
    Sharing sharing,
    Uptime uptime,
    Meters meters) {

  /** The maps of the nearest stations, in that order. One that fails to answer is left out. */
  Mono<Map<NodeId, PieceMap>> mapsOf(Runs runs, Extent claimed, Set<NodeId> except, boolean local) {
    boolean asks = sharesDownloads && sharing.allows(runs.document.key().url());
    return Flux.fromIterable(topology.all())
        .map(Route::station)
        .filter(station -> asks && !except.contains(station))
        .take(PieceClaim.MAX_STATIONS)
        .flatMapSequential(
            station ->
                supplyOf(request(station, runs.version, claimed, local))
                    .filter(supply -> !predatesPurge(runs, supply))
                    .map(supply -> Map.entry(station, supply.map())))
        .collectMap(Map.Entry::getKey, Map.Entry::getValue, LinkedHashMap::new);
  }

  /** Empty if the station fails. The body may end early. */
  Mono<RunResponse> fetch(NodeId station, DocumentVersion version, Extent wanted, boolean local) {
    return bytesOf(request(station, version, wanted, local))
        .map(body -> new RunResponse(body, wanted, station, false));
  }

  Mono<PieceSupply> supplyOf(PieceRequest request) {
    return towards(request)
        .flatMap(via -> client.pieceSupply(via.url(), request))
        .onErrorComplete();
  }

  Mono<Body> bytesOf(PieceRequest request) {
    return towards(request)
        .flatMap(via -> client.pieces(via.url(), request).map(via::carryingForClient))
        .doOnError(failure -> meters.peerFailed())
        .onErrorComplete();
  }

  private Mono<Neighbour> towards(PieceRequest request) {
    return Mono.justOrEmpty(topology.towards(request.to())).filter(via -> !via.isStalled());
  }

  private PieceRequest request(NodeId to, DocumentVersion version, Extent extent, boolean local) {
    return new PieceRequest(self, to, Bounds.MAX_HOPS, version, extent, local);
  }

  private boolean predatesPurge(Runs runs, PieceSupply supply) {
    return tiers.wasPurged(runs.document.key(), uptime.nanos() - supply.ageNanos());
  }
}
