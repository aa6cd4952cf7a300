package wayside.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static wayside.load.ScriptedNode.HANG_UP;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import wayside.load.LoadReport.Served;
import wayside.workload.catalogue.GeneratedBody;
import wayside.workload.catalogue.GeneratedCatalogue;
import wayside.workload.movement.MovementModel;
import wayside.workload.movement.Stations;
import wayside.workload.session.Network;
import wayside.workload.traffic.Request;
import wayside.workload.traffic.ZipfTraffic;

class LoadGeneratorTest {
  private static final String BODY = body("/doc/0", 100);
  private static final String GOOD = ok(100, 100, BODY);

  private final AtomicLong progress = new AtomicLong();
  private Pace pace = new Pace.ClosedLoop(1);
  private Duration timeout = Duration.ofMinutes(1);
  private DownloadPlan plan = DownloadPlan.WHOLE;
  private URI origin;

  @Test
  void sortsAnswersByTheLastMemberOfCacheStatus() throws Exception {
    List<String> statuses =
        List.of(
            "far; fwd=miss, a; hit",
            "a; fwd=uri-miss; collapsed",
            "far; hit\r\nCache-Status: a; fwd=miss; detail=peer",
            "far; hit, a; fwd=miss; collapsed=?0",
            "hit; key=\"\\\", b; hit; c\"",
            "a; fwd=stale; fwd-status=304");
    AtomicInteger next = new AtomicInteger();
    try (ScriptedNode node =
        new ScriptedNode(t -> with("Cache-Status: " + statuses.get(next.getAndIncrement())))) {
      LoadReport report = run(6, node);
      assertThat(report.from(Source.LOCAL)).isEqualTo(new Served(2, 300));
      assertThat(report.from(Source.PEER)).isEqualTo(new Served(1, 100));
      assertThat(report.from(Source.ORIGIN)).isEqualTo(new Served(3, 200));
      assertThat(report.p99Millis()).isPositive().isGreaterThanOrEqualTo(report.p50Millis());
      assertThat(node.connections).hasValue(1);
      assertThat(node.heads.get(0)).contains("GET /doc/0 HTTP/1.1", "Wayside-Client: c0");
      assertThat(progress).hasValue(6);
    }
  }

  @Test
  void aMovingClientUsesEachNodeAsAForwardProxy() throws Exception {
    origin = URI.create("http://origin.test:81/");
    try (ScriptedNode west = new ScriptedNode(t -> GOOD);
        ScriptedNode east = new ScriptedNode(t -> GOOD)) {
      LoadReport report = run(100, west, east);
      assertThat(report.errors()).isZero();
      assertThat(report.stationChanges()).isPositive();
      assertThat(west.heads.size() + east.heads.size()).isEqualTo(100);
      assertThat(east.heads.get(0))
          .contains("GET http://origin.test:81/doc/0 HTTP/1.1", "Host: origin.test:81");
    }
  }

  @Test
  void aTransferThatIsCutOrBreaksGoesOnAtTheNextNode() throws Exception {
    CountDownLatch asked = new CountDownLatch(1);
    BlockingQueue<Object> heard = new LinkedBlockingQueue<>();
    GeneratedCatalogue catalogue = new GeneratedCatalogue(1, 100, 100, 1);
    try (ScriptedNode silent =
            new ScriptedNode(
                t -> {
                  asked.countDown();
                  return "";
                });
        ScriptedNode breaking = new ScriptedNode(t -> ok(100, 100, body("/doc/0", 40)) + HANG_UP);
        ScriptedNode last = new ScriptedNode(t -> part(7, 40, 99));
        RequestSender sender =
            new RequestSender(
                List.of(silent.address(), breaking.address(), last.address()),
                URI.create("http://origin.test"),
                new ZipfTraffic(catalogue, 1, 1, timeout, 0, 0, 1, 1),
                timeout)) {
      Network.Transfer transfer =
          sender.prepare(
              new Request(0, 0, catalogue.shared(0)),
              Runnable::run,
              heard::add,
              (fault, detail) -> heard.add(fault));
      transfer.resumeAt(0);
      asked.await();
      transfer.cut();
      transfer.resumeAt(1);
      assertThat(heard.take()).isEqualTo(Fault.CUT_SHORT);
      transfer.cut();
      assertThat(transfer.receivedBytes()).isEqualTo(40);
      transfer.resumeAt(2);
      assertThat(heard.take()).isInstanceOf(RequestSender.Answer.class);
      assertThat(last.heads.get(0)).contains("Range: bytes=40-", "If-Range: \"v7-100\"");
    }
  }

  static Stream<Arguments> badAnswers() {
    String spoiled = BODY.substring(0, 99) + (char) (BODY.charAt(99) ^ 1);
    return Stream.of(
        Arguments.of(Fault.WRONG_BODY, "byte 99", ok(100, 100, spoiled)),
        Arguments.of(Fault.WRONG_BODY, "version 6", GOOD.replace("\"v7", "\"v6")),
        Arguments.of(Fault.WRONG_BODY, "only 40", ok(100, 40, body("/doc/0", 40))),
        Arguments.of(Fault.WRONG_BODY, "more than", ok(100, 101, body("/doc/0", 101))),
        Arguments.of(Fault.WRONG_BODY, "byte 0", ok(50, 50, body("/doc/1", 50))),
        Arguments.of(Fault.WRONG_BODY, "ETag (missing)", GOOD.replace("ETag", "Other")),
        Arguments.of(Fault.OTHER_CATALOGUE, "50 bytes", ok(50, 50, body("/doc/0", 50))),
        Arguments.of(Fault.OTHER_CATALOGUE, "404", "HTTP/1.1 404 No\r\n\r\n" + HANG_UP),
        Arguments.of(Fault.STATUS, "206", part(7, 0, 99)),
        Arguments.of(Fault.STATUS, "502 (why)", "HTTP/1.1 502 No\r\n\r\nwhy\nmore" + HANG_UP),
        Arguments.of(Fault.CUT_SHORT, "middle", ok(100, 100, body("/doc/0", 40)) + HANG_UP),
        Arguments.of(Fault.CUT_SHORT, "before", HANG_UP),
        Arguments.of(Fault.MALFORMED, "not valid HTTP", "hello there\r\n\r\n"));
  }

  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("badAnswers")
  void namesWhatIsWrongWithAnAnswer(Fault fault, String words, String answer) throws Exception {
    try (ScriptedNode node = new ScriptedNode(t -> answer)) {
      LoadReport report = run(3, node);
      assertThat(report.failures()).containsOnlyKeys(fault);
      assertThat(report.failures().get(fault).firstExample()).contains("/doc/0", words);
      assertThat(report.errors()).isEqualTo(report.requests()).isEqualTo(3);
    }
  }

  @Test
  void acceptsInterimResponsesChunksAndClosedConnections() throws Exception {
    String head = "HTTP/1.1 200 OK\r\nETag: \"v7-100\"\r\n";
    for (String answer :
        List.of(
            "HTTP/1.1 103 Early Hints\r\n\r\n" + GOOD,
            head + "Transfer-Encoding: chunked\r\n\r\n64\r\n" + BODY + "\r\n0\r\n\r\n",
            head + "\r\n" + BODY + HANG_UP,
            GOOD + HANG_UP)) {
      try (ScriptedNode node = new ScriptedNode(t -> answer)) {
        assertThat(run(5, node).from(Source.ORIGIN)).isEqualTo(new Served(5, 500));
      }
    }
  }

  @Test
  void aCutDownloadResumesAndCountsEachByteUnderItsSource() throws Exception {
    plan = new DownloadPlan(0, 40);
    try (ScriptedNode node =
        inTurn(with("Cache-Status: a; hit"), part(7, 40, 99), part(7, 80, 99))) {
      LoadReport report = run(1, node);
      assertThat(report.from(Source.LOCAL)).isEqualTo(new Served(0, 40));
      assertThat(report.from(Source.ORIGIN)).isEqualTo(new Served(1, 60));
      assertThat(report.retries()).isZero();
      assertThat(node.connections).hasValue(3);
      assertThat(node.heads.get(0)).noneMatch(line -> line.contains("Range"));
      assertThat(node.heads.get(2)).contains("Range: bytes=80-", "If-Range: \"v7-100\"");
    }
  }

  static Stream<Arguments> badResumptions() {
    String rest = part(7, 60, 99);
    String head = rest.substring(0, rest.length() - 40);
    return Stream.of(
        Arguments.of(Fault.WRONG_BODY, "came to continue", part(8, 60, 99)),
        Arguments.of(Fault.WRONG_BODY, "byte 60", part(8, 60, 99).replace("\"v8", "\"v7")),
        Arguments.of(Fault.WRONG_BODY, "byte 60", head + BODY.substring(0, 40)),
        Arguments.of(Fault.WRONG_BODY, "(bytes 59-99/100)", part(7, 59, 99)),
        Arguments.of(Fault.WRONG_BODY, "(bytes 60-99/101)", rest.replace("/100", "/101")),
        Arguments.of(Fault.WRONG_BODY, "only 39", rest.replace("Length: 40", "Length: 39")),
        Arguments.of(Fault.STATUS, "416", "HTTP/1.1 416 No\r\n\r\n" + HANG_UP),
        Arguments.of(Fault.CUT_SHORT, "middle", head + HANG_UP),
        Arguments.of(Fault.CUT_SHORT, "middle", ok(100, 100, body("/doc/0", 10)) + HANG_UP));
  }

  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("badResumptions")
  void namesWhatIsWrongWithAResumption(Fault fault, String words, String answer) throws Exception {
    plan = new DownloadPlan(0, 60);
    try (ScriptedNode node = inTurn(GOOD, answer)) {
      LoadReport report = run(1, node);
      assertThat(report.failures()).containsOnlyKeys(fault);
      assertThat(report.failures().get(fault).firstExample()).contains(words);
    }
  }

  @Test
  void aNewVersionReplacesWhatADownloadHeld() throws Exception {
    plan = new DownloadPlan(0, 30);
    try (ScriptedNode node = inTurn(GOOD, part(8, 0, 99).replace(" 206 ", " 200 "))) {
      assertThat(run(1, node).from(Source.ORIGIN)).isEqualTo(new Served(1, 100));
      assertThat(node.heads).hasSize(2);
    }
  }

  @Test
  void aSilentNodeTimesOut() throws Exception {
    timeout = Duration.ofMillis(500);
    try (ScriptedNode node = new ScriptedNode(t -> "")) {
      assertThat(run(1, node).failures()).containsOnlyKeys(Fault.TIMEOUT);
    }
  }

  @Test
  void aFixedRateIsNotExceeded() throws Exception {
    pace = new Pace.FixedRate(100, 4);
    try (ScriptedNode node = new ScriptedNode(t -> GOOD)) {
      LoadReport report = run(21, node);
      assertThat(report.from(Source.ORIGIN).requests()).isEqualTo(21);
      assertThat(report.elapsed()).isGreaterThanOrEqualTo(Duration.ofMillis(200));
      assertThat(node.connections).hasValueLessThanOrEqualTo(4);
    }
  }

  @Test
  void aNodeThatIsDownAtTheStartIsNamed() throws Exception {
    ScriptedNode node = new ScriptedNode(t -> GOOD);
    node.close();
    assertThatThrownBy(() -> run(1, node))
        .hasMessageContaining("cannot reach the node at")
        .hasMessageContaining(":" + node.address().getPort());
  }

  @Test
  void anyNameMakesASafeAndDistinctClientId() {
    assertThat(Stream.of("h1.example", "a\r\nb", "a%0d%0ab", "é", "", "x".repeat(2000)))
        .map(RequestWriter::clientId)
        .startsWith("h1.example")
        .doesNotHaveDuplicates()
        .allMatch(id -> id.matches("[\\w.:%-]{1,64}"));
  }

  private LoadReport run(int requests, ScriptedNode... nodes) throws InterruptedException {
    List<InetSocketAddress> addresses = Arrays.stream(nodes).map(ScriptedNode::address).toList();
    Stations stations = Stations.hexagonal(nodes.length, 100);
    GeneratedCatalogue catalogue = new GeneratedCatalogue(1, 100, 100, 1);
    return LoadGenerator.run(
        new LoadSettings(addresses, stations, origin, pace, timeout, plan),
        new ZipfTraffic(catalogue, requests, 1, Duration.ofSeconds(2), 0.8, 0, 1, 1),
        MovementModel.STRAIGHT.among(stations, 10, 1),
        progress::set);
  }

  /** Gives these answers, and then the last one for ever. */
  private static ScriptedNode inTurn(String... answers) throws IOException {
    AtomicInteger next = new AtomicInteger();
    return new ScriptedNode(t -> answers[Math.min(next.getAndIncrement(), answers.length - 1)]);
  }

  private static String part(int version, int first, int last) {
    byte[] bytes = new byte[last - first + 1];
    new GeneratedBody("/doc/0", version).fill(first, ByteBuffer.wrap(bytes));
    return "HTTP/1.1 206 Part\r\nETag: \"v%s-100\"\r\n".formatted(version)
        + "Content-Range: bytes %s-%s/100\r\n".formatted(first, last)
        + "Content-Length: %s\r\n\r\n%s".formatted(bytes.length, new String(bytes, ISO_8859_1));
  }

  private static String with(String field) {
    return GOOD.replace("ETag", field + "\r\nETag");
  }

  private static String ok(int taggedSize, int length, String body) {
    return "HTTP/1.1 200 OK\r\nETag: \"v7-%s\"\r\nContent-Length: %s\r\n\r\n%s"
        .formatted(taggedSize, length, body);
  }

  private static String body(String target, int length) {
    byte[] bytes = new byte[length];
    new GeneratedBody(target, 7).fill(0, ByteBuffer.wrap(bytes));
    return new String(bytes, ISO_8859_1);
  }
}
