package wayside.core.ahead;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.core.message.Bounds;
import wayside.core.message.ClientId;
import wayside.core.message.Journey;
import wayside.core.message.Message;
import wayside.core.message.Needs;
import wayside.core.message.NodeId;
import wayside.core.message.Offer;
import wayside.core.message.Order;
import wayside.core.message.Readiness;
import wayside.core.message.Upcoming;
import wayside.core.scheme.TinyMesh;
import wayside.core.station.Explanation;
import wayside.core.station.Extremes;
import wayside.core.station.Parameter;
import wayside.core.station.Tuning;
import wayside.core.store.DocumentId;

class SendingAheadTest {
  private static final Duration SECOND = Duration.ofSeconds(1);
  private static final int STAY_SEGMENTS = 6;
  private static final Tuning METERED = Tuning.STANDARD.with(Parameter.AHEAD_WASTE, 0);

  private int played;

  /** Five stations in a row, and x to one side of the middle one. */
  private static TinyMesh road(String scheme, Tuning tuning) {
    return new TinyMesh(scheme, tuning)
        .links("ab bc cd de")
        .station("x", 200, 100, null)
        .links("cx")
        .settle();
  }

  private static Upcoming segment(int index) {
    return new Upcoming(
        DocumentId.of("s" + index), "s" + index, TinyMesh.DOCUMENT_BYTES, SECOND.toNanos());
  }

  private static List<Upcoming> from(int first) {
    return IntStream.range(first, first + 60).mapToObj(SendingAheadTest::segment).toList();
  }

  /** Plays a segment a second for a stay at each station, and says who answered the last stay. */
  private List<String> watch(TinyMesh mesh, String stations) {
    List<String> answerers = new ArrayList<>();
    for (String station : stations.split("", 0)) {
      answerers.clear();
      for (int i = 0; i < STAY_SEGMENTS; i++) {
        mesh.needs(station, "viewer", from(played + 1));
        answerers.add(mesh.ask(station, "viewer", "s" + played++));
        mesh.pass(SECOND);
      }
    }
    return answerers;
  }

  @ParameterizedTest
  @ValueSource(strings = {"adaptive", "fuzzy"})
  void segmentsWaitAtTheNextStationAndNoneOffTheWay(String scheme) {
    TinyMesh mesh = road(scheme, Tuning.STANDARD);
    watch(mesh, "ab");

    for (String station : List.of("c", "d", "e")) {
      assertThat(watch(mesh, station).get(0)).isEqualTo(station);
    }
    assertThat(mesh.fetchedAhead).doesNotHaveDuplicates().noneMatch(fetch -> fetch.startsWith("x"));
  }

  @Test
  void theOriginSendsEachSegmentOnce() {
    TinyMesh mesh = road("adaptive", Tuning.STANDARD);
    watch(mesh, "abcde");

    long held =
        IntStream.range(0, 200).filter(index -> !mesh.holdersOf("s" + index).isEmpty()).count();
    assertThat(mesh.originFetches).isEqualTo(held);
  }

  @Test
  void fuzzyDoesNotPushWhatWasPlayed() {
    TinyMesh mesh = road("fuzzy", Tuning.STANDARD);
    watch(mesh, "abcd");

    assertThat(mesh.sent(Offer.class)).isZero();
  }

  @Test
  void theDashboardHearsWhatIsWaitingAndWhere() {
    TinyMesh mesh = road("adaptive", Tuning.STANDARD);
    watch(mesh, "abc");

    Explanation explanation = mesh.explain("c", "viewer").orElseThrow();
    assertThat(explanation.upcomingDocuments()).isEqualTo(60);
    assertThat(explanation.waiting())
        .anyMatch(
            at -> at.station().name().equals("d") && at.readyDocuments() > 0 && at.chance() > 0.5);
  }

  @Test
  void nothingIsFetchedForAClientThatStandsStill() {
    TinyMesh mesh = road("adaptive", Tuning.STANDARD);
    watch(mesh, "ccccc");

    assertThat(mesh.fetchedAhead).isEmpty();
    assertThat(mesh.sent(Order.class)).isZero();
  }

  @Test
  void aMeteredOrAwaitedUplinkIsLeftAlone() {
    TinyMesh metered = road("adaptive", METERED);
    TinyMesh awaited = road("adaptive", Tuning.STANDARD);
    awaited.uplinksAwaited = true;

    for (TinyMesh mesh : List.of(metered, awaited)) {
      played = 0;
      watch(mesh, "abcd");
      assertThat(mesh.originFetches).isEqualTo(played);
    }
  }

  @Test
  void fetchingFollowsASeekAndStopsAtTheEnd() {
    TinyMesh mesh = road("adaptive", Tuning.STANDARD);
    watch(mesh, "ab");
    mesh.pass(Duration.ofMillis(100));
    mesh.fetchedAhead.clear();
    played = 1_000;

    watch(mesh, "b");
    assertThat(mesh.fetchedAhead).isNotEmpty().allMatch(fetch -> fetch.matches(". s1\\d{3} .*"));

    mesh.needs("b", "viewer", List.of());
    mesh.pass(SECOND);
    mesh.fetchedAhead.clear();
    mesh.settle().pass(Duration.ofMinutes(1));
    assertThat(mesh.fetchedAhead).isEmpty();
    assertThat(mesh.sent(Order.class)).isZero();
  }

  @Test
  void ordersThatAreNeverUsedRunOutOfBudget() {
    TinyMesh mesh = new TinyMesh("adaptive").roomFor(10_000_000, "b").links("ab").settle();
    mesh.documentBytes = 1 << 20;
    for (int round = 0; round < 100; round++) {
      List<Order.Item> items =
          from(100 * round).stream()
              .limit(Order.MAX_ITEMS)
              .map(each -> new Order.Item(each, 100, null))
              .toList();
      mesh.deliver("a", "b", new Order(new ClientId("c" + round), null, items, List.of()));
      mesh.pass(SECOND);
    }

    assertThat(mesh.originFetches).isBetween(1, 150);
  }

  @ParameterizedTest
  @ValueSource(strings = {"adaptive", "fuzzy"})
  void noMessageBreaksAStationOrItsBounds(String scheme) {
    for (int seed = 0; seed < 6; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      TinyMesh mesh = road(scheme, seed % 2 == 0 ? Tuning.STANDARD : Extremes.tuning(random));
      Hostile hostile = new Hostile(random);
      for (int step = 0; step < 60; step++) {
        String station = hostile.node().name().replace('z', 'c');
        if (step % 4 == 0) {
          mesh.needs(station, "viewer", hostile.some(Upcoming.MAX_LISTED, hostile::upcoming));
        }
        mesh.deliver(hostile.node().name(), station, hostile.message());
        mesh.pass(Duration.ofMillis(random.nextInt(700)));
      }
      mesh.pass(Duration.ofMinutes(62));
      mesh.settle().fetchedAhead.clear();
      mesh.pass(Duration.ofMinutes(1));

      assertThat(mesh.mostFetchesAhead).as("seed %s", seed).isLessThanOrEqualTo(2);
      assertThat(mesh.fetchedAhead).as("seed %s", seed).isEmpty();
      assertThat(mesh.sent(Order.class)).as("seed %s", seed).isZero();
    }
  }

  /** Makes messages with every value that a constructor lets through. */
  private record Hostile(SplittableRandom random) {
    Message message() {
      ClientId client = new ClientId(random.nextInt(4) == 0 ? "other" : "viewer");
      return switch (random.nextInt(3)) {
        case 0 ->
            new Needs(
                client,
                some(
                    Upcoming.MAX_LISTED,
                    () -> new Needs.Item(upcoming(), some(Needs.MAX_HOLDERS, this::node))),
                number(Bounds.MAX_MAGNITUDE),
                number(Bounds.MAX_MAGNITUDE),
                number(Bounds.MAX_MAGNITUDE),
                number(Bounds.MAX_MAGNITUDE));
        case 1 ->
            new Order(
                client,
                maybe(new Order.Approach(node(), journey())),
                some(
                    Order.MAX_ITEMS,
                    () -> new Order.Item(upcoming(), (int) number(100), maybe(node()))),
                some(Upcoming.MAX_LISTED, this::document));
        default ->
            new Readiness(
                client,
                some(Upcoming.MAX_LISTED, this::document),
                (int) number(Readiness.NO_PERCENT),
                random.nextBoolean(),
                maybe(
                    new Readiness.Onward(
                        List.of(number(Bounds.MAX_MAGNITUDE), number(Bounds.MAX_MAGNITUDE)),
                        maybe(node()),
                        (int) number(100),
                        journey())));
      };
    }

    Upcoming upcoming() {
      return new Upcoming(
          document(),
          "l".repeat(random.nextInt(8) == 0 ? Upcoming.MAX_LOCATOR_LENGTH : 1),
          number(Upcoming.MAX_SIZE_BYTES),
          number(random.nextInt(200) == 0 ? Upcoming.MAX_PLAY_NANOS : SECOND.toNanos()));
    }

    NodeId node() {
      return new NodeId(String.valueOf("abcdz".charAt(random.nextInt(5))));
    }

    <T> List<T> some(int most, Supplier<T> items) {
      return Stream.generate(items).limit(number(most)).toList();
    }

    private DocumentId document() {
      return new DocumentId(0, random.nextInt(40));
    }

    private Journey journey() {
      return new Journey(
          number(Long.MAX_VALUE - 1), number(Long.MAX_VALUE), null, some(2, this::node));
    }

    private long number(long most) {
      long[] choices = {0, 1, most, random.nextLong(most), random.nextLong(Math.min(most, 5_000))};
      return choices[random.nextInt(choices.length)];
    }

    private <T> T maybe(T value) {
      return random.nextBoolean() ? value : null;
    }
  }
}
