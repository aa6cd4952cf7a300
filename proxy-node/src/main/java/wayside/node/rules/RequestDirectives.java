package wayside.node.rules;

import wayside.node.http.Fields;
import wayside.node.http.RequestHead;

/**
 * What a client asks of caches (RFC 9111, section 5.2.1). Invalid arguments void a directive.
 *
 * @param noCache the client wants no copy, here or at a peer, that the origin has not confirmed
 * @param onlyIfCached the client wants 504 rather than a request to the origin
 */
public record RequestDirectives(
    boolean noCache,
    boolean noStore,
    boolean onlyIfCached,
    long maxAgeNanos,
    long minFreshNanos,
    long maxStaleNanos,
    long staleIfErrorNanos) {
  private static final RequestDirectives NONE =
      new RequestDirectives(Directives.ofCacheControl(Fields.NONE));
  private static final RequestDirectives NO_CACHE =
      new RequestDirectives(Directives.ofCacheControl(Fields.of("Cache-Control", "no-cache")));

  private RequestDirectives(Directives directives) {
    this(
        directives.has("no-cache"),
        directives.has("no-store"),
        directives.has("only-if-cached"),
        directives.nanos("max-age"),
        directives.nanos("min-fresh"),
        directives.hasWithoutArgument("max-stale") ? Long.MAX_VALUE : directives.nanos("max-stale"),
        directives.nanos("stale-if-error"));
  }

  public static RequestDirectives of(RequestHead request) {
    Fields fields = request.fields();
    if (fields.has("Cache-Control")) {
      return new RequestDirectives(Directives.ofCacheControl(fields));
    }
    // Section 5.4: Pragma is how an HTTP/1.0 client says it.
    boolean noCache =
        fields.has("Pragma")
            && Syntax.members(fields, "Pragma").stream().anyMatch("no-cache"::equalsIgnoreCase);
    return noCache ? NO_CACHE : NONE;
  }

  /** Whether the client wants validation however young a copy is, as on a reload. */
  public boolean refusesEveryCopy() {
    return noCache || maxAgeNanos == 0;
  }

  boolean acceptsAge(long ageNanos) {
    // A reload says max-age=0, and means it even in the instant of storing.
    return maxAgeNanos == Nanos.ABSENT || (maxAgeNanos > 0 && ageNanos <= maxAgeNanos);
  }

  boolean acceptsTimeLeft(long nanosLeft) {
    return minFreshNanos == Nanos.ABSENT || nanosLeft >= minFreshNanos;
  }

  boolean acceptsStaleness(long stalenessNanos) {
    return stalenessNanos <= maxStaleNanos;
  }

  /** Whether the client has set its own limit, which the origin's leniency cannot widen. */
  boolean limitsStaleness() {
    return maxAgeNanos != Nanos.ABSENT || maxStaleNanos != Nanos.ABSENT;
  }
}
