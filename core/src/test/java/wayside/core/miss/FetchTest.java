package wayside.core.miss;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.core.message.NodeId;
import wayside.core.station.Keep;
import wayside.core.station.Miss;
import wayside.core.station.Passing;
import wayside.core.station.Routes;
import wayside.core.station.Scheme;
import wayside.core.store.DocumentId;
import wayside.core.time.Timeline;

/** The station "here" has the neighbours "east" and "west". */
class FetchTest implements Scheme, Routes {
  private static final DocumentId DOCUMENT = DocumentId.of("document");
  private static final NodeId HERE = new NodeId("here");
  private static final NodeId EAST = new NodeId("east");

  private final Timeline clock = new Timeline();
  private final List<Miss> searches = new ArrayList<>();
  private Consumer<Miss> scheme = searches::add;
  private boolean busy;
  private final MissPath<String> path = new MissPath<>(HERE, this, this, clock, this::offer);

  @Test
  void requestsForOneDocumentShareTheFirstOnesFetch() {
    Host first = started();
    Host second = started("west");

    assertThat(searches).hasSize(1);
    searches.get(0).giveUp();
    first.release("body");

    assertThat(first.steps).containsExactly("give up");
    assertThat(second.steps).containsExactly("after wait: body");
    assertThat(path.isFetching(DOCUMENT)).isFalse();
  }

  @Test
  void stationThatIsOnlyTryingNeitherWaitsNorMakesOthersWait() {
    new Host(false, "west").start();
    assertThat(path.isFetching(DOCUMENT)).isFalse();

    started();
    new Host(false, "west").start();
    assertThat(searches).hasSize(3);
  }

  @Test
  void requestThatHasLoopedBackGoesToTheOrigin() {
    started();

    assertThat(started("here", "east").steps).containsExactly("give up");
  }

  @Test
  void requestsStopWaitingWhereStationsCouldBeWaitingForEachOther() {
    Host first = started();
    Host client = started();
    Host fromEast = started("east");
    Host fromWest = started("west");
    clock.pass(ofSeconds(20));
    assertThat(fromEast.steps).isEmpty();

    searches.get(0).passTo(EAST);
    clock.pass(Duration.ZERO);
    assertThat(fromEast.steps).containsExactly("give up");
    assertThat(fromWest.steps).isEmpty();
    clock.pass(ofSeconds(5));
    Host late = started("west");
    first.release("body");

    assertThat(fromEast.steps).containsExactly("give up");
    assertThat(fromWest.steps).containsExactly("give up");
    assertThat(client.steps).containsExactly("after wait: body");
    assertThat(late.steps).containsExactly("after wait: body");
    assertThat(clock.isIdle()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everySearchEndsAtItsLimitAndALateReplyIsRefused(boolean mustBeAnswered) {
    scheme = miss -> miss.tryStation(EAST, miss::giveUp);
    Host host = new Host(mustBeAnswered, "west");
    host.start();

    clock.pass(ofSeconds(24));
    assertThat(host.steps).containsExactly("try east after [west, here]");
    clock.pass(ofSeconds(1));

    assertThat(host.attempt.accept()).isFalse();
    host.attempt.fail();
    assertThat(host.steps).containsExactly("try east after [west, here]", "give up");
  }

  @Test
  void schemeThatThrowsCannotHoldARequestForEver() {
    scheme =
        miss -> {
          throw new IllegalStateException("a bug");
        };
    Host host = new Host(true);

    assertThatThrownBy(host::start).hasMessage("a bug");
    clock.pass(ofSeconds(25));
    assertThat(host.steps).containsExactly("give up");
  }

  @Test
  void originIsAskedIfTheStationPassedToFails() {
    scheme = miss -> miss.tryStation(new NodeId("unknown"), () -> miss.passTo(EAST));
    Host host = started();
    clock.pass(ofSeconds(60));

    host.attempt.fail();
    assertThat(host.steps).containsExactly("pass east after [here]", "give up");
  }

  @ParameterizedTest
  @CsvSource({"262144, true, 1", "262145, true, 0", "262145, false, 1"})
  void largeStaleCopyIsRevalidatedWithoutASearch(long bytes, boolean mustBeAnswered, int searched) {
    Host host = new Host(mustBeAnswered, "west");
    host.staleBytes = bytes;
    host.start();

    assertThat(searches).hasSize(searched);
    assertThat(host.steps).hasSize(1 - searched);
  }

  @Test
  void busyStationSkipsItsScheme() {
    busy = true;

    assertThat(started().steps).containsExactly("give up");
    assertThat(searches).isEmpty();
  }

  @Test
  void backgroundFetchIsJoinedOnlyUntilItSeemsToHang() {
    Host hung = new Host(true);
    hung.startInBackground();
    new Host(true).startInBackground();
    Host early = started();
    assertThat(searches).hasSize(1);

    clock.pass(ofSeconds(6));
    started();
    hung.release("late");

    assertThat(searches).hasSize(2);
    assertThat(early.steps).containsExactly("after wait: late");
    assertThat(path.isFetching(DOCUMENT)).isTrue();
  }

  @Test
  void fetchesOnManyThreadsEachEndOnce() {
    scheme = Miss::giveUp;
    AtomicInteger ended = new AtomicInteger();

    IntStream.range(0, 100_000)
        .parallel()
        .forEach(
            i ->
                new Host(true) {
                  @Override
                  protected void giveUp() {
                    ended.incrementAndGet();
                    release("body");
                  }

                  @Override
                  protected void afterWait(String result) {
                    assertThat(result).isEqualTo("body");
                    ended.incrementAndGet();
                  }
                }.start());

    assertThat(ended).hasValue(100_000);
    assertThat(path.isFetching(DOCUMENT)).isFalse();
  }

  private Host started(String... trail) {
    Host host = new Host(true, trail);
    host.start();
    return host;
  }

  private class Host extends Fetch<String> {
    final List<String> steps = new ArrayList<>();
    Attempt attempt;
    long staleBytes;

    Host(boolean mustBeAnswered, String... trail) {
      super(
          FetchTest.this.path,
          new DocumentRequest(
              DOCUMENT, Stream.of(trail).map(NodeId::new).toList(), null, mustBeAnswered, false));
    }

    @Override
    protected void askStation(Route route, DocumentRequest onward, Attempt newAttempt) {
      attempt = newAttempt;
      String verb = onward.mustBeAnswered() ? "pass " : "try ";
      steps.add(verb + route.station() + " after " + onward.trail());
    }

    @Override
    protected void giveUp() {
      steps.add("give up");
    }

    @Override
    protected void afterWait(String result) {
      steps.add("after wait: " + result);
    }

    @Override
    protected long revalidatableBytes() {
      return staleBytes;
    }
  }

  private boolean offer(Runnable task) {
    if (!busy) {
      task.run();
    }
    return !busy;
  }

  @Override
  public void locate(Miss miss) {
    scheme.accept(miss);
  }

  @Override
  public Keep keeps(Passing passing) {
    return Keep.NO;
  }

  @Override
  public Route to(NodeId station) {
    return all().stream().filter(route -> route.station().equals(station)).findAny().orElse(null);
  }

  @Override
  public List<Route> all() {
    return Stream.of(EAST, new NodeId("west")).map(id -> new Route(id, id, 1, true)).toList();
  }
}
