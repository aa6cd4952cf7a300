package wayside.core.scheme;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import wayside.core.prediction.Forecast;
import wayside.core.prediction.Outlook;
import wayside.core.prediction.Predictor;
import wayside.core.prediction.Predictors;
import wayside.core.scheme.adaptive.Adaptive;
import wayside.core.scheme.fccs.Fccs;
import wayside.core.scheme.fuzzy.Fuzzy;
import wayside.core.station.Holdings;
import wayside.core.station.Scheme;
import wayside.core.station.Station;

/** Every scheme, by the name that users give. */
public final class Schemes {
  private record Named(
      String name,
      BiFunction<Station, Predictor, Scheme> factory,
      @Nullable String policy,
      @Nullable String predictor) {
    Named(String name, Function<Station, Scheme> factory) {
      this(name, factory, null);
    }

    Named(String name, Function<Station, Scheme> factory, @Nullable String policy) {
      this(name, (station, unused) -> factory.apply(station), policy, null);
    }
  }

  private static final List<Named> ALL =
      List.of(
          new Named("simple", Simple::new),
          new Named("fuzzy", Fuzzy::new, null, "arrses"),
          new Named("hop-by-hop", HopByHop::new),
          new Named("zone", Zone::new),
          new Named("cache-data", CacheData::new),
          new Named("cache-path", CachePath::new),
          new Named("hybrid", Hybrid::new),
          new Named("coop", Coop::new),
          new Named("fccs", Fccs::new, "least-profit"),
          new Named("zc", Zc::new, "luv"),
          new Named("cbcc", Cbcc::new, "lfu-min"),
          new Named("ccd", Ccd::new, "lru"),
          new Named("coacs", Coacs::new),
          new Named("lce", Lce::new),
          new Named("lcd", Lcd::new),
          new Named("prob-cache", ProbCache::new),
          new Named("hash", Hash::new),
          new Named("adaptive", Adaptive::new, null, "learned"));

  /** Those known to leave {@link Holdings#accessAgesNanos} and refreshing alone. */
  private static final Set<String> BLIND_TO_HISTORY =
      Set.of(
          "simple",
          "hop-by-hop",
          "zone",
          "cache-data",
          "cache-path",
          "hybrid",
          "coop",
          "zc",
          "cbcc",
          "ccd",
          "coacs",
          "lce",
          "lcd",
          "prob-cache",
          "hash");

  private static final Set<String> SHARING_DOWNLOADS = Set.of("fuzzy", "adaptive", "zone", "hash");

  private Schemes() {}

  public static List<String> names() {
    return ALL.stream().map(Named::name).toList();
  }

  /**
   * Makes one station's instance of a scheme.
   *
   * @throws IllegalArgumentException if there is none of that name
   */
  public static Scheme create(String name, Station station) {
    return create(name, station, predictorFor(name, null, station));
  }

  /** The same with a predictor of the host's choice, which only schemes that push will ask. */
  public static Scheme create(String name, Station station, Predictor predictor) {
    return new Relaying(station, named(name).factory().apply(station, predictor));
  }

  /**
   * Makes one station's predictor for a scheme.
   *
   * @param predictor its name, or null for the scheme's own
   */
  public static Predictor predictorFor(String name, @Nullable String predictor, Station station) {
    String chosen = predictor == null ? named(name).predictor() : predictor;
    return chosen == null
        ? (client, journey) -> Forecast.NONE
        : Predictors.create(chosen, Outlook.of(station));
  }

  /** The eviction policy that the scheme's paper uses, if it names one. */
  public static Optional<String> policyOf(String name) {
    return Optional.ofNullable(named(name).policy());
  }

  /** Whether the scheme may depend on when a document was asked for before. */
  public static boolean readsHistory(String name) {
    return !BLIND_TO_HISTORY.contains(name);
  }

  /** Whether stations ask those nearby for pieces, and join their downloads. */
  public static boolean sharesDownloads(String name) {
    return SHARING_DOWNLOADS.contains(name);
  }

  /**
   * Whether the scheme listens to {@link Scheme#clientNeeds}, so that a host should work it out.
   */
  public static boolean usesUpcoming(String name) {
    return name.equals("fuzzy") || name.equals("adaptive");
  }

  /** Throws an {@link IllegalArgumentException} that lists the schemes unless this is one. */
  public static void requireKnown(String name) {
    named(name);
  }

  private static Named named(String name) {
    for (Named scheme : ALL) {
      if (scheme.name().equals(name)) {
        return scheme;
      }
    }
    throw new IllegalArgumentException(
        "unknown scheme '" + name + "'; choose from " + String.join(", ", names()));
  }
}
