package wayside.node.peer;

import java.util.Objects;
import wayside.core.message.Bounds;
import wayside.core.piece.PieceMap;

/**
 * The answer to a station's claim.
 *
 * @param ageNanos of the head that the pieces are held under, so that a purge can be applied
 */
public record PieceSupply(PieceMap map, long ageNanos) {
  public PieceSupply {
    Objects.requireNonNull(map, "map");
    if (ageNanos < 0 || ageNanos > Bounds.MAX_MAGNITUDE) {
      throw new IllegalArgumentException("an age is out of range");
    }
  }
}
