package wayside.testbed.scenario;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import wayside.core.eviction.Policies;
import wayside.core.message.NodeId;
import wayside.core.prediction.Predictors;
import wayside.core.scheme.Schemes;
import wayside.core.station.Parameter;
import wayside.testbed.scenario.Key.Condition;
import wayside.testbed.text.Spelling;
import wayside.testbed.text.Units;
import wayside.workload.movement.MovementModel;
import wayside.workload.movement.Position;
import wayside.workload.trace.ColumnMap;
import wayside.workload.trace.TraceFormat;

/** Every key of a scenario. The schema and the manual's table are checked against this. */
public final class Keys {
  static final String STATIONS = "stations.";
  static final String TUNE = "tune.";

  public static final int MAX_STATIONS = 2_000;
  public static final String VIEWERS = "viewers";
  public static final String DOWNLOADERS = "downloaders";

  private static final Map<String, Key<?>> BY_NAME = new LinkedHashMap<>();

  private static final Condition MOVING = topologies("moving");
  private static final Condition FIXED = topologies("hex", "grid", "line", "tree", "listed");
  private static final Condition RECORDED = topologies("recorded");
  private static final Condition GENERATED =
      new Condition("without a trace", point -> !point.has(Keys.TRACE));
  private static final Condition VIEWING =
      new Condition(
          "with traffic.type viewers",
          point -> point.find(Keys.TRAFFIC).filter(VIEWERS::equals).isPresent());
  private static final Condition REQUESTING =
      new Condition("without viewers or downloaders", point -> !point.hasSessions());
  private static final Condition POISSON =
      new Condition(
          "without a trace, viewers or downloaders", GENERATED.test().and(REQUESTING.test()));
  private static final Condition TRACED =
      new Condition("with a trace", point -> point.has(Keys.TRACE));
  private static final Condition ROAMING =
      new Condition("with a client movement", point -> point.has(Keys.MOVEMENT));

  public static final Key<String> SCHEME =
      key("scheme", Kind.word(Schemes.names()), "fuzzy", "How stations cooperate.");
  public static final Key<String> PREDICTOR =
      key(
          "predictor",
          Kind.word(
              Stream.concat(Predictors.names().stream(), Stream.of(Predictors.ORACLE)).toList()),
          null,
          "How a client's next station is foreseen. By default the scheme's own. Only sim has the oracle.");
  public static final Key<String> POLICY =
      key(
          "policy",
          Kind.word(Policies.names()),
          null,
          "What leaves a cache first. By default that of the scheme's paper, or else lru.");
  public static final Key<Long> CACHE = key("cache", Kind.SIZE, "8MB", "Each station's cache.");
  public static final Key<Integer> ENTRY_OVERHEAD =
      key(
          "entry-overhead",
          Kind.count(0, 1 << 20),
          "0",
          "Bytes charged for each entry on top of its body.");
  public static final Key<Boolean> EXPIRED_FIRST =
      key(
          "expired-first",
          Kind.FLAG,
          "false",
          "Whether stale entries leave before the policy is asked.");
  public static final Key<Boolean> KEEP_HISTORY =
      key(
          "keep-history",
          Kind.FLAG,
          "true",
          "Whether a document's access history outlives its eviction.");
  public static final Key<Boolean> PIECES =
      key(
          "pieces",
          Kind.FLAG,
          null,
          "Whether sim keeps and sends large documents in pieces, as run always does. By default only if traffic.ranges or traffic.cut-after is set, or for downloaders.");
  public static final Key<Duration> DURATION =
      key(
          "duration",
          Kind.SOME_TIME,
          null,
          "How long clients ask, with the warm-up. By default 30m, or the whole trace or all trips.");
  public static final Key<Duration> WARM_UP =
      key("warm-up", Kind.TIME, "0", "The time at the start that is left out of the results.");
  public static final Key<Integer> ZONE_HOPS =
      key(
          "zone-hops",
          Kind.count(1, 64),
          "1",
          "A hit at most this far away is a zone hit; any further is remote.");

  public static final Key<String> TOPOLOGY =
      key(
          "topology.type",
          Kind.word(List.of("hex", "grid", "line", "tree", "listed", "moving", "recorded")),
          "hex",
          "How stations stand and are linked.");
  public static final Key<Integer> NODES =
      key(
          "topology.nodes",
          Kind.count(1, MAX_STATIONS),
          "7",
          "How many stations there are, not counting a moving topology's gateways.",
          topologies("hex", "grid", "line", "tree", "moving"));
  public static final Key<Integer> GATEWAYS =
      key(
          "topology.gateways",
          Kind.count(0, MAX_STATIONS),
          null,
          "How many stations have an uplink. By default all of hex, grid and recorded, and else one.");
  public static final Key<Long> GATEWAY_CACHE =
      key("topology.gateway-cache", Kind.SIZE, null, "The cache of each gateway, if it differs.");
  public static final Key<Double> SPACING =
      key(
          "topology.spacing",
          Kind.number(1, 1_000_000),
          "100",
          "Metres between neighbours.",
          topologies("hex", "grid", "line", "tree", "recorded"));
  public static final Key<String> MOVEMENT_FILE =
      key(
          "topology.file",
          Kind.TEXT,
          null,
          "A movement file, relative to the scenario file. Stations stand where its tracks go.",
          RECORDED);
  public static final Key<Integer> COLUMNS =
      key(
          "topology.columns",
          Kind.count(1, MAX_STATIONS),
          null,
          "Stations in a row. By default the grid is square.",
          topologies("grid"));
  public static final Key<Integer> FANOUT =
      key(
          "topology.fanout",
          Kind.count(1, 60),
          "2",
          "Children of each station.",
          topologies("tree"));
  public static final Key<Double> WIDTH =
      key("topology.width", Kind.number(1, 1_000_000), "1000", "Metres from west to east.", MOVING);
  public static final Key<Double> HEIGHT =
      key(
          "topology.height",
          Kind.number(1, 1_000_000),
          "1000",
          "Metres from south to north.",
          MOVING);
  public static final Key<Double> RANGE =
      key(
          "topology.range",
          Kind.number(0, 1_000_000),
          "250",
          "Stations within this many metres are neighbours.",
          MOVING);
  public static final Key<Double> NODE_SPEED =
      key(
          "topology.speed",
          Kind.number(0, 1_000),
          "2",
          "Metres a second, towards one random place after another.",
          MOVING);
  public static final Key<Duration> PAUSE =
      key("topology.pause", Kind.TIME, "0", "The rest at each of those places.", MOVING);
  public static final Key<Duration> STEP =
      key(
          "topology.step",
          Kind.SOME_TIME,
          "1s",
          "How often links and routes are worked out again.",
          MOVING);

  public static final Key<Position> STATION_AT =
      key(
          "stations.*.at",
          Kind.PLACE,
          null,
          "Its position in metres, such as 100,50.",
          topologies("listed"));
  public static final Key<String> STATION_LINKS =
      key(
          "stations.*.links",
          Kind.TEXT,
          null,
          "Its neighbours' names, with spaces between. A link goes both ways.",
          topologies("listed"));
  public static final Key<Boolean> STATION_UPLINK =
      key("stations.*.uplink", Kind.FLAG, null, "Whether it is a gateway.");
  public static final Key<Long> STATION_CACHE =
      key("stations.*.cache", Kind.SIZE, null, "Its cache.");
  public static final Key<Boolean> STATION_CLIENTS =
      key(
          "stations.*.clients",
          Kind.FLAG,
          null,
          "Whether clients use it. By default all do, but only a tree's leaves.",
          FIXED);
  public static final Key<List<Span>> STATION_DOWN =
      key(
          "stations.*.down",
          Kind.text(Span::parseAll),
          null,
          "When it is off, such as 5m..10m 20m..21m.");

  public static final Key<Duration> MEAN_UP =
      key(
          "failures.mean-up",
          Kind.SOME_TIME,
          null,
          "The mean time for which each station runs before it fails. By default none fails.");
  public static final Key<Duration> MEAN_DOWN =
      key(
          "failures.mean-down",
          Kind.SOME_TIME,
          "1m",
          "The mean time for which it is then off.",
          new Condition("with failures.mean-up", point -> point.has(MEAN_UP)));

  public static final Key<Duration> LINK_DELAY =
      key("links.delay", Kind.TIME, "2ms", "From a station to its neighbour, one way.");
  public static final Key<Long> LINK_BANDWIDTH =
      key(
          "links.bandwidth",
          Kind.RATE,
          "0",
          "Of each link in each direction, such as 2Mbit or 1MB a second; 0 for no limit.",
          new Condition(
              "without radio.rate", point -> point.find(Keys.RADIO_RATE).orElse(0L) == 0));
  public static final Key<Double> LINK_LOSS =
      key("links.loss", Kind.SHARE, "0", "The chance that a transmission over a link is lost.");
  public static final Key<Long> RADIO_RATE =
      key(
          "radio.rate",
          Kind.RATE.where(rate -> rate <= 10_000_000_000L, "at most 80Gbit"),
          null,
          "In sim, links within range share one 802.11 channel of this rate, such as 54Mbit. By default, or with 0, links do not disturb one another.");
  public static final Key<Boolean> BROADCAST =
      key(
          "radio.broadcast",
          Kind.FLAG,
          "true",
          "Whether a message to several neighbours is one transmission.",
          new Condition("with radio.rate", point -> point.has(RADIO_RATE)));
  public static final Key<Duration> UPLINK_DELAY =
      key("uplink.delay", Kind.TIME, "40ms", "From a gateway to the origin, one way.");
  public static final Key<Long> UPLINK_BANDWIDTH =
      key("uplink.bandwidth", Kind.RATE, "0", "Of each gateway's uplink; 0 for no limit.");

  public static final Key<Integer> DOCUMENTS =
      key(
          "documents.count",
          Kind.count(1, Integer.MAX_VALUE),
          "1000",
          "How many documents all clients share.",
          GENERATED);
  public static final Key<Long> MIN_SIZE =
      key(
          "documents.min-size",
          Kind.SIZE,
          "1KB",
          "The smallest. Sizes are drawn evenly.",
          GENERATED);
  public static final Key<Long> MAX_SIZE =
      key("documents.max-size", Kind.SIZE, "10KB", "The largest.", GENERATED);
  public static final Key<Duration> TTL =
      key("documents.ttl", Kind.TIME, "1h", "How long a copy is fresh, to the nearest second.");
  public static final Key<String> TTL_SPREAD =
      key(
          "documents.ttl-spread",
          Kind.word(List.of("fixed", "exponential")),
          "fixed",
          "Whether that is every document's, or the mean.");
  public static final Key<Duration> UPDATE_EVERY =
      key(
          "documents.update-every",
          Kind.TIME,
          "0",
          "Each document changes once in each such interval; 0 for never.");
  public static final Key<Integer> TAGS =
      key(
          "documents.tags",
          Kind.count(0, 10_000),
          "0",
          "How many tags exist. Each document and station has 5 to 8 of them.");

  public static final Key<String> TRAFFIC =
      key(
          "traffic.type",
          Kind.word(List.of("requests", VIEWERS, DOWNLOADERS)),
          null,
          "Whether clients make independent requests, as by default, watch videos, or download one document after another.",
          GENERATED);
  public static final Key<String> TRACE =
      key(
          "traffic.trace",
          Kind.TEXT,
          null,
          "A trace to replay, relative to the scenario file. By default traffic is generated.");
  public static final Key<String> TRACE_FORMAT =
      key(
          "traffic.trace-format",
          Kind.word(TraceFormat.names()),
          null,
          "Its format. By default what the file holds.",
          TRACED);
  public static final Key<ColumnMap> TRACE_COLUMNS =
      key(
          "traffic.trace-columns",
          Kind.text(ColumnMap::parse),
          null,
          "Its columns, such as time=1,id=url,size=4.",
          TRACED);
  public static final Key<Duration> INTERVAL =
      key(
          "traffic.interval",
          Kind.SOME_TIME,
          "5s",
          "The mean time between a client's requests.",
          POISSON);
  public static final Key<Double> ZIPF =
      key(
          "traffic.zipf",
          Kind.number(0, 100),
          "0.8",
          "The exponent of the shared documents' popularity.",
          GENERATED);
  public static final Key<Integer> SHIFT_GRID =
      key(
          "traffic.shift-grid",
          Kind.count(1, 1_000),
          "1",
          "Cuts the area into this many squares a side. Popularity shifts by one document from each to the next.",
          POISSON);
  public static final Key<Double> OWN_SHARE =
      key(
          "traffic.own-share",
          Kind.SHARE,
          "0",
          "The share of requests for documents that only their client uses.",
          GENERATED);
  public static final Key<Integer> OWN_DOCUMENTS =
      key(
          "traffic.own-documents",
          Kind.count(1, 1_000_000),
          "10",
          "How many such documents each client has.",
          POISSON);
  public static final Key<Double> URGENT_SHARE =
      key(
          "traffic.urgent-share",
          Kind.SHARE,
          "0",
          "The share of requests that have priority.",
          REQUESTING);

  public static final Key<Long> RANGES =
      key(
          "traffic.ranges",
          Kind.SIZE,
          null,
          "A client downloads a document in ranges of this size, one after another. By default, or with 0, in one.",
          REQUESTING);
  public static final Key<Long> CUT_AFTER =
      key(
          "traffic.cut-after",
          Kind.SIZE,
          null,
          "A client hangs up after this much of any longer response, and asks for the rest. By default, or with 0, never.",
          REQUESTING);
  public static final Key<Double> PARTIAL_SHARE =
      key(
          "traffic.partial-share",
          Kind.SHARE,
          "1",
          "The share of downloads that use ranges or cuts. The others are plain requests.",
          new Condition(
              "with traffic.ranges or traffic.cut-after",
              point -> point.has(RANGES) || point.has(CUT_AFTER)));
  public static final Key<Long> BITRATE =
      key("viewers.bitrate", Kind.RATE, "1.5Mbit", "Of every video.", VIEWING);
  public static final Key<Duration> SEGMENT =
      key("viewers.segment", Kind.SOME_TIME, "2s", "How long a segment plays.", VIEWING);
  public static final Key<Duration> VIDEO_LENGTH =
      key(
          "viewers.length",
          Kind.SOME_TIME,
          "30m",
          "Of every video. At its end, the viewer chooses another.",
          VIEWING);
  public static final Key<Duration> BUFFER =
      key(
          "viewers.buffer",
          Kind.SOME_TIME,
          "30s",
          "The most that a player holds ahead of what it shows.",
          VIEWING);
  public static final Key<Duration> SEEK_EVERY =
      key(
          "viewers.seek-every",
          Kind.TIME,
          "0",
          "The mean time between a viewer's jumps to a random segment; 0 for never.",
          VIEWING);
  public static final Key<Duration> LEAVE_AFTER =
      key(
          "viewers.leave-after",
          Kind.TIME,
          "0",
          "The mean time after which a viewer stops for good; 0 for never.",
          VIEWING);

  public static final Key<Integer> CLIENTS =
      key(
          "clients.count",
          Kind.count(1, 1_000_000),
          "50",
          "How many clients there are. A trace that names its clients has its own.",
          FIXED);
  public static final Key<String> MOVEMENT =
      key(
          "clients.movement",
          Kind.word(Arrays.stream(MovementModel.values()).map(String::valueOf).toList()),
          null,
          "How they move among the stations. By default they are dealt to stations in turn, and stay.",
          FIXED);
  public static final Key<Double> CLIENT_SPEED =
      key("clients.speed", Kind.number(0, 1_000), "5", "Metres a second.", ROAMING);
  public static final Key<Integer> TRIPS =
      key(
          "clients.trips",
          Kind.count(1, 1_000_000),
          null,
          "How many of the file's trips are drawn, each for one client. By default all.",
          RECORDED);
  public static final Key<Duration> START_WITHIN =
      key(
          "clients.start-within",
          Kind.TIME,
          null,
          "Each trip starts at a random moment of this time. By default as recorded, or else at once.",
          new Condition(
              "for the topology recorded without a trace, and for viewers and downloaders",
              RECORDED.test().and(GENERATED.test()).or(Point::hasSessions)));
  public static final Key<Long> CLIENT_BANDWIDTH =
      key(
          "clients.bandwidth",
          Kind.RATE,
          null,
          "In sim, the rate from a station to its clients, which they share. By default, or with 0, no limit.");
  public static final Key<Long> CLIENT_CACHE =
      key("clients.cache", Kind.SIZE, "0", "Each client's own LRU cache, which it looks in first.");
  public static final Key<Duration> RETRY =
      key(
          "clients.retry",
          Kind.SOME_TIME,
          "1s",
          "A request that fails is sent again after this. One that takes longer counts as pending.");
  public static final Key<Duration> GIVE_UP =
      key(
          "clients.give-up",
          Kind.SOME_TIME,
          "10s",
          "A request that has no answer by then counts as failed.",
          REQUESTING);

  private static final Map<Parameter, Key<Double>> CONSTANTS = constants();

  private Keys() {}

  static Collection<Key<?>> all() {
    return Collections.unmodifiableCollection(BY_NAME.values());
  }

  public static Key<Double> of(Parameter constant) {
    return Objects.requireNonNull(CONSTANTS.get(constant));
  }

  /** The key as a user may write it: in any letter case, and with underscores for hyphens. */
  static Key<?> named(String written) {
    String name = written.toLowerCase(Locale.ROOT).replace('_', '-');
    int lastDot = name.lastIndexOf('.');
    boolean ofStation = name.startsWith(STATIONS) && lastDot > STATIONS.length();
    String general = ofStation ? STATIONS + "*" + name.substring(lastDot) : name;
    Key<?> key = BY_NAME.get(general);
    if (key == null) {
      throw new IllegalArgumentException("unknown key '" + written + "'; " + hintFor(general));
    }
    return ofStation
        ? key.of(new NodeId(written.substring(STATIONS.length(), lastDot)).name())
        : key;
  }

  private static String hintFor(String name) {
    Predicate<String> related = known -> known.startsWith(name + ".") || known.endsWith("." + name);
    return Spelling.meant(name, BY_NAME.keySet())
        .or(() -> BY_NAME.keySet().stream().filter(related).findFirst())
        .map(known -> "did you mean " + known + "?")
        .orElse("docs/scenarios.md lists the keys");
  }

  private static Map<Parameter, Key<Double>> constants() {
    Map<Parameter, Key<Double>> keys = new EnumMap<>(Parameter.class);
    for (Parameter constant : Parameter.values()) {
      Kind<Double> kind = Kind.quantity(text -> Units.constant(constant, text));
      keys.put(constant, key(TUNE + constant.key(), kind, null, "See docs/schemes.md."));
    }
    return keys;
  }

  private static Condition topologies(String... types) {
    return new Condition(
        "for the topology " + String.join(", ", types),
        point -> List.of(types).contains(point.get(Keys.TOPOLOGY)));
  }

  private static <T> Key<T> key(String name, Kind<T> kind, @Nullable String standard, String help) {
    return key(name, kind, standard, help, Condition.ALWAYS);
  }

  private static <T> Key<T> key(
      String name, Kind<T> kind, @Nullable String standard, String help, Condition condition) {
    Key<T> key = new Key<>(name, kind, standard, help, condition);
    BY_NAME.put(name, key);
    return key;
  }
}
