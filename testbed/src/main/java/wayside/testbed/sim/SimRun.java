package wayside.testbed.sim;

import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.piece.Extent;
import wayside.core.piece.PieceClaim;
import wayside.core.piece.PieceMap;

/** One request for a run of missing pieces, from its claim to its last piece. */
final class SimRun {
  final PieceClaim claim;

  /** Whether it is for a reader of the whole document. */
  final boolean wholeDownload;

  /** The first byte that has not arrived. */
  long next;

  long end;

  /** Null until the response has come. */
  @Nullable SimBody body;

  /** The station that sends it, or null for the origin. */
  @Nullable NodeId station;

  /** The number of the neighbour that it comes through for a client, or -1. */
  int awaitedFrom = -1;

  boolean begun;

  /** What it has asked for and is waiting for. */
  @Nullable Extent underWay;

  SimRun(PieceClaim claim, boolean wholeDownload) {
    this.claim = claim;
    this.wholeDownload = wholeDownload;
    next = claim.extent().start();
    end = claim.wanted().end();
  }

  Extent remaining() {
    return new Extent(next, end);
  }

  boolean reaches(long offset) {
    return PieceMap.reachesSoon(remaining(), offset);
  }

  boolean waitsFor(SimReader reader) {
    return body != null && body.waitsFor(reader);
  }
}
