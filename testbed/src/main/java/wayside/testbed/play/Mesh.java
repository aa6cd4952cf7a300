package wayside.testbed.play;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import wayside.testbed.world.Graph;
import wayside.testbed.world.ScheduledRequest;
import wayside.workload.session.Network;

/** The stations under test. All calls, and all callbacks, are on the timeline's thread. */
public interface Mesh extends AutoCloseable {
  /** Sends a client's request to its station, which is on. At most one callback follows. */
  void ask(ScheduledRequest call, Consumer<RequestResult> answered, Runnable failed);

  /** A download that begins when it is first resumed. It fails at a station that is off. */
  Network.Transfer prepare(
      ScheduledRequest call, Consumer<RequestResult> answered, Runnable failed);

  /** The links have changed. The first call comes before any request. */
  void connect(Graph graph);

  /** The station loses all that it had. */
  void switchOff(int station);

  void switchOn(int station);

  /** Since the start. */
  MeshCounts counts();

  /** Empty unless the links share a channel. */
  default Optional<RadioUse> radioUse() {
    return Optional.empty();
  }

  /**
   * Runs the timeline until the condition holds: at once in a simulation, in step for real nodes.
   */
  void runUntil(BooleanSupplier done) throws InterruptedException;

  @Override
  default void close() {}
}
