package wayside.testbed.world;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import wayside.testbed.scenario.Key;
import wayside.testbed.scenario.Keys;
import wayside.testbed.scenario.Point;
import wayside.workload.movement.MovementModel;
import wayside.workload.movement.Position;
import wayside.workload.movement.Roaming;
import wayside.workload.movement.Stations;

/** Stations that stay where they are, with clients that may move among them. */
final class FixedTopology implements Topology {
  private final Point point;
  private final long seed;
  private final StationSpecs specs;
  private final Graph graph;
  private final int[] serving;

  private FixedTopology(Point point, long seed, StationSpecs specs, Graph.Linkage linked) {
    this.point = point;
    this.seed = seed;
    this.specs = specs;
    this.graph = Graph.of(specs, linked);
    this.serving =
        IntStream.range(0, specs.count()).filter(i -> specs.get(i).servesClients()).toArray();
    if (serving.length == 0) {
      throw point.wrong(Keys.CLIENTS, "no station serves clients");
    }
  }

  static FixedTopology regular(Point point, StationSpecRules rules, long seed) {
    int count = point.get(Keys.NODES);
    double spacing = point.get(Keys.SPACING);
    String type = point.get(Keys.TOPOLOGY);
    int columns = point.find(Keys.COLUMNS).orElse((int) Math.ceil(Math.sqrt(count)));
    Shape shape =
        switch (type) {
          case "hex" -> Shape.hex(count, spacing);
          case "grid" -> Shape.grid(count, columns, spacing);
          case "line" -> Shape.grid(count, count, spacing);
          default -> Shape.tree(count, point.get(Keys.FANOUT), spacing);
        };
    int gateways = gateways(point, type.equals("hex") || type.equals("grid") ? count : 1, count);
    List<StationSpec> specs = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      specs.add(
          rules.spec(
              "n" + i, shape.positions().get(i), i < gateways, shape.servesClients().test(i)));
    }
    return new FixedTopology(point, seed, rules.complete(specs), shape.linked());
  }

  static FixedTopology listed(Point point, StationSpecRules rules, long seed) {
    List<String> names = List.copyOf(point.namedStations().keySet());
    if (names.isEmpty()) {
      throw point.wrong(Keys.TOPOLOGY, "a listed topology needs its stations");
    }
    boolean uplinksNamed =
        names.stream().anyMatch(name -> point.find(Keys.STATION_UPLINK.of(name)).orElse(false));
    int gateways = gateways(point, uplinksNamed ? 0 : 1, names.size());
    List<StationSpec> all = new ArrayList<>();
    List<List<String>> links = new ArrayList<>();
    for (String name : names) {
      all.add(
          rules.spec(
              name,
              point.find(Keys.STATION_AT.of(name)).orElse(null),
              all.size() < gateways,
              true));
      links.add(linksOf(name, names, point));
    }
    Graph.Linkage linked =
        (low, high) ->
            links.get(low).contains(names.get(high)) || links.get(high).contains(names.get(low));
    FixedTopology topology = new FixedTopology(point, seed, rules.complete(all), linked);
    topology.requireRoutes();
    return topology;
  }

  /** A forgotten link would show only as failed requests. */
  private void requireRoutes() {
    for (int station : serving) {
      StationSpec spec = specs.get(station);
      if (!spec.gateway() && graph.routesFrom(station).toGateway() == null) {
        throw point.wrong(
            Keys.TOPOLOGY, "no links lead from station " + spec.id() + " to one with an uplink");
      }
    }
  }

  private static List<String> linksOf(String name, List<String> names, Point point) {
    Key<String> key = Keys.STATION_LINKS.of(name);
    List<String> neighbours =
        point.find(key).map(text -> List.of(text.split("[,;\\s]+"))).orElse(List.of());
    if (point.label().containsKey(key.name()) && neighbours.size() == 1) {
      throw point.wrong(
          key, "a list would be swept; write the names with spaces, as in 'links: a b'");
    }
    for (String neighbour : neighbours) {
      if (neighbour.equals(name) || !names.contains(neighbour)) {
        throw point.wrong(key, "'" + neighbour + "' is not another of the listed stations");
      }
    }
    return neighbours;
  }

  static int gateways(Point point, int standard, int count) {
    int gateways = point.find(Keys.GATEWAYS).orElse(standard);
    if (gateways > count) {
      throw point.wrong(Keys.GATEWAYS, "there are only " + count + " stations");
    }
    return gateways;
  }

  @Override
  public StationSpecs specs() {
    return specs;
  }

  @Override
  public Graph graphAt(long timeNanos) {
    return graph;
  }

  @Override
  public Whereabouts whereabouts() {
    Optional<String> model = point.find(Keys.MOVEMENT);
    @Nullable Roaming roaming = model.map(this::roaming).orElse(null);
    UnaryOperator<Position> shares =
        point.get(Keys.SHIFT_GRID) > 1 ? sharesOfArea() : place -> place;
    return new Whereabouts() {
      @Override
      public int stationOf(int client, long timeNanos) {
        return serving[
            roaming == null ? client % serving.length : roaming.stationOf(client, timeNanos)];
      }

      @Override
      public Position shareOfArea(int client, long timeNanos) {
        return shares.apply(positionOf(stationOf(client, timeNanos), Keys.SHIFT_GRID));
      }
    };
  }

  private Roaming roaming(String model) {
    List<Position> positions = positions(Keys.MOVEMENT);
    if (Set.copyOf(positions).size() < positions.size()) {
      throw point.wrong(Keys.MOVEMENT, "two stations that serve clients stand in one place");
    }
    Stations stations = new Stations(positions);
    MovementModel chosen = MovementModel.valueOf(model.toUpperCase(Locale.ROOT).replace('-', '_'));
    return new Roaming(stations, chosen.among(stations, point.get(Keys.CLIENT_SPEED), seed));
  }

  private UnaryOperator<Position> sharesOfArea() {
    List<Position> positions = positions(Keys.SHIFT_GRID);
    DoubleSummaryStatistics east = positions.stream().mapToDouble(Position::x).summaryStatistics();
    DoubleSummaryStatistics north = positions.stream().mapToDouble(Position::y).summaryStatistics();
    return place -> new Position(share(place.x(), east), share(place.y(), north));
  }

  private static double share(double value, DoubleSummaryStatistics range) {
    double extent = range.getMax() - range.getMin();
    return extent == 0 ? 0 : (value - range.getMin()) / extent;
  }

  private List<Position> positions(Key<?> neededBy) {
    return Arrays.stream(serving).mapToObj(station -> positionOf(station, neededBy)).toList();
  }

  private Position positionOf(int station, Key<?> neededBy) {
    StationSpec spec = specs.get(station);
    if (spec.position() == null) {
      throw point.wrong(neededBy, "it needs positions, and station " + spec.id() + " has no 'at'");
    }
    return spec.position();
  }
}
