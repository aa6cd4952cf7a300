package wayside.node.rules;

import java.time.Duration;
import wayside.node.http.Fields;

/**
 * How long, and on what terms, a stored response may be used.
 *
 * @param neverStale whether a directive forbids use once stale (RFC 9111, section 4.2.4)
 */
record Freshness(
    long lifetimeNanos,
    boolean neverStale,
    boolean immutable,
    long staleWhileRevalidateNanos,
    long staleIfErrorNanos) {

  static Freshness of(Directives directives, long lifetimeNanos) {
    return new Freshness(
        directives.hasUnqualified("no-cache") ? 0 : lifetimeNanos,
        forbidsStale(directives),
        directives.hasWithoutArgument("immutable"),
        directives.nanos("stale-while-revalidate"),
        directives.nanos("stale-if-error"));
  }

  /** A recipe's word replaces the origin's, which is often no-cache for every file alike. */
  static Freshness byRecipe(Directives directives, long lifetimeNanos) {
    return new Freshness(
        lifetimeNanos, false, false, Nanos.ABSENT, directives.nanos("stale-if-error"));
  }

  static boolean forbidsStale(Directives directives) {
    return directives.hasUnqualified("no-cache")
        || directives.has("must-revalidate")
        || directives.has("proxy-revalidate")
        || directives.has("s-maxage");
  }

  /** The lifetime that the origin states, or ABSENT. An invalid one is zero (section 4.2.1). */
  static long explicitLifetimeNanos(Directives directives, Fields fields, boolean heedExpires) {
    String directive = directives.has("s-maxage") ? "s-maxage" : "max-age";
    if (directives.has(directive)) {
      return Math.max(0, directives.nanos(directive));
    }
    return heedExpires && fields.has("Expires") ? between(fields, "Date", "Expires") : Nanos.ABSENT;
  }

  /** The time from one date field to another; zero if either is invalid or it runs backwards. */
  static long between(Fields fields, String earlier, String later) {
    return HttpDate.in(fields, earlier)
        .flatMap(from -> HttpDate.in(fields, later).map(to -> Duration.between(from, to)))
        .map(Nanos::of)
        .orElse(0L);
  }

  boolean allowsUseWithoutValidation() {
    return lifetimeNanos > 0
        || (!neverStale && (staleWhileRevalidateNanos > 0 || staleIfErrorNanos > 0));
  }
}
