package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.listener.ClientListener;
import wayside.node.listener.ListenerLimits;
import wayside.node.listener.Reply;
import wayside.node.testing.Answered;
import wayside.node.testing.Barrier;
import wayside.node.testing.Bodies;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.Relay;
import wayside.node.wire.ConnectionBudget;
import wayside.node.wire.EventLoops;
import wayside.node.wire.Overload;

/**
 * The crowds of checks/overload, scaled down to a node with 2 MB for connections and 1.5 MB for
 * bodies. All the tests share it, and each must leave its budget paid back.
 */
class OverloadTest {
  private static final String HOUR = "Cache-Control: max-age=3600";
  private static final String LARGE = Bodies.random(500_000, 1);

  /** More than the kernel takes for a client on loopback that does not read. */
  private static final String HUGE = Bodies.random(6_000_000, 2);

  private static final String GREEDY = "127.0.0.2";
  private static final LiveNodes NODES = new LiveNodes();
  private static LiveNode node;

  private final LiveNodes origins = new LiveNodes();
  private final List<RawClient> crowd = new ArrayList<>();
  private final ListAppender<ILoggingEvent> log = new ListAppender<>();
  private final RawOrigin files =
      origins.origin((request, out) -> out.respond(200, bodyFor(request.target()), HOUR));

  @BeforeAll
  static void startNode() {
    node = NODES.node("node", settings -> settings.bufferBytes(4 << 20));
  }

  @AfterAll
  static void stopNode() {
    NODES.afterEach(null);
  }

  @BeforeEach
  void listenToTheLog() {
    NODES.skip(Duration.ofSeconds(11));
    assertThat(node.adminJson("/actuator/health").get("status").asString()).isEqualTo("UP");
    log.start();
    ((Logger) LoggerFactory.getLogger(Overload.class)).addAppender(log);
  }

  @AfterEach
  void budgetIsPaidBack() {
    ((Logger) LoggerFactory.getLogger(Overload.class)).detachAppender(log);
    crowd.forEach(RawClient::close);
    origins.afterEach(null);
    soon().until(() -> used("connections") + used("bodies"), bytes -> bytes == 0);
  }

  @Test
  void clientsThatPauseOnMissesHoldNoMoreThanTheBudget() {
    Map<RawClient, RawMessage> paused = pauseOn(node, 20, "/huge/%d");

    assertAnotherIsServed();
    assertThat(used("bodies")).isPositive().isLessThanOrEqualTo(1.5 * (1 << 20));
    assertThat(used("connections")).isLessThanOrEqualTo(2 << 20);
    for (RawClient client : List.of(crowd.get(0), crowd.get(19))) {
      Answered.byOrigin(client.readBody(paused.get(client)), HUGE);
    }
  }

  @Test
  void clientsThatPauseOnAHitShareOneBodyWhichGoesWithTheLastOfThem() {
    LiveNode roomy = origins.node("roomy", settings -> settings.cacheBytes(16 << 20));
    Callable<Double> unstored = () -> roomy.metric("wayside_buffers_used_bytes", "bodies");
    Answered.byOrigin(roomy.get(files.url("/huge")), HUGE);
    Map<RawClient, RawMessage> paused = pauseOn(roomy, 20, "/huge");

    assertThat(roomy.metric("wayside_buffers_used_bytes")).isLessThan(20 * 10_000);
    Answered.byOrigin(roomy.get(files.url("/other")), "small");
    roomy.admin("DELETE", "/v1/entries?all=true", "");
    crowd.subList(1, 20).forEach(RawClient::reset);
    soon().until(unstored, bytes -> bytes == HUGE.length());
    Answered.locally(crowd.get(0).readBody(paused.get(crowd.get(0))), HUGE);
    soon().until(unstored, bytes -> bytes == 0);
  }

  @Test
  void unfinishedHeadsAreRefusedOnceTheyTakeTheShareOfTheirAddress() {
    List<RawClient> admitted = IntStream.range(0, 60).mapToObj(i -> join(GREEDY)).toList();
    admitted.forEach(client -> client.get(files.url("/small")));

    admitted.forEach(client -> client.send("GET / HTTP/1.1\r\nA: " + "a".repeat(60_000)));

    soon().until(() -> given("refused-head") >= 30);
    assertAnotherIsServed();
    assertThat(used("connections")).isLessThanOrEqualTo(2 << 20);
    assertToldOnce("refused-head");
  }

  @Test
  void oneAddressMayHaveHundredsOfIdleConnectionsButNotAll() {
    RawMessage answer;
    do {
      answer = join(GREEDY).get(files.url("/small"));
    } while (answer.status() == 200 && crowd.size() < 1_000);

    assertRefused(answer);
    assertThat(crowd).hasSizeGreaterThan(500);
    Answered.locally(crowd.get(0).get(files.url("/small")), "small");
    assertAnotherIsServed();
    assertToldOnce("refused-connection");
  }

  @Test
  void abandonedRequestsCountAgainstTheirAddressUntilTheyEnd() {
    Barrier silence = new Barrier();
    RawOrigin slow =
        origins.origin(
            (request, out) -> {
              silence.pass();
              out.respond(200, "late");
            });
    double refusedBefore = given("refused-request");
    List<RawClient> admitted = IntStream.range(0, 120).mapToObj(i -> join(GREEDY)).toList();
    admitted.forEach(client -> client.get(files.url("/small")));
    for (int i = 0; i < admitted.size(); i++) {
      admitted.get(i).ask("GET", slow.url("/" + i));
    }
    soon().until(() -> slow.requests().size() + given("refused-request") - refusedBefore == 120);
    admitted.forEach(RawClient::reset);

    assertThat(slow.requests()).hasSizeBetween(40, 100);
    assertThat(used("connections")).isGreaterThan(slow.requests().size() * 14 * 1024);
    assertAnotherIsServed();
    assertToldOnce("refused-request");
    silence.open();
    soon().until(() -> join(GREEDY).get(files.url("/afterwards")).status() == 200);
  }

  @Test
  void clientsThatDoNotReadAreResetIfTheyOutgrowTheBudget() {
    ConnectionBudget budget = new ConnectionBudget(1 << 20, new Overload(() -> 0));
    EventLoops loops = origins.closedAfterwards(new EventLoops("test", 1, budget));
    Flux<byte[]> chunks = Flux.just(new byte[100_000]).repeat(1_000);
    Reply reply =
        Reply.of(200, Fields.NONE, new Body.Streamed(chunks, Body.UNKNOWN_LENGTH, () -> {}));
    ClientListener listener =
        origins.closedAfterwards(
            ClientListener.start(
                Relay.ANY_PORT,
                loops,
                "node",
                ListenerLimits.DEFAULT,
                client -> true,
                plain -> {},
                request -> Mono.just(reply)));
    IntStream.range(0, 14).forEach(i -> crowd.add(RawClient.narrow(GREEDY, listener.address())));
    soon().until(() -> budget.spentBytes() == 14 * 3 * 1024);

    crowd.forEach(client -> client.ask("GET", "/"));

    soon()
        .until(
            () ->
                budget.overload().count(Overload.Action.RESET_STALLED) > 0
                    && !budget.isNearlySpent());
    assertThat(budget.overload().count(Overload.Action.RESET_STALLED)).isLessThan(10);
    RawClient other = origins.closedAfterwards(RawClient.to(listener.address()));
    other.ask("GET", "/");
    assertThat(other.readHead().status()).isEqualTo(200);
  }

  @Test
  void endlessStreamIsGivenUpTenSecondsAfterItsClientHasLeft() {
    AtomicInteger open = new AtomicInteger();
    AtomicInteger chunks = new AtomicInteger();
    RawOrigin radio =
        origins.origin(
            (request, out) -> {
              open.incrementAndGet();
              try {
                out.sendHead("HTTP/1.1 200 OK", "Transfer-Encoding: chunked", "ETag: \"1\"", HOUR);
                while (chunks.incrementAndGet() < 3_000) {
                  out.sendChunk("a");
                  Thread.sleep(10);
                }
              } finally {
                open.decrementAndGet();
              }
            });
    RawClient listener = join(GREEDY);
    listener.ask("GET", radio.url("/"));
    listener.readHead();
    NODES.skip(Duration.ofMinutes(5));
    listener.readBytes(60);

    listener.reset();
    int left = chunks.get();
    soon().until(() -> chunks.get() > left + 5);
    assertThat(open).hasValue(1);

    soon()
        .until(
            () -> {
              NODES.skip(Duration.ofSeconds(10));
              return open.get() == 0;
            });
    assertThat(chunks).hasValueLessThan(left + 900);
  }

  @Test
  void copyThatLeavesMemoryDuringItsValidationIsStillTheAnswer() {
    Barrier validating = new Barrier();
    RawOrigin origin =
        origins.origin(
            (request, out) -> {
              if (request.fields().has("If-None-Match")) {
                validating.pass();
                out.sendHead("HTTP/1.1 304 Not Modified", "ETag: \"1\"");
              } else {
                out.respond(200, LARGE, "ETag: \"1\"", "Cache-Control: no-cache");
              }
            });
    node.get(origin.url("/"));
    RawClient client = join(GREEDY);
    client.ask("GET", origin.url("/"));
    validating.awaitArrival();

    node.admin("DELETE", "/v1/entries?all=true", "");
    assertThat(used("bodies")).isEqualTo(LARGE.length());
    validating.open();

    Answered.afterValidation(client.read(), LARGE);
  }

  private static String bodyFor(String target) {
    return target.startsWith("/huge") ? HUGE : target.startsWith("/large") ? LARGE : "small";
  }

  private RawClient join(String address) {
    RawClient client = RawClient.narrow(address, node.node().clientAddress());
    crowd.add(client);
    return client;
  }

  private Map<RawClient, RawMessage> pauseOn(LiveNode proxy, int count, String path) {
    Map<RawClient, RawMessage> paused = new LinkedHashMap<>();
    for (int i = 0; i < count; i++) {
      RawClient client = RawClient.narrow(GREEDY, proxy.node().clientAddress());
      crowd.add(client);
      client.ask("GET", files.url(path.formatted(i)));
      paused.put(client, client.readHead());
    }
    return paused;
  }

  private void assertAnotherIsServed() {
    Answered.byOrigin(node.get(files.url("/other")), "small");
    Answered.locally(node.get(files.url("/other")), "small");
    Answered.byOrigin(node.get(files.url("/large/other")), LARGE);
  }

  private static void assertRefused(RawMessage answer) {
    assertThat(answer.status()).isEqualTo(503);
    assertThat(answer.field("Proxy-Status")).contains("connection_limit_reached");
    assertThat(answer.body()).contains(GREEDY);
  }

  private void assertToldOnce(String action) {
    assertThat(given(action)).isPositive();
    assertThat(node.adminJson("/actuator/health").at("/components/memory").toString())
        .contains("DEGRADED", GREEDY);
    assertThat(List.copyOf(log.list))
        .map(ILoggingEvent::getFormattedMessage)
        .filteredOn(line -> line.contains(action))
        .singleElement()
        .asString()
        .contains(GREEDY);
  }

  private static double used(String part) {
    return node.metric("wayside_buffers_used_bytes", "part=\"" + part + "\"");
  }

  private static double given(String action) {
    return node.metric("wayside_overload_total", "action=\"" + action + "\"");
  }
}
