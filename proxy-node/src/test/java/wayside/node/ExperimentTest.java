package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import wayside.core.message.NodeId;
import wayside.core.station.Routes;
import wayside.core.station.Routes.Route;
import wayside.node.originMap.RouteTable;
import wayside.node.testing.Answered;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.Refused;

class ExperimentTest {
  private static final String MINUTE = "Cache-Control: max-age=60";

  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  /** A topology of two nodes, as one of them sees it. */
  private static final class Radio implements Experiment.Network {
    private volatile RouteTable routes = RouteTable.EMPTY;
    private volatile Runnable listener = () -> {};

    void bringInRange(String id) {
      set(new Route(new NodeId(id), new NodeId(id), 1, true));
    }

    void set(Route... all) {
      routes = new RouteTable(List.of(all));
      listener.run();
    }

    @Override
    public Routes routes() {
      return routes;
    }

    @Override
    public void onChange(Runnable newListener) {
      listener = newListener;
    }
  }

  @Test
  void peersOutOfRangeAreNotAskedUntilTheyComeInRange() {
    RawOrigin origin = nodes.origin((request, out) -> out.respond(200, "body", MINUTE));
    Radio ofA = new Radio();
    Radio ofB = new Radio();
    LiveNode a = nodes.node("a", with(1, Duration.ZERO, ofA));
    LiveNode b = nodes.node("b", with(1, Duration.ZERO, ofB), a);
    a.get(origin.url("/1"));
    a.get(origin.url("/2"));

    Answered.byOrigin(b.get(origin.url("/1")), "body");
    assertThat(a.counts().meshMessages() + b.counts().meshMessages()).isZero();

    ofA.bringInRange("b");
    ofB.bringInRange("a");
    Answered.byPeer(b.get(origin.url("/2")), "body");
  }

  @Test
  void requestThatTheRoutesSendRoundInACircleEnds() {
    RawOrigin origin = nodes.origin((request, out) -> out.respond(200, "body", MINUTE));
    Radio ofA = new Radio();
    Radio ofB = new Radio();
    ofA.set(new Route(new NodeId("g"), new NodeId("b"), 2, true));
    ofB.set(new Route(new NodeId("g"), new NodeId("a"), 2, true));
    LiveNode a =
        nodes.node("a", s -> with(1, Duration.ZERO, ofA).apply(s).scheme("lcd").uplink(false));
    nodes.node("b", s -> with(1, Duration.ZERO, ofB).apply(s).scheme("lcd").uplink(false), a);

    RawMessage answer = a.get(origin.url("/"));

    Refused.with(answer, 502, "destination_unavailable");
    assertThat(answer.body()).contains("64 hops");
  }

  @Test
  void queryAndFetchEachCrossTheLinkTwice() {
    RawOrigin origin = nodes.origin((request, out) -> out.respond(200, "body", MINUTE));
    Duration delay = Duration.ofMillis(100);
    LiveNode a = nodes.node("a", with(1, delay, null));
    a.get(origin.url("/"));
    LiveNode b = nodes.node("b", with(1, delay, null), a);

    long start = System.nanoTime();
    Answered.byPeer(b.get(origin.url("/")), "body");

    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(delay.multipliedBy(4));
  }

  @Test
  void schemesDeadlineKeepsTheScaledTime() {
    RawOrigin origin = nodes.origin((request, out) -> out.respond(200, "body", MINUTE));
    LiveNode a = nodes.node("a", with(1, Duration.ofSeconds(1), null));
    a.get(origin.url("/"));
    LiveNode b = nodes.node("b", with(1_000, Duration.ZERO, null), a);

    // The answer takes a second, which is well within the deadline unless that is scaled.
    Answered.byOrigin(b.get(origin.url("/")), "body");
    assertThat(b.counts().queryTimeouts()).isEqualTo(1);
  }

  @Test
  void storeChargesBodiesAndOverheadOnlyAndDropsTheExpiredFirst() {
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              String[] path = request.startLine().split("[ /]", -1);
              String body = "x".repeat(Integer.parseInt(path[2]));
              out.respond(200, body, "Cache-Control: max-age=" + path[3]);
            });
    Experiment experiment = new Experiment(1, Duration.ZERO, null, 10, true, 1);
    LiveNode node = nodes.node("a", settings -> settings.cacheBytes(1_000).experiment(experiment));

    node.get(origin.url("/990/600"));
    assertThat(node.holds(origin.url("/990/600"))).isTrue();

    node.get(origin.url("/490/600"));
    node.get(origin.url("/490/60"));
    nodes.skip(Duration.ofSeconds(61));
    node.get(origin.url("/490/601"));
    assertThat(node.holds(origin.url("/490/600"))).isTrue();
    assertThat(node.holds(origin.url("/490/601"))).isTrue();
  }

  private static UnaryOperator<NodeSettings> with(
      double timeScale, Duration linkDelay, Experiment.Network network) {
    return settings ->
        settings.experiment(new Experiment(timeScale, linkDelay, network, 0, true, 1));
  }
}
