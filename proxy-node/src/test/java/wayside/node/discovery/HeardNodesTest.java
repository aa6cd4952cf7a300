package wayside.node.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import wayside.core.message.NodeId;
import wayside.core.movement.Position;
import wayside.node.http.Url;

class HeardNodesTest {
  private static final double ANY_RANGE = Double.POSITIVE_INFINITY;

  private long nanos;
  private int ports;

  @Test
  void nearestSixAreChosenInWhateverOrderAThousandAreHeard() {
    List<Announcement> nodes = new ArrayList<>(row(1_000));
    Collections.shuffle(nodes, new Random(1));

    HeardNodes hood = hearing(east("self", 0), ANY_RANGE, nodes);

    assertThat(choice(hood)).isEqualTo("n1 n2 n3 n4 n5 n6");
  }

  @Test
  void rangeLeavesOutThoseKnownToBeBeyondIt() {
    Announcement edge = east("edge", 150);
    HeardNodes hood =
        hearing(east("self", 0), 150, List.of(node("unplaced", null), east("far", 151), edge));
    assertThat(choice(hood)).isEqualTo("edge unplaced");

    hood.hear(new Announcement(edge.id(), edge.peerApi(), Position.metres(0, 900)));
    assertThat(choice(hood)).isEqualTo("unplaced");
  }

  @Test
  void degreesOfLongitudeAreShorterInTheNorth() {
    List<Announcement> nodes =
        List.of(
            node("north-111m", Position.latLon(60.001, 179.9995)),
            node("east-56m", Position.latLon(60, -179.9995)));

    assertThat(choice(hearing(node("self", Position.latLon(60, 179.9995)), 60, nodes)))
        .isEqualTo("east-56m");
  }

  @Test
  void nodeThatIsDownIsStillGreetedButGivesUpItsPlace() {
    List<Announcement> nodes = row(100);
    HeardNodes hood = hearing(east("self", 0), ANY_RANGE, nodes);

    assertThat(choice(hood, nodes.get(1))).isEqualTo("n1 n2 n3 n4 n5 n6 n7");
    assertThat(choice(hood)).isEqualTo("n1 n2 n3 n4 n5 n6");
    assertThat(choice(hood, nodes.toArray(Announcement[]::new))).endsWith("n23 n24");
  }

  @Test
  void nodeNoLongerHeardIsForgottenUnlessItAnswers() {
    List<Announcement> nodes = row(7);
    HeardNodes hood = hearing(east("self", 0), ANY_RANGE, nodes);
    choice(hood);

    nanos += Duration.ofMinutes(3).toNanos();

    assertThat(choice(hood, nodes.get(0))).isEqualTo("n2 n3 n4 n5 n6");
  }

  @Test
  void withoutPositionsNodesFormARingByName() {
    List<Announcement> nodes =
        Stream.of("abcdefghij".split("", 10)).map(id -> node(id, null)).toList();

    assertThat(choice(hearing(nodes.get(0), ANY_RANGE, nodes))).isEqualTo("b j c i d h");
    assertThat(choice(hearing(nodes.get(8), ANY_RANGE, nodes))).isEqualTo("j h a g b f");
  }

  @Test
  void cloneIsGreetedAtAnyDistanceAndTakesNobodysPlace() {
    HeardNodes hood = hearing(east("self", 0), 100, row(7));

    hood.hear(east("self", 5_000));

    assertThat(choice(hood)).isEqualTo("self n1 n2 n3 n4 n5 n6");
  }

  private HeardNodes hearing(Announcement self, double range, List<Announcement> nodes) {
    HeardNodes hood = new HeardNodes(self, range, () -> nanos);
    nodes.forEach(hood::hear);
    return hood;
  }

  private static String choice(HeardNodes hood, Announcement... down) {
    Set<Url> urls = Stream.of(down).map(Announcement::url).collect(Collectors.toSet());
    return hood.choose(urls).values().stream().map(NodeId::name).collect(Collectors.joining(" "));
  }

  private List<Announcement> row(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(metres -> east("n" + metres, metres)).toList();
  }

  private Announcement east(String id, double metres) {
    return node(id, Position.metres(metres, 0));
  }

  private Announcement node(String id, @Nullable Position position) {
    return new Announcement(
        new NodeId(id), new InetSocketAddress(NetUtil.LOCALHOST4, ++ports), position);
  }
}
