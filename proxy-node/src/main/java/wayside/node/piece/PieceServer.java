package wayside.node.piece;

import java.net.InetAddress;
import java.util.List;
import java.util.Objects;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.core.message.Bounds;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;
import wayside.core.piece.Piece;
import wayside.core.piece.PieceMap;
import wayside.node.http.Body;
import wayside.node.peer.PieceRequest;
import wayside.node.peer.PieceSupply;
import wayside.node.store.CachedDocument;
import wayside.node.store.Tiers;
import wayside.node.uplink.LocalOnly;

/**
 * Answers other stations' requests for pieces, or sends them on. The version is what counts: the
 * asker has a head that it may use, so it does not matter whether the one here is stale.
 */
public final class PieceServer {
  private final Pieces pieces;
  private final PiecePeers peers;
  private final Tiers tiers;

  public PieceServer(Pieces pieces, PiecePeers peers) {
    this.pieces = pieces;
    this.peers = peers;
    this.tiers = peers.tiers();
  }

  /** Empty if nothing of the version is here. */
  public Mono<PieceSupply> supply(PieceRequest sent, InetAddress sender) {
    PieceRequest request = sent.receivedFrom(sender);
    if (!request.to().equals(peers.self())) {
      return request.hopsLeft() == 0 ? Mono.empty() : peers.supplyOf(request);
    }
    return find(request)
        .map(
            document -> {
              long ageNanos = document.head().ageNanos(peers.uptime().nanos());
              return new PieceSupply(
                  mapOf(document, request), Math.min(ageNanos, Bounds.MAX_MAGNITUDE));
            });
  }

  /** The bytes, as far as they are here or on their way. */
  public Mono<Body> bytes(PieceRequest sent, InetAddress sender) {
    PieceRequest request = sent.receivedFrom(sender);
    if (!request.to().equals(peers.self())) {
      return request.hopsLeft() == 0 ? Mono.empty() : peers.bytesOf(request);
    }
    // No reader is opened until the bytes are wanted, so a station that hangs up leaves none open.
    return find(request)
        .map(document -> Flux.defer(() -> open(document, request).chunks()))
        .map(chunks -> new Body.Streamed(chunks, Body.UNKNOWN_LENGTH, () -> {}));
  }

  private Mono<CachedDocument> find(PieceRequest request) {
    DocumentVersion version = request.version();
    Runs runs = pieces.runsOf(version);
    return (runs != null ? Mono.just(runs.document) : tiers.stored(version.document(), false))
        .filter(document -> peers.sharesDownloads() && version.equals(document.version()))
        .filter(document -> !document.head().isPersonal())
        .filter(document -> peers.sharing().allows(document.key().url()))
        .filter(
            document -> request.local() || !LocalOnly.isMarked(document.head().head().fields()));
  }

  private PieceMap mapOf(CachedDocument document, PieceRequest request) {
    DocumentVersion version = request.version();
    if (document.piecedVersion() == null) {
      return new PieceMap(List.of(new Extent(0, version.length())), List.of());
    }
    Runs runs = pieces.runsOf(version);
    if (runs != null) {
      return runs.mapFor(request.from(), request.extent());
    }
    long from = Math.max(0, request.extent().start() - Piece.OVERLAP_BYTES);
    return new PieceMap(
        tiers.pieces().held(version, from).from(from, PieceMap.MAX_EXTENTS), List.of());
  }

  private Body open(CachedDocument document, PieceRequest request) {
    Extent extent = request.extent();
    return document.piecedVersion() == null
        ? Objects.requireNonNull(document.content().open(extent.start(), extent.length()))
        : pieces.readFor(request.from(), document, extent).body();
  }
}
