package wayside.node.peer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.reactive.function.BodyExtractors;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.miss.DocumentRequest;
import wayside.core.store.DocumentId;
import wayside.node.listener.Reply;
import wayside.node.listener.RequestHandler;
import wayside.node.listener.WebFluxHandler;
import wayside.node.metrics.Meters;

/**
 * The answering end of the peer API, as WebFlux routes. {@link PeerGate} guards them, and turns
 * their failures into answers.
 */
public final class PeerRoutes {
  /** A document's target exactly as {@link PeerClient} writes it, with nothing to unescape. */
  private static final Pattern NEIGHBOURS_FETCH =
      Pattern.compile(
          Protocol.DOCUMENTS + "(\\w+)\\?trail=([\\w.:,-]+)(?:&to=([\\w.:-]+))?(&urgent=true)?");

  private final PeerService service;
  private final Meters meters;

  public PeerRoutes(PeerService service, Meters meters) {
    this.service = service;
    this.meters = meters;
  }

  public RouterFunction<ServerResponse> router() {
    return RouterFunctions.route()
        .GET(Protocol.DOCUMENTS + "{id}", this::document)
        .POST(Protocol.MESSAGES, this::messages)
        .POST(Protocol.GREETINGS, this::greeting)
        .POST(Protocol.PURGES, this::purges)
        .build();
  }

  /**
   * Answers a neighbour's fetch of a document as its route would, but without WebFlux, which adds
   * more than a tenth to the cost of a peer hit. Every other request goes to {@code routes}.
   */
  RequestHandler shortCutBefore(RequestHandler routes) {
    return request -> {
      Matcher fetch = NEIGHBOURS_FETCH.matcher(request.target());
      if (!request.method().equals("GET") || !fetch.matches()) {
        return routes.handle(request);
      }
      DocumentRequest wanted =
          documentRequest(fetch.group(1), fetch.group(2), fetch.group(3), fetch.group(4) != null);
      return deliver(wanted, request.fields().all("Accept"), request.client().getAddress());
    };
  }

  private Mono<ServerResponse> document(ServerRequest request) {
    DocumentRequest wanted =
        documentRequest(
            request.pathVariable("id"),
            request.queryParam(Protocol.TRAIL).orElse(null),
            request.queryParam(Protocol.TO).orElse(null),
            request.queryParam(Protocol.URGENT).orElse("").equals("true"));
    return deliver(wanted, request.headers().header("Accept"), senderOf(request))
        .flatMap(WebFluxHandler::stream);
  }

  private static DocumentRequest documentRequest(
      String id, @Nullable String trail, @Nullable String to, boolean urgent) {
    return new DocumentRequest(
        DocumentId.parse(id),
        trail == null ? List.of() : Arrays.stream(trail.split(",", -1)).map(NodeId::new).toList(),
        to == null ? null : new NodeId(to),
        /* mustBeAnswered= */ false,
        urgent);
  }

  private Mono<Reply> deliver(
      DocumentRequest wanted, List<String> acceptedTypes, InetAddress sender) {
    if (!wanted.trail().isEmpty()) {
      meters.sentFetch(); // The reply to a neighbour is one mesh message, even if it declines.
    }
    boolean framed = acceptedTypes.contains(Protocol.FRAMED);
    return service
        .deliver(wanted, sender)
        .map(delivery -> new Reply(DocumentResponses.of(delivery, framed), meters::sentDocument))
        .switchIfEmpty(Mono.error(() -> new Refusal(404, "no fresh copy is here")));
  }

  private Mono<ServerResponse> greeting(ServerRequest request) {
    return JsonBuffer.whole(bodyOf(request))
        .flatMap(json -> service.greeted(PeerJson.read(json, Greeting.class), senderOf(request)))
        .map(PeerJson::write)
        .doOnNext(json -> meters.sentGreeting(json.length))
        .flatMap(ServerResponse.ok().contentType(MediaType.APPLICATION_JSON)::bodyValue);
  }

  private Mono<ServerResponse> messages(ServerRequest request) {
    NodeId from = neighbourOf(request);
    return JsonBuffer.eachLine(bodyOf(request), line -> receive(from, new String(line, UTF_8)))
        .then(ServerResponse.noContent().build());
  }

  private void receive(NodeId from, String line) {
    Message message = line.isBlank() ? null : PeerJson.readLine(line);
    if (message != null) {
      service.receive(from, message);
    }
  }

  private Mono<ServerResponse> purges(ServerRequest request) {
    neighbourOf(request);
    return JsonBuffer.whole(bodyOf(request))
        .map(json -> Arrays.stream(PeerJson.read(json, PurgeNotice[].class)))
        .doOnNext(notices -> service.purge(notices.filter(Objects::nonNull).toList()))
        .then(ServerResponse.noContent().build());
  }

  private NodeId neighbourOf(ServerRequest request) {
    NodeId from = new NodeId(request.queryParam(Protocol.FROM).orElse(""));
    if (!service.isNeighbour(from)) {
      throw new Refusal(409, from + " must greet this node first");
    }
    return from;
  }

  private static InetAddress senderOf(ServerRequest request) {
    return request.remoteAddress().orElseThrow().getAddress();
  }

  private static Flux<byte[]> bodyOf(ServerRequest request) {
    return request.body(BodyExtractors.toDataBuffers()).map(WebFluxHandler::bytesOf);
  }
}
