package wayside.node.listener;

import static io.netty.handler.codec.http2.Http2FrameTypes.CONTINUATION;
import static io.netty.handler.codec.http2.Http2FrameTypes.DATA;
import static io.netty.handler.codec.http2.Http2FrameTypes.HEADERS;
import static io.netty.handler.codec.http2.Http2FrameTypes.PING;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.Http2Client.END_HEADERS;
import static wayside.node.testing.Http2Client.END_STREAM;
import static wayside.node.testing.LiveNode.soon;

import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.ResponseHead;
import wayside.node.https.SiteCa;
import wayside.node.testing.Bodies;
import wayside.node.testing.Http2Client;
import wayside.node.testing.HttpsSite;
import wayside.node.testing.LeakCheck;
import wayside.node.testing.Limits;
import wayside.node.testing.RawClient;
import wayside.node.testing.Relay;
import wayside.node.testing.TestCa;
import wayside.node.wire.ConnectionBudget;
import wayside.node.wire.EventLoops;
import wayside.node.wire.Http2Codec;
import wayside.node.wire.Overload;

/** A listener that takes up every CONNECT, and a handler that each test chooses. */
@ExtendWith(LeakCheck.class)
class Http2Test {
  private static final Duration BRIEF = Duration.ofMillis(100);
  private static final int WIDE = 1 << 24;
  private static final String AUTHORITY = "localhost:443";

  private static SslContext server;
  private static SSLContext trust;

  private final ConnectionBudget budget =
      new ConnectionBudget(4 << 20, new Overload(System::nanoTime));
  private final EventLoops loops = new EventLoops("test", 1, budget);
  private final List<ClientRequest> requests = new CopyOnWriteArrayList<>();
  private final List<Interception.Outcome> outcomes = new CopyOnWriteArrayList<>();
  private final List<Http2Client> clients = new ArrayList<>();
  private final AtomicInteger chunksTaken = new AtomicInteger();
  private final AtomicInteger cancelled = new AtomicInteger();
  private ListenerLimits limits = ListenerLimits.DEFAULT;
  private ClientListener listener;

  @BeforeAll
  static void makeCa(@TempDir Path folder) {
    TestCa ca = TestCa.in(folder, HttpsSite.HOST);
    server = SiteCa.read(ca.sitePem()).contextFor(HttpsSite.HOST);
    trust = ca.clientContext();
  }

  @AfterEach
  void everythingIsPaidBack() {
    clients.forEach(Http2Client::close);
    try {
      soon().until(budget::spentBytes, spent -> spent == 0);
    } finally {
      listener.close();
      loops.close();
    }
  }

  @Test
  void translatesHeadsBothWays() {
    Fields fields = Fields.of("ETag", " \"é\" ", "Connection", "close", "Content-Length", "5");
    Http2Client client = connect(WIDE, request -> Mono.just(Reply.of(200, fields, text("hello"))));

    Http2Client.Stream got = client.get("/a?b", "cookie", "a=1", "x", "é", "cookie", "b=2");
    Http2Client.Stream head = client.awaitEnd(client.ask("HEAD", "/", true));

    assertThat(requests.get(0).target()).isEqualTo("/a?b");
    assertThat(requests.get(0).showedMeshKey()).isFalse();
    assertThat(requests.get(0).fields())
        .isEqualTo(Fields.of("x", "é", "cookie", "a=1; b=2", "Host", AUTHORITY));
    assertThat(got.body).hasToString("hello");
    assertThat(got.field("etag")).isEqualTo("\"é\"");
    assertThat(got.field("connection")).isNull();
    assertThat(head.field("content-length")).isEqualTo("5");
    assertThat(head.body).isEmpty();
    assertThat(client.settings()).as("no extended CONNECT").containsOnlyKeys(3, 6);
  }

  @Test
  void anHttp1ClientOverTlsHasShownNoMeshKeyEither() {
    listen(request -> ok(Body.empty()));
    try (RawClient client = RawClient.over(HttpsSite.secure(tunnel(), trust, "http/1.1"))) {
      assertThat(client.get("/").status()).isEqualTo(200);
    }

    assertThat(requests.get(0).showedMeshKey()).isFalse();
    assertThat(outcomes).containsExactly(Interception.Outcome.ACCEPTED);
  }

  @Test
  void refusesMalformedHeadsOneByOne() {
    Http2Client client = connect(WIDE, request -> ok(text("good")));
    String[] many = Collections.nCopies(2 * 501, "a").toArray(String[]::new);

    assertThat(client.get("/a b").status()).isEqualTo(400);
    assertThat(client.get("http://localhost/").status()).isEqualTo(400);
    assertThat(client.get("/", "host", "other").status()).isEqualTo(400);
    assertThat(client.get("/" + "a".repeat(20_000)).status()).isEqualTo(414);
    assertThat(client.get("/", many).status()).isEqualTo(431);
    assertThat(client.get("/", "a", "a".repeat(66_000)).status()).isEqualTo(431);
    for (List<String> line :
        List.of(
            List.of("a", "b\r\nc: d"),
            List.of("a b", "c"),
            List.of("transfer-encoding", "chunked"),
            List.of("upgrade", "websocket"),
            List.of("content-length", "3"),
            List.of(":protocol", "websocket"))) {
      Http2Client.Stream refused = client.get("/", line.toArray(String[]::new));
      assertThat(refused.reset == Http2Error.PROTOCOL_ERROR || refused.status() == 400)
          .as("%s", line)
          .isTrue();
    }

    assertThat(requests).isEmpty();
    assertThat(client.get("/").body).hasToString("good");
  }

  @Test
  void everyStreamGetsItsOwnBytesWhateverTheWindows() {
    SplittableRandom random = new SplittableRandom(1);
    List<String> bodies =
        IntStream.range(0, 20).mapToObj(i -> Bodies.random(random.nextInt(150_000), i)).toList();
    Http2Client client =
        connect(
            0,
            request -> {
              int index = Integer.parseInt(request.target().substring(1));
              Body whole = text(bodies.get(index));
              return ok(index % 2 == 0 ? whole : streamed(whole.chunks(), Body.UNKNOWN_LENGTH));
            });
    List<Integer> ids =
        IntStream.range(0, 20).mapToObj(i -> client.ask("GET", "/" + i, true)).toList();

    int[] granted = new int[ids.size()];
    while (ids.stream().anyMatch(id -> !client.stream(id).ended)) {
      for (int i = 0; i < granted.length; i++) {
        assertThat(client.stream(ids.get(i)).body.length()).isLessThanOrEqualTo(granted[i]);
        int more = 1 + random.nextInt(30_000);
        granted[i] += more;
        client.openWindow(ids.get(i), more);
      }
      client.sync();
    }

    assertThat(ids).map(id -> client.stream(id).body.toString()).isEqualTo(bodies);
  }

  @Test
  void aShutWindowStopsItsSourceAndNoOtherStream() {
    Http2Client client =
        connect(0, request -> ok(request.target().equals("/small") ? text("small") : endless()));
    int large = client.ask("GET", "/large", true);
    client.await(() -> !client.stream(large).heads.isEmpty());
    client.sync();
    assertThat(chunksTaken).hasValue(0);

    client.openWindow(large, 2_500);
    int small = client.ask("GET", "/small", true);
    client.openWindow(small, 5);

    assertThat(client.awaitEnd(small).body).hasToString("small");
    client.await(() -> client.stream(large).body.length() == 2_500);
    client.sync();
    assertThat(chunksTaken).hasValue(3);

    client.cancel(large);
    soon().until(() -> cancelled.get() == 1);
  }

  @Test
  void aFailedBodyIsResetAndNeverWhole() {
    Flux<byte[]> failing = Flux.just(new byte[5]).concatWith(Flux.error(new IOException("cut")));
    Http2Client client =
        connect(
            WIDE,
            request ->
                ok(
                    switch (request.target()) {
                      case "/open-ended" -> streamed(failing, Body.UNKNOWN_LENGTH);
                      case "/at-the-end" -> streamed(failing, 5);
                      case "/short" -> streamed(Flux.just(new byte[4]), 5);
                      default -> streamed(Flux.just(new byte[5], new byte[1]), 5);
                    }));

    for (String path : List.of("/open-ended", "/at-the-end", "/short", "/long")) {
      Http2Client.Stream stream = client.get(path);

      assertThat(stream.reset).as(path).isEqualTo(Http2Error.INTERNAL_ERROR);
      assertThat(stream.ended).isFalse();
      assertThat(stream.field("content-length")).isNotEqualTo("" + stream.body.length());
    }
  }

  @Test
  void anUploadMovesAtItsReadersPaceAfterA100() {
    String body = Bodies.random(400_000, 2);
    Sinks.Empty<Void> go = Sinks.empty();
    Http2Client client =
        connect(
            WIDE,
            request -> {
              request.interim().accept(new ResponseHead(103, "Hints", Fields.of("Link", "</a>")));
              return ok(streamed(request.body().chunks().delayUntil(c -> go.asMono()), -1));
            });
    int id = client.ask("PUT", "/", false, "expect", "100-continue");
    client.await(() -> client.stream(id).heads.size() == 3);
    assertThat(client.stream(id).heads)
        .map(head -> head.status().toString())
        .containsExactly("103", "100", "200");

    int sent = 0;
    for (; client.sendWindow(id) > 0 && sent < 200_000; client.sync()) {
      int size = client.sendWindow(id);
      client.upload(id, body.substring(sent, sent + size), false);
      sent += size;
    }
    assertThat(sent).isLessThan(200_000);

    go.tryEmitEmpty();
    client.upload(id, body.substring(sent), false);
    client.send(HEADERS, END_HEADERS | END_STREAM, id, Http2Client.block(List.of("trailer", "x")));
    assertThat(client.awaitEnd(id).body).hasToString(body);
  }

  @Test
  void anUploadThatIsCancelledOrShortFailsItsReader() {
    AtomicInteger failures = new AtomicInteger();
    Http2Client client =
        connect(
            WIDE,
            request -> {
              request.body().chunks().subscribe(null, failure -> failures.incrementAndGet());
              return Mono.<Reply>never().doOnCancel(cancelled::incrementAndGet);
            });
    int open = client.ask("POST", "/", false);
    int stated = client.ask("POST", "/", false, "content-length", "5");
    client.upload(open, "abc", false);
    soon().until(() -> requests.size() == 2);

    client.cancel(open);
    client.upload(stated, "abc", true);

    soon().until(() -> failures.get() == 2 && cancelled.get() == 2);
  }

  @Test
  void anEarlyAnswerStopsTheUploadAndFreesItsWindow() {
    Http2Client client = connect(WIDE, request -> ok(text("no need")));
    for (int i = 0; i < 8; i++) {
      int id = client.ask("POST", "/", false);
      client.upload(id, "a".repeat(60_000), false);
      client.await(() -> client.stream(id).reset != null);

      assertThat(client.stream(id).reset).isEqualTo(Http2Error.NO_ERROR);
      assertThat(client.stream(id).ended).isTrue();
    }
  }

  @Test
  void stallsTimeOut() {
    limits = new Limits().stallTimeout(BRIEF).build();
    Http2Client client =
        connect(100, request -> request.method().equals("GET") ? ok(endless()) : Mono.never());

    assertThat(client.get("/").reset).isEqualTo(Http2Error.CANCEL);
    assertThat(cancelled).hasValue(1);
    assertThat(client.awaitEnd(client.ask("POST", "/", false)).status()).isEqualTo(408);
  }

  @Test
  void aConnectionThatIsNeverUsedIsClosed() throws IOException {
    limits = new Limits().idleTimeout(BRIEF).build();
    listen(request -> ok(Body.empty()));
    try (Socket unused = HttpsSite.secure(tunnel(), trust, "h2")) {
      RawClient.over(unused).readToEnd();
    }

    soon().until(() -> outcomes.equals(List.of(Interception.Outcome.UNUSED)));
  }

  @Tag("slow")
  @Test
  void anIdleConnectionAndAnUnfinishedHeadAreSentAway() {
    Duration limit = Duration.ofSeconds(3);
    limits = new Limits().idleTimeout(limit).headTimeout(limit).build();
    Http2Client idle = connect(WIDE, request -> Mono.never());
    Http2Client unfinished = connect(WIDE);
    unfinished.ask("GET", "/", true);
    unfinished.send(HEADERS, 0, 3, new byte[3]);

    assertThat(idle.awaitGoAway()).isEqualTo(Http2Error.NO_ERROR);
    assertThat(unfinished.awaitGoAway()).isEqualTo(Http2Error.NO_ERROR);
  }

  @Test
  void anUnfinishedHandshakeIsClosedAndBlamesNobody() throws IOException {
    limits = new Limits().headTimeout(Duration.ofMillis(500)).build();
    listen(request -> ok(Body.empty()));
    try (Socket silent = tunnel();
        Socket slow = tunnel()) {
      slow.getOutputStream().write(new byte[] {22, 3, 1, 2, 0, 1});

      RawClient.over(silent).readToEnd();
      RawClient.over(slow).readToEnd();
    }

    assertThat(outcomes).hasSize(2).containsOnly(Interception.Outcome.UNUSED);
  }

  @Test
  void streamsPastTheLimitAreRefusedThoughItWasNeverAcknowledged() {
    Http2Client client = connect(WIDE, request -> Mono.never());
    for (int i = 0; i < Http2Codec.MAX_STREAMS; i++) {
      client.ask("GET", "/", true);
    }

    assertThat(client.get("/").reset).isEqualTo(Http2Error.REFUSED_STREAM);
    client.sync();
    assertThat(requests).hasSize(Http2Codec.MAX_STREAMS);
  }

  @Test
  void headsPastTheBudgetAreRefused() {
    Http2Client client = connect(WIDE, request -> Mono.never());
    int last = 0;
    for (int i = 0; i < 99; i++) {
      last = client.ask("GET", "/", true, "a", "a".repeat(16_000));
    }

    assertThat(client.awaitEnd(last).status()).isEqualTo(503);
    assertThat(budget.spentBytes()).isBetween(2L << 20, 4L << 20);
    assertThat(budget.overload().count(Overload.Action.REFUSED_HEAD)).isPositive();
  }

  @Test
  void floodsEndTheConnection() {
    listen(request -> Mono.never());
    List<Consumer<Http2Client>> floods =
        List.of(
            client -> client.cancel(client.ask("GET", "/", true)),
            client -> client.ask("GET", "/", true, "te", "gzip"),
            client -> client.send(PING, 0, 0, new byte[8]),
            client -> client.send(DATA, 0, 1, new byte[0]));

    for (Consumer<Http2Client> flood : floods) {
      Http2Client client = connect(WIDE);
      client.ask("POST", "/", false);
      for (int i = 0; i < 1_010; i++) {
        flood.accept(client);
      }
      assertThat(client.awaitGoAway()).isEqualTo(Http2Error.ENHANCE_YOUR_CALM);
    }
    assertThat(budget.overload().count(Overload.Action.CLOSED_FLOOD)).isEqualTo(floods.size());

    Http2Client endlessHead = connect(WIDE);
    endlessHead.send(HEADERS, 0, 1, new byte[16_000]);
    for (int i = 0; i < 6; i++) {
      endlessHead.send(CONTINUATION, 0, 1, new byte[16_000]);
    }
    assertThat(endlessHead.awaitGoAway()).isEqualTo(Http2Error.PROTOCOL_ERROR);
  }

  @Test
  void drainingSaysGoAwayAndFinishesWhatIsInHand() {
    Sinks.One<Reply> reply = Sinks.one();
    Http2Client client = connect(WIDE, request -> reply.asMono());
    int id = client.ask("GET", "/", true);
    client.sync();

    CompletableFuture<Void> drained =
        CompletableFuture.runAsync(() -> listener.drain(Duration.ofSeconds(20)));
    assertThat(client.awaitGoAway()).isEqualTo(Http2Error.NO_ERROR);
    client.ask("GET", "/late", true);
    client.sync();
    reply.tryEmitValue(Reply.of(200, Fields.NONE, text("done")));

    assertThat(client.awaitEnd(id).body).hasToString("done");
    client.awaitClose();
    client.close();
    drained.join();
    assertThat(requests).hasSize(1);
  }

  private Body endless() {
    Flux<byte[]> chunks =
        Flux.<byte[]>generate(sink -> sink.next(new byte[1_000]))
            .doOnNext(chunk -> chunksTaken.incrementAndGet())
            .doOnCancel(cancelled::incrementAndGet);
    return streamed(chunks, Body.UNKNOWN_LENGTH);
  }

  private static Body streamed(Flux<byte[]> chunks, long length) {
    return new Body.Streamed(chunks, length, () -> {});
  }

  private static Body text(String text) {
    return Body.of(text.getBytes(ISO_8859_1));
  }

  private static Mono<Reply> ok(Body body) {
    return Mono.just(Reply.of(200, Fields.NONE, body));
  }

  private Http2Client connect(int window, RequestHandler handler) {
    listen(handler);
    return connect(window);
  }

  private Http2Client connect(int window) {
    clients.add(new Http2Client(HttpsSite.secure(tunnel(), trust, "h2"), AUTHORITY, window));
    return clients.get(clients.size() - 1);
  }

  private Socket tunnel() {
    return HttpsSite.tunnel(listener.address(), AUTHORITY);
  }

  private void listen(RequestHandler handler) {
    Interception interception =
        new Interception() {
          @Override
          public SslContext context() {
            return server;
          }

          @Override
          public RequestHandler handler() {
            return request -> {
              requests.add(request);
              return handler.handle(request);
            };
          }

          @Override
          public Mono<Reply> tunnel() {
            return Mono.never();
          }

          @Override
          public void ended(Outcome outcome) {
            outcomes.add(outcome);
          }
        };
    listener =
        ClientListener.start(
            Relay.ANY_PORT,
            loops,
            "node",
            limits,
            any -> true,
            plain -> {},
            any -> ok(interception));
  }
}
