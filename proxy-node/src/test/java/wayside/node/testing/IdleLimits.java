package wayside.node.testing;

import java.time.Duration;
import wayside.node.upstream.UpstreamLimits;
import wayside.node.upstream.UpstreamLimits.Idle;

/** The default upstream limits, with one change to those on idle connections. */
public final class IdleLimits {
  private static final UpstreamLimits ALL = UpstreamLimits.DEFAULT;
  private static final Idle USUAL = ALL.idle();

  private IdleLimits() {}

  public static UpstreamLimits perOrigin(int count) {
    return with(new Idle(count, USUAL.timeout(), USUAL.unreadTimeout(), USUAL.continueTimeout()));
  }

  public static UpstreamLimits timeout(Duration timeout) {
    return with(
        new Idle(USUAL.perOrigin(), timeout, USUAL.unreadTimeout(), USUAL.continueTimeout()));
  }

  public static UpstreamLimits unreadTimeout(Duration timeout) {
    return with(new Idle(USUAL.perOrigin(), USUAL.timeout(), timeout, USUAL.continueTimeout()));
  }

  public static UpstreamLimits continueTimeout(Duration timeout) {
    return with(new Idle(USUAL.perOrigin(), USUAL.timeout(), USUAL.unreadTimeout(), timeout));
  }

  private static UpstreamLimits with(Idle idle) {
    return new UpstreamLimits(
        ALL.requests(), ALL.connectTimeout(), ALL.responseTimeout(), ALL.stallTimeout(), idle);
  }
}
