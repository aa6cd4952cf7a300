package wayside.node.piece;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.piece.Extent;
import wayside.core.piece.PieceClaim;

/**
 * One request for a run of missing pieces, from its claim to its last piece. The {@link Runs} that
 * it belongs to guards it.
 */
final class PieceRun {
  /** Null for a response that had been chosen already. */
  final @Nullable PieceClaim claim;

  /** Whether it goes on without a reader once little is left, as a whole download does. */
  final boolean finishes;

  /** The reader that asked for it, or else the first to read it. */
  @Nullable PieceReader owner;

  /** Whether only its owner may move it on, since pieces that another began could be lost. */
  volatile boolean exclusive;

  volatile boolean movedByOthers;

  final long start;

  /** What the pieces after the current one will hold. */
  long next;

  long end;

  /** Null until the response has come. */
  @Nullable RunBody body;

  /** The station that sends it, or null for the origin. */
  @Nullable NodeId station;

  boolean kept;
  Runs.@Nullable Start current;

  /** Whether a piece has been begun, which the next can overlap with. */
  boolean begun;

  /** Where it was when its last reader left, or -1 while it has one. */
  long unreadSince = -1;

  boolean hasUnreadPlace;

  /** Completes when the response has come, a piece has ended, or the run is over. */
  CompletableFuture<Boolean> change = new CompletableFuture<>();

  PieceRun(
      @Nullable PieceClaim claim, Extent extent, @Nullable PieceReader owner, boolean finishes) {
    this.owner = owner;
    this.start = extent.start();
    this.claim = claim;
    this.next = extent.start();
    this.end = extent.end();
    this.finishes = finishes;
  }

  /** The current piece and all that follows. */
  Extent remaining() {
    return new Extent(current == null ? next : current.piece().extent().start(), end);
  }

  long bytesToGo() {
    return end - (body == null ? next : body.received());
  }
}
