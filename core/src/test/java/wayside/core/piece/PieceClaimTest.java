package wayside.core.piece;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import wayside.core.message.NodeId;
import wayside.core.piece.PieceClaim.Supplier;
import wayside.core.store.DocumentId;

class PieceClaimTest {
  private static final DocumentId ID = DocumentId.of("document");
  private static final DocumentVersion VERSION = new DocumentVersion(ID, ID, ID, 9L * Piece.BYTES);
  private static final Extent WANTED = new Extent(Piece.BYTES, 8L * Piece.BYTES);
  private static final List<NodeId> NAMES =
      List.of(new NodeId("a"), new NodeId("b"), new NodeId("c"));

  @Example
  void ofTwoStationsOneGoesToTheOriginInEveryInterleaving() {
    assertThat(playEveryOrder(NAMES.subList(0, 2), new ArrayList<>())).isEqualTo(20);
  }

  @Example
  void ofThreeStationsOneGoesToTheOriginInEveryInterleaving() {
    assertThat(playEveryOrder(NAMES, new ArrayList<>())).isEqualTo(34_650);
  }

  @Property(tries = 2_000, seed = "1", shrinking = ShrinkingMode.OFF)
  void itDoesNotMatterWhichStationIsNearest(@ForAll long seed) {
    Random random = new Random(seed);
    List<NodeId> turns = new ArrayList<>();
    Map<NodeId, List<NodeId>> nearby = nearbyOf(NAMES);
    for (NodeId station : NAMES) {
      turns.addAll(Collections.nCopies(NAMES.size() + 1, station));
      Collections.shuffle(nearby.get(station), random);
    }
    Collections.shuffle(turns, random);

    play(turns, nearby);
  }

  @Example
  void theOriginIsAskedOnlyUpToWhereAStationHasTheBytes() {
    PieceMap end = new PieceMap(List.of(new Extent(5L * Piece.BYTES, VERSION.length())), List.of());

    assertThat(
            new PieceClaim(NAMES.get(0), VERSION, WANTED, true).settle(Map.of(NAMES.get(1), end)))
        .isEqualTo(
            new Supplier(
                null,
                new Extent(
                    Piece.BYTES - Piece.OVERLAP_BYTES, 5L * Piece.BYTES + Piece.OVERLAP_BYTES)));
  }

  /** Returns how many orders begin with these turns. */
  private static int playEveryOrder(List<NodeId> stations, List<NodeId> turns) {
    int orders = 0;
    for (NodeId station : stations) {
      if (Collections.frequency(turns, station) <= stations.size()) {
        turns.add(station);
        orders += playEveryOrder(stations, turns);
        turns.remove(turns.size() - 1);
      }
    }
    if (orders == 0) {
      play(turns, nearbyOf(stations));
    }
    return Math.max(1, orders);
  }

  /** In its turns a station makes its claim, has it answered by each of the others, and settles. */
  private static void play(List<NodeId> turns, Map<NodeId, List<NodeId>> nearby) {
    Map<NodeId, PieceClaim> claims = new HashMap<>();
    Map<NodeId, Map<NodeId, PieceMap>> answers = new HashMap<>();
    Map<NodeId, Supplier> suppliers = new HashMap<>();
    for (NodeId station : turns) {
      Map<NodeId, PieceMap> heard = answers.computeIfAbsent(station, key -> new LinkedHashMap<>());
      if (!claims.containsKey(station)) {
        claims.put(station, new PieceClaim(station, VERSION, WANTED, false));
      } else if (heard.size() < nearby.get(station).size()) {
        NodeId other = nearby.get(station).get(heard.size());
        boolean stands =
            claims.containsKey(other) && claims.get(other).standsAgainst(station, WANTED);
        heard.put(other, stands ? new PieceMap(List.of(), List.of(WANTED)) : PieceMap.EMPTY);
      } else {
        suppliers.put(station, claims.get(station).settle(heard));
      }
    }

    assertThat(suppliers.values().stream().filter(supplier -> supplier.station() == null).count())
        .as("stations at the origin after %s", turns)
        .isOne();
    for (NodeId station : suppliers.keySet()) {
      Set<NodeId> waiting = new HashSet<>();
      NodeId next = station;
      while (next != null && waiting.add(next)) {
        next = suppliers.get(next).station();
      }
      assertThat(next).as("a station that waits for itself after %s", turns).isNull();
    }
  }

  private static Map<NodeId, List<NodeId>> nearbyOf(List<NodeId> stations) {
    Map<NodeId, List<NodeId>> nearby = new HashMap<>();
    for (NodeId station : stations) {
      List<NodeId> others = new ArrayList<>(stations);
      others.remove(station);
      nearby.put(station, others);
    }
    return nearby;
  }
}
