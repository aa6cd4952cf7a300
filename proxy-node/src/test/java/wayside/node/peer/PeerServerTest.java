package wayside.node.peer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.core.scheduler.Schedulers;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.miss.DocumentRequest;
import wayside.core.store.DocumentId;
import wayside.node.access.OwnNames;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;
import wayside.node.listener.ListenerLimits;
import wayside.node.listener.RequestHandler;
import wayside.node.listener.WebFluxHandler;
import wayside.node.metrics.Counts;
import wayside.node.metrics.Meters;
import wayside.node.testing.Bodies;
import wayside.node.testing.LiveNode;
import wayside.node.testing.OnBothTransports;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.Relay;

/**
 * The peer port before a scripted mesh. A fetch must fare the same with the short cut or without.
 */
class PeerServerTest extends OnBothTransports {
  private static final String ID = "0123456789abcdef0123456789abcdef";
  private static final String FETCH = Protocol.DOCUMENTS + ID + "?trail=a";
  private static final String FRAMED = "Accept: " + Protocol.FRAMED;
  private static final byte[] CHUNK = Bodies.random(100_000, 1).getBytes(ISO_8859_1);
  private static final Flux<byte[]> CHUNKS = Flux.just(CHUNK, CHUNK, CHUNK);
  private static final Map<String, Mono<Delivery>> OUTCOMES =
      Map.of(
          "small", Mono.just(found(Body.of("text".getBytes(ISO_8859_1)))),
          "empty", Mono.just(found(Body.empty())),
          "large", Mono.just(found(new Body.Held(List.of(CHUNK, CHUNK), 2L * CHUNK.length))),
          "streamed", Mono.just(found(new Body.Streamed(CHUNKS, 3L * CHUNK.length, () -> {}))),
          "unsized", Mono.just(unsized(CHUNKS)),
          "broken", Mono.just(unsized(CHUNKS.concatWith(Mono.error(new IOException("cut"))))),
          "varies", Mono.just(new Delivery.Varies(List.of("accept", "accept-language"))),
          "declined", Mono.empty(),
          "busy", Mono.error(new Refusal(503, "too busy")));

  private final Meters meters = new Meters(new SimpleMeterRegistry());
  private final Mesh mesh = new Mesh();
  private final PeerRoutes routes = new PeerRoutes(mesh, meters);
  private PeerServer server;

  enum Way {
    SHORT_CUT,
    WEBFLUX
  }

  /** All that a request leads to. */
  private record Result(
      RawMessage answer, List<DocumentRequest> asked, long bytes, long messages) {}

  @BeforeEach
  void start() {
    server = own(new PeerServer(Relay.ANY_PORT, "node", null, loops, routes));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          small    | ID?trail=a                         |                      | 200
          small    | ID?trail=a,b.c:1&to=g-_&urgent=true |                     | 200
          small    | ID?trail=a&urgent=true             |                      | 200
          small    | ID?trail=a                         | If-None-Match: "1"   | 200
          small    | ID?trail=a                         | If-None-Match: *     | 200
          small    | ID?trail=a                         | If-Match: "2"        | 200
          small    | ID?trail=a                         | Range: bytes=1-2     | 200
          small    | ID?trail=a                         | Content-Type: ;      | 200
          empty    | ID?trail=a                         |                      | 200
          large    | ID?trail=a                         |                      | 200
          streamed | ID?trail=a                         |                      | 200
          unsized  | ID?trail=a                         |                      | 200
          broken   | ID?trail=a                         |                      | 200
          varies   | ID?trail=a                         |                      | 300
          declined | ID?trail=a                         |                      | 404
          busy     | ID?trail=a                         |                      | 503
          small    | nonsense?trail=a                   |                      | 400
          small    | ID?trail=a,                        |                      | 400
          small    | ID?trail=LONG                      |                      | 400
          small    | ID?trail=a&to=-                    |                      | 400
          small    | ID?trail=a                         | Origin: http://a.test | 403
          small    | ID?trail=a                         | Host: rebound.test   | 403
          """)
  void bothWaysGiveTheSameAnswer(String outcome, String target, String field, int status) {
    mesh.outcome = OUTCOMES.get(outcome);
    String path =
        Protocol.DOCUMENTS + target.replace("ID", ID).replace("LONG", "a,".repeat(64) + "a");
    for (String accept : List.of(FRAMED, "Accept: */*")) {
      String[] lines = field == null ? new String[] {accept} : new String[] {accept, field};

      Result routed = fetch(portFor(Way.WEBFLUX), path, lines);

      assertThat(routed.answer().status()).isEqualTo(status);
      assertThat(fetch(portFor(Way.SHORT_CUT), path, lines)).isEqualTo(routed);
      assertThat(fetch(server.address(), path, lines)).isEqualTo(routed);
    }
  }

  @Test
  void whatANodeAsksForTakesTheShortCut() {
    mesh.outcome = OUTCOMES.get("small");
    PeerClient client =
        own(new PeerClient(loops, null, new NodeId("b"), LinkDelay.NONE, Duration.ZERO, meters));
    Url peer = Url.parse("http://127.0.0.1:" + portFor(Way.SHORT_CUT).getPort());
    DocumentId id = DocumentId.parse(ID);
    NodeId b = new NodeId("b");
    List<DocumentRequest> requests =
        List.of(
            new DocumentRequest(id, List.of(b), null, false, false),
            new DocumentRequest(id, List.of(new NodeId("a"), b), new NodeId("g"), false, true));

    requests.forEach(wanted -> soon(client.fetch(peer, wanted, () -> {}).toFuture()));

    assertThat(mesh.asked).isEqualTo(requests);
  }

  @Test
  void aFetchInAnyOtherSpellingIsRouted() {
    mesh.outcome = OUTCOMES.get("small");
    Result usual = fetch(server.address(), FETCH + ",b&to=g", FRAMED);

    for (String query : List.of("to=g&trail=a,b", "trail=a%2Cb&to=g&urgent=no&newer=1")) {
      assertThat(fetch(server.address(), Protocol.DOCUMENTS + ID + "?" + query, FRAMED))
          .isEqualTo(usual);
    }
  }

  @ParameterizedTest
  @CsvSource({"POST, " + FETCH, "GET, /v1/messages", "GET, /", "OPTIONS, *", "CONNECT, a:443"})
  void anUnknownRouteIsA404(String method, String target) {
    RawClient client = own(RawClient.to(server.address()));
    client.ask(method, target, "Host: localhost");
    RawMessage answer = client.read();

    assertThat(answer.status()).isEqualTo(404);
    assertThat(answer.body()).contains("no such route");
  }

  @ParameterizedTest
  @EnumSource
  void aNeighbourThatStopsReadingPausesTheSourceAndOneThatLeavesFreesIt(Way way) {
    AtomicLong produced = new AtomicLong();
    CompletableFuture<Long> producedInAll = new CompletableFuture<>();
    mesh.outcome =
        Mono.just(
            unsized(
                Flux.just(CHUNK)
                    .repeat(10_000)
                    .doOnNext(chunk -> produced.addAndGet(chunk.length))
                    .doFinally(end -> producedInAll.complete(produced.get()))));
    RawClient client = own(RawClient.to(portFor(way)));
    client.ask("GET", FETCH, FRAMED);
    client.readHead();
    client.readBytes(1 << 20);

    client.reset();

    assertThat(soon(producedInAll)).as("of a gigabyte").isLessThan(32 << 20);
  }

  @ParameterizedTest
  @EnumSource
  void aNeighbourThatLeavesBeforeItsAnswerCancelsTheSearch(Way way) {
    CompletableFuture<Boolean> cancelled = new CompletableFuture<>();
    mesh.outcome = Mono.<Delivery>never().doOnCancel(() -> cancelled.complete(true));
    RawClient client = own(RawClient.to(portFor(way)));
    client.ask("GET", FETCH, FRAMED);
    LiveNode.soon().until(() -> !mesh.asked.isEmpty());

    client.reset();

    assertThat(soon(cancelled)).isTrue();
  }

  @Test
  void webFluxDoesNotLoseADocumentThatIsFoundJustAsItsNeighbourLeaves() {
    CompletableFuture<CoreSubscriber<? super Delivery>> waiting = new CompletableFuture<>();
    CompletableFuture<Boolean> cancelled = new CompletableFuture<>();
    CompletableFuture<Boolean> discarded = new CompletableFuture<>();
    mesh.outcome =
        new Mono<Delivery>() {
          @Override
          public void subscribe(CoreSubscriber<? super Delivery> subscriber) {
            subscriber.onSubscribe(Operators.emptySubscription());
            waiting.complete(subscriber);
          }
        }.doOnCancel(() -> cancelled.complete(true));
    RawClient client = own(RawClient.to(portFor(Way.WEBFLUX)));
    client.ask("GET", FETCH, FRAMED);
    CoreSubscriber<? super Delivery> late = soon(waiting);
    client.reset();
    soon(cancelled);

    late.onNext(found(new Body.Streamed(Flux.never(), 1, () -> discarded.complete(true))));

    assertThat(soon(discarded)).isTrue();
  }

  @Test
  void aRequestWhoseAnswerDoesNotBeginInTimeGetsA408() {
    ScheduledThreadPoolExecutor timers = new ScheduledThreadPoolExecutor(1);
    own(timers::shutdownNow);
    RawClient client = own(RawClient.to(portOf(new WebFluxHandler(routes.router()), timers)));
    client.ask("POST", Protocol.GREETINGS, "Content-Length: 10");
    LiveNode.soon().until(() -> timers.getQueue().size() == 1);

    timers.getQueue().element().run();

    assertThat(client.read().status()).isEqualTo(408);
  }

  @Test
  void aMessageIsPassedOnWhileItsRequestIsStillOpen() {
    RawClient client = own(RawClient.to(server.address()));
    client.ask("POST", Protocol.MESSAGES + "?from=a", "Transfer-Encoding: chunked");

    client.sendChunk("{\"type\":\"resend\"}\n");

    assertThat(PeerJson.write(soon(mesh.message))).asString().contains("resend");
    client.send("no chunk\r\n");
    assertProxyError(client.read(), 400, "http_request_error");
  }

  @Test
  void aConnectionPastTheLimitGetsA503() {
    for (int i = 0; i < 896; i++) { // One address may have seven eighths of them.
      assertThat(own(RawClient.to(server.address())).get(FETCH).status()).isEqualTo(404);
    }

    assertProxyError(own(RawClient.to(server.address())).read(), 503, "connection_limit_reached");
  }

  /** A port that has only this way to answer. */
  private InetSocketAddress portFor(Way way) {
    RequestHandler handler =
        way == Way.WEBFLUX
            ? new WebFluxHandler(routes.router())
            : routes.shortCutBefore(request -> Mono.error(new Refusal(501, "no short cut")));
    return portOf(handler, loops.group());
  }

  private InetSocketAddress portOf(RequestHandler handler, ScheduledExecutorService timers) {
    PeerGate gate =
        new PeerGate(handler, new OwnNames("127.0.0.1"), Schedulers.fromExecutorService(timers));
    return listen(ListenerLimits.DEFAULT, gate).address();
  }

  private Result fetch(InetSocketAddress port, String target, String... fieldLines) {
    mesh.asked.clear();
    Counts before = meters.counts();
    try (RawClient client = RawClient.to(port)) {
      RawMessage answer = client.get(target, fieldLines);
      Counts after = meters.counts();
      return new Result(
          answer,
          new ArrayList<>(mesh.asked),
          after.meshBytes() - before.meshBytes(),
          after.meshMessages() - before.meshMessages());
    }
  }

  private static Delivery unsized(Flux<byte[]> chunks) {
    return found(new Body.Streamed(chunks, Body.UNKNOWN_LENGTH, () -> {}));
  }

  private static Delivery found(Body body) {
    ResponseHead head =
        new ResponseHead(200, "OK", Fields.of("ETag", "\"1\"", "Content-Type", "text/html"));
    return new Delivery.Found(Url.parse("http://a.test/"), head, 5_000_000_000L, 0, null, body);
  }

  private static final class Mesh implements PeerService {
    final List<DocumentRequest> asked = new CopyOnWriteArrayList<>();
    final CompletableFuture<Message> message = new CompletableFuture<>();
    volatile Mono<Delivery> outcome = Mono.empty();

    @Override
    public Mono<Delivery> deliver(DocumentRequest wanted, InetAddress to) {
      asked.add(wanted);
      return outcome;
    }

    @Override
    public Mono<Greeting> greeted(Greeting greeting, InetAddress from) {
      return Mono.just(greeting);
    }

    @Override
    public boolean isNeighbour(NodeId id) {
      return true;
    }

    @Override
    public void receive(NodeId from, Message received) {
      message.complete(received);
    }

    @Override
    public Mono<PieceSupply> pieceSupply(PieceRequest request, InetAddress from) {
      return Mono.empty();
    }

    @Override
    public Mono<Body> pieces(PieceRequest request, InetAddress to) {
      return Mono.empty();
    }

    @Override
    public void purge(List<PurgeNotice> notices) {}

    @Override
    public Mono<Delivery> deliverHeld(DocumentRequest wanted, long maxAgeNanos, InetAddress to) {
      return Mono.empty();
    }

    @Override
    public void listed(NodeId from, CopyListing listing) {}

    @Override
    public Mono<Void> purgeAt(NodeId station, int hopsLeft, List<PurgeNotice> notices) {
      return Mono.empty();
    }
  }
}
