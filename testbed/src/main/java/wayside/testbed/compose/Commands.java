package wayside.testbed.compose;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import wayside.core.station.Parameter;
import wayside.testbed.scenario.Key;
import wayside.testbed.scenario.Keys;
import wayside.testbed.scenario.Point;
import wayside.testbed.world.StationSpec;
import wayside.testbed.world.World;
import wayside.workload.trace.Trace;

/** The command line of each container that plays a world. It knows which keys it has passed on. */
final class Commands {
  // Where the containers see the scenario's files.
  static final String TRACE = "/trace";
  static final String MOVEMENT = "/movement";

  /** Keys that reach the commands through the stations and their links. */
  private static final String LAYOUT = "cache|policy|topology\\..*|stations\\..*(?<!\\.down)";

  private final World world;
  private final Point point;
  private final Hosts hosts;
  private final Set<String> used = new HashSet<>();

  Commands(World world, Hosts hosts) {
    this.world = world;
    this.point = world.point();
    this.hosts = hosts;
  }

  List<String> origin() {
    List<String> line = new ArrayList<>(List.of("origin", "--listen=0.0.0.0"));
    addCatalogue(line);
    pass(Keys.TTL, "--ttl", line);
    pass(Keys.TTL_SPREAD, "--ttl-spread", line);
    pass(Keys.UPDATE_EVERY, "--update-every", line);
    long gateways = world.specs().all().stream().filter(StationSpec::gateway).count();
    line.add("--delay=" + plain(2 * use(Keys.UPLINK_DELAY).toNanos() / 1e6, 3) + "ms");
    line.add("--bandwidth=" + use(Keys.UPLINK_BANDWIDTH) * gateways);
    line.add("--seed=" + world.seed());
    return line;
  }

  List<String> station(int station) {
    StationSpec spec = world.specs().get(station);
    List<String> line = new ArrayList<>(List.of("node", "--id=" + spec.id()));
    placeOf(spec).ifPresent(place -> line.add("--at=" + place));
    pass(Keys.SCHEME, "--scheme", line);
    pass(Keys.PREDICTOR, "--predictor", line);
    line.add("--policy=" + world.storeOf(spec).policy());
    line.add("--cache=" + size(spec.cacheBytes()));
    for (Parameter constant : Parameter.values()) {
      pass(Keys.of(constant), "--tune=" + constant.key(), line);
    }
    if (!spec.gateway()) {
      line.add("--no-uplink");
    }
    world
        .topology()
        .graphAt(0)
        .neighboursOf(station)
        .forEach(other -> line.add("--peer=" + hosts.of(other) + ":3129"));
    return line;
  }

  List<String> load() {
    List<String> line = new ArrayList<>(List.of("load", "--origin=http://origin:8080"));
    addNodes(line);
    addCatalogue(line);
    if (point.has(Keys.MOVEMENT_FILE)) {
      used.add(Keys.TRIPS.name());
      line.add("--movement=" + MOVEMENT);
    } else if (point.has(Keys.MOVEMENT)) {
      pass(Keys.MOVEMENT, "--movement", line);
      pass(Keys.CLIENT_SPEED, "--speed", line);
    } else {
      line.add("--movement=still");
    }
    int clients = world.traffic().clients();
    if (!(world.traffic() instanceof Trace trace && trace.namesItsClients())) {
      used.add(Keys.CLIENTS.name());
      line.add("--clients=" + clients);
    }
    if (point.hasSessions()) {
      addSessions(line);
    } else if (!point.has(Keys.TRACE)) {
      double perSecond = clients * 1e9 / point.nanos(Keys.INTERVAL);
      used.add(Keys.DURATION.name());
      double seconds = point.find(Keys.DURATION).orElse(World.STANDARD_DURATION).toNanos() / 1e9;
      line.add("--requests=" + Math.max(1, Math.round(perSecond * seconds)));
      line.add("--rate=" + plain(perSecond, 9));
      pass(Keys.INTERVAL, "--interval", line);
      pass(Keys.ZIPF, "--zipf", line);
      pass(Keys.OWN_SHARE, "--own-share", line);
      line.add("--own-documents=" + use(Keys.OWN_DOCUMENTS));
    }
    line.add("--seed=" + world.seed());
    return line;
  }

  /** The keys that the scenario sets, and that no command made so far has taken up. */
  List<String> unusedKeys() {
    return point.changedKeys().stream()
        .filter(key -> !used.contains(key) && !key.matches(LAYOUT))
        .toList();
  }

  private void addNodes(List<String> line) {
    List<StationSpec> serving =
        world.specs().all().stream().filter(StationSpec::servesClients).toList();
    boolean placed =
        serving.stream().flatMap(spec -> placeOf(spec).stream()).distinct().count()
            == serving.size();
    for (StationSpec spec : serving) {
      String host = hosts.of(world.specs().numberOf(spec.id()));
      line.add("--node=" + host + ":3128" + (placed ? "@" + placeOf(spec).orElseThrow() : ""));
    }
  }

  private void addSessions(List<String> line) {
    String type = use(Keys.TRAFFIC);
    line.add("--" + type);
    used.add(Keys.DURATION.name());
    line.add(
        "--duration="
            + point.find(Keys.DURATION).orElse(World.STANDARD_DURATION).toMillis()
            + "ms");
    pass(Keys.ZIPF, "--zipf", line);
    pass(Keys.OWN_SHARE, "--own-share", line);
    if (type.equals(Keys.VIEWERS)) {
      line.removeIf(word -> word.startsWith("--size="));
      pass(Keys.BITRATE, "--bitrate", line);
      pass(Keys.SEGMENT, "--segment", line);
      pass(Keys.VIDEO_LENGTH, "--video-length", line);
      pass(Keys.BUFFER, "--buffer", line);
      pass(Keys.SEEK_EVERY, "--seek-every", line);
      pass(Keys.LEAVE_AFTER, "--leave-after", line);
    }
  }

  private void addCatalogue(List<String> line) {
    if (point.has(Keys.TRACE)) {
      used.add(Keys.TRACE.name());
      line.add("--trace=" + TRACE);
      pass(Keys.TRACE_FORMAT, "--trace-format", line);
      pass(Keys.TRACE_COLUMNS, "--trace-columns", line);
    } else {
      line.add("--documents=" + use(Keys.DOCUMENTS));
      line.add("--size=" + size(use(Keys.MIN_SIZE)) + ".." + size(use(Keys.MAX_SIZE)));
    }
  }

  private void pass(Key<?> key, String option, List<String> line) {
    used.add(key.name());
    // A word is passed in its proper spelling, and a quantity as it was written.
    point
        .find(key)
        .flatMap(value -> value instanceof String word ? Optional.of(word) : point.text(key))
        .ifPresent(text -> line.add(option + "=" + text));
  }

  private <T> T use(Key<T> key) {
    used.add(key.name());
    return point.get(key);
  }

  private static Optional<String> placeOf(StationSpec spec) {
    return Optional.ofNullable(spec.position())
        .map(at -> plain(at.x(), 2) + "," + plain(at.y(), 2));
  }

  private static String size(long bytes) {
    if (bytes == 0 || bytes % (1 << 10) != 0) {
      return Long.toString(bytes);
    }
    return bytes % (1 << 20) == 0 ? (bytes >> 20) + "MB" : (bytes >> 10) + "KB";
  }

  private static String plain(double number, int decimals) {
    return BigDecimal.valueOf(number)
        .setScale(decimals, RoundingMode.HALF_UP)
        .stripTrailingZeros()
        .toPlainString();
  }
}
