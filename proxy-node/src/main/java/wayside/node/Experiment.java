package wayside.node;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import wayside.core.station.Routes;

/**
 * What the testbed changes in a node, so that it can be compared with a simulated one. The memory
 * tier charges for a body and the given overhead only, and one document may fill it.
 *
 * @param timeScale how much faster than real time the {@link NodeSettings#clock} runs; the scheme's
 *     timers keep step with it, while greetings and socket timeouts keep real time
 * @param linkDelay real time, added in each direction to every message and fetch
 * @param network null to find the routes from greetings, as any node does
 * @param expiredFirst whether stale documents make room before the policy is asked
 * @param seed of the chances that the scheme and the policy take, which is mixed with the node's id
 */
public record Experiment(
    double timeScale,
    Duration linkDelay,
    @Nullable Network network,
    int entryOverheadBytes,
    boolean expiredFirst,
    long seed) {

  /**
   * One node's place in a topology that the testbed dictates. Peers that are not one hop away in it
   * are hidden from the scheme, and so are routes that begin with a peer that is down.
   */
  public interface Network {
    /** Read on the node's own thread, whenever a peer comes or goes and after each change. */
    Routes routes();

    /** Takes what to run, on any thread, once the routes have changed. It does not wait. */
    void onChange(Runnable listener);

    /** Whether bodies and messages must wait for {@link #book}. */
    default boolean limitsBandwidth() {
      return false;
    }

    /**
     * Books the link to or from the peer with that port. Gives the real time until the bytes have
     * crossed. It is called on any thread.
     */
    default Duration book(int peerPort, boolean outward, long bytes) {
      return Duration.ZERO;
    }
  }

  public Experiment {
    if (!(timeScale > 0 && Double.isFinite(timeScale))) {
      throw new IllegalArgumentException("the time scale must be above 0");
    }
    if (linkDelay.isNegative() || entryOverheadBytes < 0) {
      throw new IllegalArgumentException("a link's delay or an entry's overhead is negative");
    }
  }
}
