package wayside.testbed.world;

import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import wayside.core.station.Routes;

/** Who can reach whom at one moment, and by which shortest routes. Safe for many threads. */
public final class Graph {
  private final StationSpecs specs;

  /** For each station, a bit for each neighbour. */
  private final long[][] rows;

  private final AtomicReferenceArray<Routes> routes;

  private Graph(StationSpecs specs, long[][] rows) {
    this.specs = specs;
    this.rows = rows;
    this.routes = new AtomicReferenceArray<>(rows.length);
  }

  /** The test is asked once about each pair, the lower number first. */
  static Graph of(StationSpecs specs, Linkage linked) {
    long[][] rows = new long[specs.count()][specs.count() / Long.SIZE + 1];
    for (int high = 0; high < rows.length; high++) {
      for (int low = 0; low < high; low++) {
        if (linked.test(low, high)) {
          rows[low][high / Long.SIZE] |= 1L << high;
          rows[high][low / Long.SIZE] |= 1L << low;
        }
      }
    }
    return new Graph(specs, rows);
  }

  @FunctionalInterface
  interface Linkage {
    boolean test(int low, int high);
  }

  /** This graph, less the links of stations that are off. */
  public Graph without(BitSet off) {
    return off.isEmpty() ? this : of(specs, (a, b) -> links(a, b) && !off.get(a) && !off.get(b));
  }

  public boolean links(int one, int other) {
    return (rows[one][other / Long.SIZE] & (1L << other)) != 0;
  }

  public IntStream neighboursOf(int station) {
    return BitSet.valueOf(rows[station]).stream();
  }

  public boolean hasSameNeighbours(Graph other, int station) {
    return Arrays.equals(rows[station], other.rows[station]);
  }

  public boolean hasSameLinks(Graph other) {
    return Arrays.deepEquals(rows, other.rows);
  }

  public Routes routesFrom(int station) {
    Routes known = routes.get(station);
    if (known == null) {
      known = new ShortestRoutes(specs, rows, station);
      routes.set(station, known);
    }
    return known;
  }
}
