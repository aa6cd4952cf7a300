package wayside.node.upstream;

import java.time.Duration;

/**
 * What servers may cost the node.
 *
 * @param requests how many may be under way at once
 * @param connectTimeout for each of: finding the addresses, connecting to one, the TLS handshake
 * @param responseTimeout from the last byte of the request to the end of the response's head
 * @param stallTimeout for a server that neither takes the request's body nor sends its own
 */
public record UpstreamLimits(
    int requests,
    Duration connectTimeout,
    Duration responseTimeout,
    Duration stallTimeout,
    Idle idle) {
  /**
   * The limits on connections that carry nothing. They are the same for every kind of server.
   *
   * @param perOrigin how many unused connections are kept to one server
   * @param timeout how long an unused connection is kept
   * @param unreadTimeout how long a response's body waits for a reader
   * @param continueTimeout how long a request's body waits for the 100 that the request expects
   */
  public record Idle(
      int perOrigin, Duration timeout, Duration unreadTimeout, Duration continueTimeout) {}

  public static final UpstreamLimits DEFAULT =
      new UpstreamLimits(
          2048,
          Duration.ofSeconds(10),
          Duration.ofSeconds(60),
          Duration.ofSeconds(60),
          new Idle(64, Duration.ofSeconds(30), Duration.ofSeconds(30), Duration.ofSeconds(1)));

  static final int LINE_BYTES = 8 * 1024;
  static final int FIELD_BYTES = 64 * 1024;

  public UpstreamLimits withRequests(int count) {
    return new UpstreamLimits(count, connectTimeout, responseTimeout, stallTimeout, idle);
  }

  public UpstreamLimits withConnectTimeout(Duration timeout) {
    return new UpstreamLimits(requests, timeout, responseTimeout, stallTimeout, idle);
  }

  public UpstreamLimits withResponseTimeout(Duration timeout) {
    return new UpstreamLimits(requests, connectTimeout, timeout, stallTimeout, idle);
  }

  public UpstreamLimits withStallTimeout(Duration timeout) {
    return new UpstreamLimits(requests, connectTimeout, responseTimeout, timeout, idle);
  }
}
