package wayside.node.peer;

import io.netty.handler.codec.http.HttpResponseStatus;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import wayside.core.message.NodeId;
import wayside.core.miss.DocumentRequest;
import wayside.node.access.OwnNames;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.listener.ClientRequest;
import wayside.node.listener.Reply;
import wayside.node.listener.RequestHandler;
import wayside.node.metrics.Meters;

/** The answering end of the peer API. */
public final class PeerRoutes implements RequestHandler {
  private static final Duration REQUEST_TIME = Duration.ofSeconds(30);
  private static final String ONE_DOCUMENT = Protocol.DOCUMENTS + "{id}";

  private final Map<String, Function<PeerRequest, Mono<Reply>>> routes =
      Map.of(
          "GET " + ONE_DOCUMENT, this::document,
          "POST " + Protocol.MESSAGES, this::messages,
          "POST " + Protocol.GREETINGS, this::greeting,
          "POST " + Protocol.PURGES, this::purges);

  private final Mono<Reply> tooLate = text(408, "the request took too long");
  private final PeerService service;
  private final Meters meters;
  private final Scheduler clock;

  /** The timers must stop with the server's threads, or a late one would write to a dead loop. */
  public PeerRoutes(PeerService service, Meters meters, ScheduledExecutorService timers) {
    this.service = service;
    this.meters = meters;
    this.clock = Schedulers.fromExecutorService(timers);
  }

  /** Each as a method and a path. */
  public Set<String> names() {
    return routes.keySet();
  }

  @Override
  public Mono<Reply> handle(ClientRequest request) {
    return Mono.defer(() -> route(new PeerRequest(request)))
        .timeout(REQUEST_TIME, tooLate, clock)
        .onErrorResume(PeerRoutes::explain);
  }

  /** Refuses any other Host, since a page sends no Origin with a GET to its own site's name. */
  RequestHandler onlyAs(OwnNames names) {
    return request -> {
      String host = request.fields().first("Host");
      return host == null || names.include(host)
          ? handle(request)
          : text(403, "reach this node by its address or a local name");
    };
  }

  private Mono<Reply> route(PeerRequest request) {
    // Browsers send this field with what a page posts, and nodes never do.
    if (request.fields().has("Origin")) {
      return text(403, "the peer API is not for web pages");
    }
    String path = request.path().startsWith(Protocol.DOCUMENTS) ? ONE_DOCUMENT : request.path();
    Function<PeerRequest, Mono<Reply>> route = routes.get(request.method() + " " + path);
    return route == null ? text(404, "the peer API has no such route") : route.apply(request);
  }

  private Mono<Reply> document(PeerRequest request) {
    DocumentRequest wanted = request.documentRequest();
    if (!wanted.trail().isEmpty()) {
      meters.sentFetch(); // Its reply, whichever that will be.
    }
    boolean framed = request.fields().all("Accept").contains(Protocol.FRAMED);
    return service
        .deliver(wanted, request.sender())
        .map(delivery -> new Reply(DocumentResponses.of(delivery, framed), meters::sentDocument))
        .switchIfEmpty(Mono.defer(() -> text(404, "no fresh copy is here")));
  }

  private Mono<Reply> greeting(PeerRequest request) {
    return request
        .json(Greeting.class)
        .flatMap(greeting -> service.greeted(greeting, request.sender()))
        .map(PeerJson::write)
        .doOnNext(json -> meters.sentGreeting(json.length))
        .flatMap(json -> reply(200, Fields.of("Content-Type", Protocol.JSON), Body.of(json)));
  }

  private Mono<Reply> messages(PeerRequest request) {
    NodeId from = neighbourOf(request);
    return request.messages(message -> service.receive(from, message)).then(noContent());
  }

  private Mono<Reply> purges(PeerRequest request) {
    neighbourOf(request);
    return request
        .json(PurgeNotice[].class)
        .doOnNext(
            notices -> service.purge(Arrays.stream(notices).filter(Objects::nonNull).toList()))
        .then(noContent());
  }

  private NodeId neighbourOf(PeerRequest request) {
    NodeId from = request.from();
    if (!service.isNeighbour(from)) {
      throw new Refusal(409, from + " must greet this node first");
    }
    return from;
  }

  private static Mono<Reply> explain(Throwable failure) {
    if (failure instanceof Refusal refusal) {
      return text(refusal.status(), refusal.getMessage());
    }
    return failure instanceof IllegalArgumentException
        ? text(400, failure.getMessage())
        : Mono.error(failure);
  }

  private static Mono<Reply> noContent() {
    return reply(204, Fields.NONE, Body.empty());
  }

  private static Mono<Reply> text(int status, @Nullable String line) {
    Fields fields =
        Fields.of("Content-Type", "text/plain; charset=utf-8", "X-Content-Type-Options", "nosniff");
    return reply(status, fields, Body.of((line + "\n").getBytes(StandardCharsets.UTF_8)));
  }

  private static Mono<Reply> reply(int status, Fields fields, Body body) {
    String reason = HttpResponseStatus.valueOf(status).reasonPhrase();
    return Mono.just(
        new Reply(new Response(new ResponseHead(status, reason, fields), body), bytes -> {}));
  }
}
