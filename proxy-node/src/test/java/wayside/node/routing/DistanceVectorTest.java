package wayside.node.originMap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import wayside.core.message.NodeId;
import wayside.core.station.Routes.Route;

class DistanceVectorTest {
  private final Map<NodeId, Set<NodeId>> links = new TreeMap<>();
  private final Map<NodeId, DistanceVector> vectors = new HashMap<>();

  @Property(tries = 100, seed = "4")
  void routesAreShortestWhateverTheOrderOfGreetingsAndAfterLinksAreLost(@ForAll long seed) {
    Random random = new Random(seed);
    links.clear();
    vectors.clear();
    int stations = 2 + random.nextInt(14);
    for (int link = 0; link < 2 * stations; link++) {
      link(random.nextInt(stations), random.nextInt(stations));
    }
    for (int losses = 0; losses < 4; losses++) {
      settle(random);
      links.keySet().forEach(this::checkShortest);
      NodeId victim = id(random.nextInt(stations));
      links.forEach(
          (station, others) -> others.removeIf(o -> o.equals(victim) || station.equals(victim)));
    }
  }

  @Test
  void lostStationIsForgottenWithoutCountingUp() {
    //  0 - 1 - 2
    //       \ /
    //        3
    link(0, 1);
    link(1, 2);
    link(2, 3);
    link(3, 1);
    settle(new Random(1));

    links.get(id(1)).remove(id(0));
    links.remove(id(0));

    for (int station : new int[] {1, 2, 3}) {
      update(id(station));
      assertThat(vectors.get(id(station)).table().to(id(0))).isNull();
    }
  }

  @Test
  void tableEndsAtItsBounds() {
    IntStream.range(0, 40).forEach(station -> link(station, station + 1));
    settle(new Random(1));
    assertThat(vectors.get(id(0)).table().all()).hasSize(DistanceVector.MAX_HOPS);

    List<Reach> crowd =
        IntStream.range(2, 400).mapToObj(other -> new Reach(id(other), id(1), false)).toList();
    DistanceVector vector =
        DistanceVector.of(id(0), List.of(new DistanceVector.Heard(id(1), true, crowd)));
    assertThat(vector.reaches()).hasSize(DistanceVector.MAX_STATIONS);
  }

  private void link(int one, int other) {
    if (one != other) {
      links.computeIfAbsent(id(one), id -> new TreeSet<>()).add(id(other));
      links.computeIfAbsent(id(other), id -> new TreeSet<>()).add(id(one));
    }
  }

  /** Each round lets every station hear its neighbours once, in any order. */
  private void settle(Random random) {
    List<NodeId> stations = new ArrayList<>(links.keySet());
    boolean changed = true;
    for (int round = 0; changed; round++) {
      assertThat(round).isLessThanOrEqualTo(stations.size() + 1);
      Collections.shuffle(stations, random);
      changed = false;
      for (NodeId station : stations) {
        changed |= update(station);
      }
    }
  }

  private boolean update(NodeId station) {
    List<Reach> before = reachesOf(station);
    vectors.put(
        station,
        DistanceVector.of(
            station,
            links.get(station).stream()
                .map(other -> new DistanceVector.Heard(other, false, reachesOf(other)))
                .toList()));
    return !before.equals(reachesOf(station));
  }

  private List<Reach> reachesOf(NodeId station) {
    return vectors.containsKey(station) ? vectors.get(station).reaches() : List.of();
  }

  private void checkShortest(NodeId station) {
    Map<NodeId, Integer> expected = distancesFrom(station);
    expected.remove(station);
    List<Route> routes = vectors.get(station).table().all();
    assertThat(routes.stream().collect(Collectors.toMap(Route::station, Route::hops)))
        .isEqualTo(expected);
    for (Route route : routes) {
      assertThat(links.get(station)).contains(route.via());
      assertThat(distancesFrom(route.via())).containsEntry(route.station(), route.hops() - 1);
    }
  }

  private Map<NodeId, Integer> distancesFrom(NodeId station) {
    Map<NodeId, Integer> distances = new HashMap<>(Map.of(station, 0));
    for (Queue<NodeId> next = new ArrayDeque<>(List.of(station)); !next.isEmpty(); ) {
      NodeId here = next.remove();
      for (NodeId other : links.get(here)) {
        if (distances.putIfAbsent(other, distances.get(here) + 1) == null) {
          next.add(other);
        }
      }
    }
    return distances;
  }

  private static NodeId id(int number) {
    return new NodeId("s" + number);
  }
}
