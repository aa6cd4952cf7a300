package wayside.core.piece;

import java.util.List;
import java.util.stream.Stream;

/**
 * What a station can supply of one version.
 *
 * @param fetching what is left of each of its transfers from the origin, and of those that it has
 *     claimed
 */
public record PieceMap(List<Extent> held, List<Extent> fetching) {
  public static final int MAX_EXTENTS = 256;
  public static final PieceMap EMPTY = new PieceMap(List.of(), List.of());

  public PieceMap {
    if (held.size() > MAX_EXTENTS || fetching.size() > MAX_EXTENTS) {
      throw new IllegalArgumentException("a map lists at most " + MAX_EXTENTS + " extents");
    }
    held = List.copyOf(held);
    fetching = List.copyOf(fetching);
  }

  /** Whether waiting for a transfer to get to the offset is better than asking for it anew. */
  public static boolean reachesSoon(Extent transfer, long offset) {
    return transfer.contains(offset) && offset - transfer.start() <= 2L * Piece.BYTES;
  }

  /** The first offset, from this one on, that the station cannot supply without a new request. */
  public long reach(long offset) {
    Extents bytes = new Extents().addAll(held);
    long reach = offset;
    for (long before = -1; reach > before; ) {
      before = reach;
      reach = bytes.endOf(reach);
      for (Extent transfer : fetching) {
        reach = reachesSoon(transfer, reach) ? transfer.end() : reach;
      }
    }
    return reach;
  }

  /**
   * The wanted bytes, up to where this station can supply enough of them for a request to the
   * origin to stop there.
   */
  public Extent upToSupply(Extent wanted) {
    long end =
        Stream.concat(held.stream(), fetching.stream())
            .filter(extent -> extent.start() > wanted.start())
            .filter(extent -> isWorthTaking(extent.start(), extent.end(), wanted))
            .mapToLong(Extent::start)
            .reduce(wanted.end(), Math::min);
    return new Extent(wanted.start(), end);
  }

  static boolean isWorthTaking(long start, long end, Extent wanted) {
    return end >= wanted.end() || end - start >= Piece.SMALL_BYTES;
  }
}
