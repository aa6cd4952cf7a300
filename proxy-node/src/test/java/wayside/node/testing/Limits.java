package wayside.node.testing;

import java.time.Duration;
import wayside.node.listener.ListenerLimits;

/** A listener's default limits, but for those that a test means to run into. */
public final class Limits {
  private static final ListenerLimits USUAL = ListenerLimits.DEFAULT;

  private int connections = USUAL.connections();
  private Duration head = USUAL.headTimeout();
  private Duration idle = USUAL.idleTimeout();
  private Duration stall = USUAL.stallTimeout();
  private Duration tunnelIdle = USUAL.tunnelIdleTimeout();

  public Limits connections(int count) {
    connections = count;
    return this;
  }

  public Limits headTimeout(Duration timeout) {
    head = timeout;
    return this;
  }

  public Limits idleTimeout(Duration timeout) {
    idle = timeout;
    return this;
  }

  public Limits stallTimeout(Duration timeout) {
    stall = timeout;
    return this;
  }

  public Limits tunnelIdleTimeout(Duration timeout) {
    tunnelIdle = timeout;
    return this;
  }

  public ListenerLimits build() {
    return new ListenerLimits(
        connections, USUAL.lineBytes(), USUAL.fieldBytes(), head, idle, stall, tunnelIdle);
  }
}
