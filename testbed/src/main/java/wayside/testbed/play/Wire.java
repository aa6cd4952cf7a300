package wayside.testbed.play;

import wayside.testbed.scenario.Keys;
import wayside.testbed.scenario.Point;

/**
 * One direction of a link.
 *
 * @param bytesPerSecond 0 for no limit
 */
public record Wire(long delayNanos, long bytesPerSecond) {
  /** About the size of a request for a document on the peer protocol. */
  public static final int REQUEST_BYTES = 100;

  /** About what a reply carries besides the body. */
  public static final int HEAD_BYTES = 300;

  public static Wire ofLinks(Point point) {
    return new Wire(point.nanos(Keys.LINK_DELAY), point.get(Keys.LINK_BANDWIDTH));
  }

  public static Wire ofUplinks(Point point) {
    return new Wire(point.nanos(Keys.UPLINK_DELAY), point.get(Keys.UPLINK_BANDWIDTH));
  }

  public static Wire toClients(Point point) {
    return new Wire(0, point.find(Keys.CLIENT_BANDWIDTH).orElse(0L));
  }

  /** How long the bytes occupy the link. */
  public long sendingNanos(long bytes) {
    return bytesPerSecond == 0 ? 0 : (long) Math.min(bytes * 1e9 / bytesPerSecond, 1e17);
  }

  /** A request and its reply, with no other traffic. */
  long exchangeNanos(long bodyBytes) {
    return 2 * delayNanos + sendingNanos(REQUEST_BYTES + HEAD_BYTES + bodyBytes);
  }
}
