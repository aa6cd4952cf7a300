package wayside.node.listener;

import java.time.Duration;

/**
 * What clients may cost the node.
 *
 * @param connections how many may be open at once
 * @param lineBytes the longest request line
 * @param fieldBytes the largest header section
 * @param headTimeout from the first byte of a request head to its last
 * @param idleTimeout between requests
 * @param stallTimeout for a client that neither sends its body nor reads its answer
 * @param tunnelIdleTimeout for a tunnel with no traffic either way
 */
public record ListenerLimits(
    int connections,
    int lineBytes,
    int fieldBytes,
    Duration headTimeout,
    Duration idleTimeout,
    Duration stallTimeout,
    Duration tunnelIdleTimeout) {
  public static final ListenerLimits DEFAULT =
      new ListenerLimits(
          4096,
          16 * 1024,
          64 * 1024,
          Duration.ofSeconds(20),
          Duration.ofSeconds(120),
          Duration.ofSeconds(60),
          Duration.ofMinutes(10));
}
