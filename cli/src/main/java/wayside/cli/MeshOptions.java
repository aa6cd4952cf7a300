package wayside.cli;

import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import wayside.core.movement.Position;
import wayside.core.scheme.Schemes;
import wayside.core.station.CapacityClass;
import wayside.node.NodeSettings;
import wayside.node.http.Url;
import wayside.testbed.text.Units;

/** A mixin that says where a node stands, who its neighbours are, and how they cooperate. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class MeshOptions {
  @Option(
      names = "--at",
      paramLabel = "X,Y",
      converter = Metres.class,
      description = "The position in metres east and north. Forecasts by direction need one.")
  private @Nullable Position metres;

  @Option(
      names = "--lat-lon",
      paramLabel = "LAT,LON",
      converter = Degrees.class,
      description = "The position in degrees, in place of --at. A mesh uses one kind throughout.")
  private @Nullable Position degrees;

  @Option(
      names = "--peer",
      paramLabel = "URL",
      converter = UrlConverter.class,
      description =
          "A neighbour's peer API, such as http://10.0.0.2:3129. Repeatable. It is enough for one"
              + " of two neighbours to name the other.")
  private @Nullable List<Url> peers;

  @Option(
      names = "--discover",
      description =
          "Find the nearest nodes by multicast DNS at the --peer-listen address, and announce the"
              + " proxy to apt.")
  private boolean discover;

  @Option(
      names = "--discover-range",
      paramLabel = "METRES",
      description = "Choose no discovered neighbour that is further off than this.")
  private @Nullable Double rangeMetres;

  @Option(
      names = "--scheme",
      paramLabel = "NAME",
      defaultValue = "fuzzy",
      converter = SchemeName.class,
      completionCandidates = SchemeName.class,
      description = "How to cooperate: ${COMPLETION-CANDIDATES}.")
  private String scheme;

  @Option(
      names = "--capacity-class",
      paramLabel = "CLASS",
      description = "large, medium or small, in place of neighbours judging by the cache's size.")
  private @Nullable CapacityClass capacityClass;

  @Option(
      names = "--no-uplink",
      description =
          "Reach origins only through the mesh, by way of the nearest node that has an uplink.")
  private boolean noUplink;

  @Option(
      names = "--tags",
      paramLabel = "TAG",
      split = ",",
      description =
          "What the clients here are interested in, as Cache-Tag fields name it. For fccs.")
  private @Nullable List<String> tags;

  @Mixin private SchemeOptions constants;

  void applyTo(NodeSettings settings) {
    if (metres != null && degrees != null) {
      throw new IllegalArgumentException("--lat-lon cannot be used with --at");
    }
    Position position = metres != null ? metres : degrees;
    if (position != null) {
      settings.at(position);
    }
    if (rangeMetres != null && (!discover || position == null)) {
      throw new IllegalArgumentException(
          "--discover-range needs --discover, and --at or --lat-lon");
    }
    if (discover) {
      settings.discover(rangeMetres == null ? Double.POSITIVE_INFINITY : rangeMetres);
    }
    if (capacityClass != null) {
      settings.capacityClass(capacityClass);
    }
    settings
        .uplink(!noUplink)
        .tags(tags == null ? List.of() : tags.stream().map(String::strip).toList());
    constants.applyTo(settings).scheme(scheme).peers(peers == null ? List.of() : peers);
  }

  static final class Metres implements ITypeConverter<Position> {
    @Override
    public Position convert(String text) {
      var point = Units.position(text);
      return Position.metres(point.x(), point.y());
    }
  }

  static final class Degrees implements ITypeConverter<Position> {
    @Override
    public Position convert(String text) {
      String[] parts = text.split(",", -1);
      if (parts.length != 2) {
        throw new IllegalArgumentException("'" + text + "' is not degrees such as 41.88,-87.63");
      }
      return Position.latLon(Units.number(parts[0]), Units.number(parts[1]));
    }
  }

  static final class SchemeName implements ITypeConverter<String>, Iterable<String> {
    @Override
    public String convert(String text) {
      String name = text.toLowerCase(Locale.ROOT);
      Schemes.requireKnown(name);
      return name;
    }

    @Override
    public Iterator<String> iterator() {
      return Schemes.names().iterator();
    }
  }
}
