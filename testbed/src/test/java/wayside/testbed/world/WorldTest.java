package wayside.testbed.world;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wayside.core.station.Routes;
import wayside.testbed.sim.Simulated;

class WorldTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"hex, 19, 42, 2", "grid, 9, 12, 4", "line, 5, 4, 4", "tree, 7, 6, 2"})
  void regularTopologies(String type, int nodes, int links, int furthestFromTheFirst)
      throws IOException {
    Graph graph =
        world("topology: {type: %s, nodes: %s}".formatted(type, nodes)).topology().graphAt(0);

    assertThat(IntStream.range(0, nodes).flatMap(graph::neighboursOf).count())
        .isEqualTo(2L * links);
    assertThat(graph.routesFrom(0).all())
        .hasSize(nodes - 1)
        .isSortedAccordingTo(Routes.Route.NEAREST_FIRST);
    assertThat(graph.routesFrom(0).all().get(nodes - 2).hops()).isEqualTo(furthestFromTheFirst);
  }

  @Test
  void movingStationsPartAndMeetAndEveryRouteGetsShorterWithEachHop() throws IOException {
    World world = world("topology: {type: moving, nodes: 70, speed: 10, range: 130}");
    Set<Boolean> connected = new HashSet<>();

    for (int second = 0; second < 600; second += 5) {
      Graph graph = world.topology().graphAt(TimeUnit.SECONDS.toNanos(second));
      connected.add(graph.routesFrom(0).toGateway() != null);
      for (Routes.Route route : graph.routesFrom(0).all()) {
        int next = world.specs().numberOf(route.via());
        Routes.Route rest = graph.routesFrom(next).to(route.station());
        assertThat(graph.links(0, next)).isTrue();
        assertThat(rest == null ? 0 : rest.hops()).isEqualTo(route.hops() - 1);
      }
    }
    assertThat(connected).containsExactlyInAnyOrder(true, false);
  }

  @Test
  void eachSquareHasAFavouriteOfItsOwn() throws IOException {
    Map<Integer, String> favourites = new TreeMap<>();
    try (RequestSchedule demand =
        world("duration: 1m\ntopology: {type: grid, nodes: 4}\ntraffic: {zipf: 100, shift-grid: 2}")
            .demand()) {
      for (ScheduledRequest call = demand.next(); call != null; call = demand.next()) {
        favourites.put(call.station(), call.document().target());
      }
    }
    assertThat(favourites.values()).containsExactly("/doc/0", "/doc/2", "/doc/1", "/doc/3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          stations.n9.cache: 1MB | s.yaml:1: stations.n9.cache: there is no such station; they are n0 to n6
          topology.gateways: 0 | no station has an uplink
          topology.gateways: 8 | there are only 7 stations
          topology: {type: moving, gateways: 3} | square grid
          warm-up: 1h | s.yaml:1: warm-up: it must be shorter
          documents.min-size: 1MB | min-size is above max-size
          {topology.type: listed, stations.a.links: b} | 'b' is not another of the listed stations
          {topology.type: listed, stations: {a: {links: [b, c]}, b: {cache: 1}, c: {cache: 1}}} | a list would be swept
          {topology.type: listed, stations.a.cache: 1, clients.movement: straight} | station a has no 'at'
          """)
  void valuesThatDoNotGoTogether(String yaml, String message) {
    assertThatThrownBy(() -> world(yaml).demand())
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }

  private World world(String yaml) throws IOException {
    return Simulated.world(folder, yaml, 1);
  }
}
