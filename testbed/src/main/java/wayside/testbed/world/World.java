package wayside.testbed.world;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import wayside.core.eviction.Policies;
import wayside.core.scheme.Schemes;
import wayside.core.store.StoreSettings;
import wayside.load.DownloadPlan;
import wayside.testbed.scenario.Keys;
import wayside.testbed.scenario.Point;
import wayside.workload.catalogue.Document;
import wayside.workload.catalogue.GeneratedCatalogue;
import wayside.workload.catalogue.Lifetimes;
import wayside.workload.catalogue.Tags;
import wayside.workload.session.Sessions;
import wayside.workload.traffic.Traffic;
import wayside.workload.traffic.ZipfTraffic;

/** Everything about one run but the caches. */
public final class World {
  public static final Duration STANDARD_DURATION = Duration.ofMinutes(30);

  private static final long NO_END = Long.MAX_VALUE;

  private final Point point;
  private final long seed;
  private final Tags tags;
  private final Lifetimes lifetimes;
  private final Topology topology;
  private final Traffic traffic;
  private final long endNanos;
  private final DownloadPlan plan;
  private final boolean hasPieces;
  private final @Nullable Sessions sessions;

  /**
   * Builds it, which is quick unless a trace has yet to be read.
   *
   * @throws IllegalArgumentException naming the line, if the point's values do not go together
   */
  public World(Point point, long seed, Traces traces) {
    this.point = point;
    this.seed = seed;
    tags = new Tags(point.get(Keys.TAGS), seed);
    boolean exponential = point.get(Keys.TTL_SPREAD).equals("exponential");
    lifetimes = new Lifetimes(point.get(Keys.TTL), exponential, point.get(Keys.UPDATE_EVERY), seed);
    StationSpecRules rules = new StationSpecRules(point, tags);
    boolean traced = point.has(Keys.TRACE);
    IntFunction<Traffic> trafficOf =
        clients -> traced ? traces.of(point, clients) : generated(clients);
    topology =
        switch (point.get(Keys.TOPOLOGY)) {
          case "moving" -> new MovingTopology(point, rules, seed);
          case "listed" -> FixedTopology.listed(point, rules, seed);
          case "recorded" ->
              new RecordedTopology(point, rules, traces.tripsOf(point), trafficOf, seed);
          default -> FixedTopology.regular(point, rules, seed);
        };
    traffic =
        topology instanceof RecordedTopology recorded
            ? recorded.traffic()
            : trafficOf.apply(
                point.get(topology instanceof MovingTopology ? Keys.NODES : Keys.CLIENTS));
    endNanos =
        point
            .find(Keys.DURATION)
            .map(Duration::toNanos)
            .orElse(
                traced || topology instanceof RecordedTopology
                    ? NO_END
                    : STANDARD_DURATION.toNanos());
    if (point.nanos(Keys.WARM_UP) >= endNanos) {
      throw point.wrong(Keys.WARM_UP, "it must be shorter than the duration");
    }
    plan =
        new DownloadPlan(point.find(Keys.RANGES).orElse(0L), point.find(Keys.CUT_AFTER).orElse(0L));
    boolean partial = !plan.equals(DownloadPlan.WHOLE);
    boolean resumes = point.find(Keys.TRAFFIC).filter(Keys.DOWNLOADERS::equals).isPresent();
    hasPieces =
        point
            .find(Keys.PIECES)
            .orElse(resumes || point.has(Keys.RANGES) || point.has(Keys.CUT_AFTER));
    if ((partial || resumes) && !hasPieces) {
      throw point.wrong(Keys.PIECES, "ranges and cuts need pieces");
    }
    sessions =
        point.hasSessions() ? ScenarioSessions.of(point, topology, traffic, endNanos, seed) : null;
  }

  public Point point() {
    return point;
  }

  public long seed() {
    return seed;
  }

  public Topology topology() {
    return topology;
  }

  public StationSpecs specs() {
    return topology.specs();
  }

  public Traffic traffic() {
    return traffic;
  }

  public Tags tags() {
    return tags;
  }

  public Lifetimes lifetimes() {
    return lifetimes;
  }

  /** Whether simulated stations keep and send large and ranged documents in pieces. */
  public boolean hasPieces() {
    return hasPieces;
  }

  /** The viewers or downloaders, who then take the place of the {@link #demand}. */
  public Optional<Sessions> sessions() {
    return Optional.ofNullable(sessions);
  }

  public RequestSchedule demand() {
    return new RequestSchedule(point, traffic, topology, plan, endNanos, seed);
  }

  /** Takes a pass over the whole run. */
  public Itineraries itineraries() {
    if (sessions != null) {
      return new Itineraries(sessions.trips());
    }
    try (RequestSchedule demand = demand()) {
      return new Itineraries(demand);
    }
  }

  public FailureSchedule outagesOf(int station) {
    return new FailureSchedule(point, specs().get(station).id(), seed);
  }

  /** How long a copy is fresh. HTTP counts whole seconds. */
  public long ttlNanos(Document document) {
    return TimeUnit.SECONDS.toNanos(lifetimes.maxAgeSeconds(document.target()));
  }

  public StoreSettings storeOf(StationSpec spec) {
    String policy = point.policy();
    int overhead = point.get(Keys.ENTRY_OVERHEAD);
    boolean expiredFirst = point.get(Keys.EXPIRED_FIRST);
    // Histories that nothing reads would only take room and time.
    boolean read = Policies.readsHistory(policy) || Schemes.readsHistory(point.get(Keys.SCHEME));
    return read && point.get(Keys.KEEP_HISTORY)
        ? new StoreSettings(spec.cacheBytes(), policy, overhead, expiredFirst)
        : new StoreSettings(spec.cacheBytes(), policy, overhead, expiredFirst, 0);
  }

  private Traffic generated(int clients) {
    if (point.get(Keys.MIN_SIZE) > point.get(Keys.MAX_SIZE)) {
      throw point.wrong(
          point.has(Keys.MIN_SIZE) ? Keys.MIN_SIZE : Keys.MAX_SIZE, "min-size is above max-size");
    }
    return new ZipfTraffic(
        new GeneratedCatalogue(
            point.get(Keys.DOCUMENTS), point.get(Keys.MIN_SIZE), point.get(Keys.MAX_SIZE), seed),
        Long.MAX_VALUE,
        clients,
        point.get(Keys.INTERVAL),
        point.get(Keys.ZIPF),
        point.get(Keys.OWN_SHARE),
        point.get(Keys.OWN_DOCUMENTS),
        seed);
  }
}
