package wayside.core.piece;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;

/**
 * Decides where a station gets bytes that it lacks, so that the mesh fetches them only once.
 *
 * <p>The station makes its claim, and then sends it to the stations nearby, which answer with their
 * {@link PieceMap}s. Of two stations that begin together, at least one hears of the other, and the
 * one whose name comes later follows. Thread-safe.
 */
public final class PieceClaim {
  /** How many of the nearest stations are asked. */
  public static final int MAX_STATIONS = 8;

  /**
   * Where to get the first of the claimed bytes, and how many.
   *
   * @param station null for the origin
   * @param extent as it is to be asked for, with the overlap at either end
   */
  public record Supplier(@Nullable NodeId station, Extent extent) {}

  private final NodeId self;
  private final DocumentVersion version;
  private final Extent wanted;
  private final boolean continues;
  private final Map<NodeId, PieceMap> yieldedTo = new LinkedHashMap<>();
  private @Nullable Supplier supplier;

  /**
   * Makes a claim.
   *
   * @param continues whether the bytes just before the wanted ones are at hand, to compare with
   */
  public PieceClaim(NodeId self, DocumentVersion version, Extent wanted, boolean continues) {
    this.self = self;
    this.version = version;
    this.wanted = wanted;
    this.continues = continues;
  }

  /** What the other stations are told: the wanted bytes, and the overlap before them. */
  public Extent extent() {
    return new Extent(
        Math.max(0, wanted.start() - (continues ? Piece.OVERLAP_BYTES : 0)), wanted.end());
  }

  public Extent wanted() {
    return wanted;
  }

  /** Hears of another station's claim, and says whether that station may count on this one. */
  public synchronized boolean standsAgainst(NodeId rival, Extent claimed) {
    if (supplier != null) {
      return supplier.station() == null;
    }
    if (rival.compareTo(self) > 0 || yieldedTo.size() >= MAX_STATIONS) {
      return yieldedTo.values().stream().noneMatch(this::suppliesStart);
    }
    PieceMap map = new PieceMap(List.of(), List.of(claimed));
    yieldedTo.put(rival, map);
    return !suppliesStart(map);
  }

  /**
   * Chooses the station that can supply the most, or else the origin, up to where a station can.
   *
   * @param answers the nearest station first
   */
  public synchronized Supplier settle(Map<NodeId, PieceMap> answers) {
    NodeId best = null;
    PieceMap bestMap = PieceMap.EMPTY;
    Extent fromOrigin = wanted;
    for (Map<NodeId, PieceMap> maps : List.of(answers, yieldedTo)) {
      for (Map.Entry<NodeId, PieceMap> answer : maps.entrySet()) {
        PieceMap map = answer.getValue();
        if (suppliesStart(map) && reachOf(map) > reachOf(bestMap)) {
          best = answer.getKey();
          bestMap = map;
        }
        fromOrigin = map.upToSupply(fromOrigin);
      }
    }
    long early = extent().start();
    if (best == null) {
      supplier = new Supplier(null, new Extent(early, late(fromOrigin.end())));
    } else if (bestMap.reach(early) <= wanted.start()) {
      // That station's bytes only touch those before them, so the origin bridges the two.
      supplier =
          new Supplier(
              null,
              new Extent(early, late(Math.min(wanted.start() + Piece.SMALL_BYTES, wanted.end()))));
    } else {
      long end = Math.min(late(wanted.end()), bestMap.reach(wanted.start()));
      supplier = new Supplier(best, new Extent(early, end));
    }
    return supplier;
  }

  private boolean suppliesStart(PieceMap map) {
    return PieceMap.isWorthTaking(wanted.start(), reachOf(map), wanted);
  }

  private long reachOf(PieceMap map) {
    return Math.min(map.reach(wanted.start()), wanted.end());
  }

  private long late(long end) {
    return Math.min(end + Piece.OVERLAP_BYTES, version.length());
  }
}
