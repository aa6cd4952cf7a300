package wayside.node.rules;

import wayside.node.http.RequestHead;

/** When a stored response may stand in although validation was called for and is not to be had. */
public final class Fallback {
  private Fallback() {}

  /** Whether a response with this status counts as the origin failing (RFC 5861, section 4). */
  public static boolean isError(int status) {
    return status == 500 || status == 502 || status == 503 || status == 504;
  }

  /** Whether a status says that the origin is overloaded, or out of the reach of a gateway. */
  public static boolean isUnavailable(int status) {
    return status == 429 || (status >= 502 && status <= 504) || status == 511;
  }

  /**
   * After the origin failed: whether stale-if-error covers the copy. The request's allowance goes
   * before the response's, and only it can outweigh the request's no-cache.
   */
  public static boolean onError(RequestHead request, StoredHead stored, long nowNanos) {
    RequestDirectives client = RequestDirectives.of(request);
    long allowance = client.staleIfErrorNanos();
    if (allowance == Nanos.ABSENT && !client.noCache()) {
      allowance = stored.freshness().staleIfErrorNanos();
    }
    return allowance != Nanos.ABSENT
        && stored.freshness().allowsUseWithoutValidation()
        && -stored.nanosLeft(nowNanos) <= allowance
        && !originForbids(stored, nowNanos);
  }

  /**
   * While disconnected (RFC 9111, section 4.2.4): a copy of any age will do, whatever limits the
   * client set, unless the client said no-cache, the origin demands validation, or the copy may be
   * one user's.
   *
   * @param overruleOrigin the operator's leave to ignore the origin's demand, against the RFC
   */
  public static boolean offline(
      RequestHead request, StoredHead stored, long nowNanos, boolean overruleOrigin) {
    return !RequestDirectives.of(request).noCache()
        && !stored.isPersonal()
        && (overruleOrigin || !originForbids(stored, nowNanos));
  }

  private static boolean originForbids(StoredHead stored, long nowNanos) {
    return stored.freshness().neverStale() && !stored.isFresh(nowNanos);
  }
}
