package wayside.node.testing;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.function.Executable;
import wayside.core.movement.Position;
import wayside.core.station.Parameter;
import wayside.core.station.Tuning;
import wayside.node.Node;
import wayside.node.NodeSettings;

/** Starts real nodes and scripted origins for a test, on one clock, and stops them after it. */
public final class LiveNodes implements AfterEachCallback {
  /** On a busy machine, a neighbour can miss the standard deadline with no fault of its own. */
  public static final Tuning PATIENT = Tuning.STANDARD.with(Parameter.QUERY_DEADLINE, 10);

  /** As many as a Raspberry Pi has cores, so that races between loops show on any machine. */
  static final int EVENT_LOOPS = 4;

  private final List<AutoCloseable> running = new ArrayList<>();
  private final AtomicLong skippedNanos = new AtomicLong();

  public RawOrigin origin(RawOrigin.Script script) {
    return closedAfterwards(RawOrigin.start(script));
  }

  public LiveNode node(String id, LiveNode... peers) {
    return node(id, settings -> settings, peers);
  }

  public LiveNode nodeAt(String id, double x, double y, LiveNode... peers) {
    return node(id, settings -> settings.at(Position.metres(x, y)), peers);
  }

  public LiveNode node(String id, UnaryOperator<NodeSettings> changes, LiveNode... peers) {
    NodeSettings settings =
        new NodeSettings(id)
            .threads(EVENT_LOOPS)
            .cacheBytes(8 << 20)
            .tuning(PATIENT)
            .clock(() -> System.nanoTime() + skippedNanos.get())
            .peers(Arrays.stream(peers).map(LiveNode::peerUrl).toList());
    LiveNode node = closedAfterwards(new LiveNode(id, Node.start(changes.apply(settings))));
    Arrays.stream(peers).forEach(node::awaitNeighbour);
    return node;
  }

  /** Makes every node's documents and clients older. Timers and timeouts keep real time. */
  public void skip(Duration time) {
    skippedNanos.addAndGet(time.toNanos());
  }

  public <T extends AutoCloseable> T closedAfterwards(T part) {
    running.add(0, part);
    return part;
  }

  @Override
  public void afterEach(ExtensionContext context) {
    Assertions.assertAll(running.stream().map(part -> (Executable) part::close));
    running.clear();
  }
}
