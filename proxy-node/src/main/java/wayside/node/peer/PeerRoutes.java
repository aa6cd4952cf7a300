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
import wayside.core.message.Bounds;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.miss.DocumentRequest;
import wayside.core.piece.PieceMap;
import wayside.core.store.DocumentId;
import wayside.node.http.Body;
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
        .POST(Protocol.PIECE_MAPS, this::pieceMap)
        .POST(Protocol.PIECES, this::pieces)
        .POST(Protocol.MESSAGES, this::messages)
        .POST(Protocol.GREETINGS, this::greeting)
        .POST(Protocol.COPIES, this::copies)
        .POST(Protocol.PURGES, this::purges)
        .POST(Protocol.PURGES + "/{station}", this::purgesAt)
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
      return reply(
          wanted,
          request.fields().all("Accept"),
          service.deliver(wanted, request.client().getAddress()));
    };
  }

  private Mono<ServerResponse> document(ServerRequest request) {
    DocumentRequest wanted =
        documentRequest(
            request.pathVariable("id"),
            request.queryParam(Protocol.TRAIL).orElse(null),
            request.queryParam(Protocol.TO).orElse(null),
            request.queryParam(Protocol.URGENT).orElse("").equals("true"));
    InetAddress sender = senderOf(request);
    Mono<Delivery> found =
        request.queryParam(Protocol.MAX_AGE).isPresent()
            ? service.deliverHeld(
                wanted, number(request, Protocol.MAX_AGE, Bounds.MAX_MAGNITUDE), sender)
            : service.deliver(wanted, sender);
    return reply(wanted, request.headers().header("Accept"), found).flatMap(WebFluxHandler::stream);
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

  private Mono<Reply> reply(
      DocumentRequest wanted, List<String> acceptedTypes, Mono<Delivery> found) {
    if (!wanted.trail().isEmpty()) {
      meters.sentFetch(); // The reply to a neighbour is one mesh message, even if it declines.
    }
    boolean framed = acceptedTypes.contains(Protocol.FRAMED);
    return found
        .map(delivery -> new Reply(DocumentResponses.of(delivery, framed), meters::sentDocument))
        .switchIfEmpty(Mono.error(() -> new Refusal(404, "no fresh copy is here")));
  }

  private Mono<ServerResponse> pieceMap(ServerRequest request) {
    return pieceRequestOf(request)
        .flatMap(wanted -> service.pieceSupply(wanted, senderOf(request)))
        .defaultIfEmpty(new PieceSupply(PieceMap.EMPTY, 0))
        .map(PeerJson::write)
        .doOnNext(json -> meters.sentMessage(json.length))
        .flatMap(ServerResponse.ok().contentType(MediaType.APPLICATION_JSON)::bodyValue);
  }

  private Mono<ServerResponse> pieces(ServerRequest request) {
    return pieceRequestOf(request)
        .doOnNext(wanted -> meters.sentFetch())
        .flatMap(wanted -> service.pieces(wanted, senderOf(request)))
        .defaultIfEmpty(Body.empty())
        .flatMap(
            body ->
                WebFluxHandler.stream(
                    new Reply(DocumentResponses.ofPieces(body), meters::sentDocument)));
  }

  private static Mono<PieceRequest> pieceRequestOf(ServerRequest request) {
    return JsonBuffer.whole(bodyOf(request)).map(json -> PeerJson.read(json, PieceRequest.class));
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
    boolean local = senderOf(request).isLoopbackAddress();
    return JsonBuffer.eachLine(
            bodyOf(request), line -> receive(from, new String(line, UTF_8), local))
        .then(ServerResponse.noContent().build());
  }

  private void receive(NodeId from, String line, boolean local) {
    Message message = line.isBlank() ? null : PeerJson.readLine(line, local);
    if (message != null) {
      service.receive(from, message);
    }
  }

  private Mono<ServerResponse> copies(ServerRequest request) {
    NodeId from = neighbourOf(request);
    return JsonBuffer.whole(bodyOf(request))
        .doOnNext(json -> service.listed(from, PeerJson.read(json, CopyListing.class)))
        .then(ServerResponse.noContent().build());
  }

  private Mono<ServerResponse> purges(ServerRequest request) {
    return noticesIn(request).doOnNext(service::purge).then(ServerResponse.noContent().build());
  }

  private Mono<ServerResponse> purgesAt(ServerRequest request) {
    NodeId station = new NodeId(request.pathVariable("station"));
    int hopsLeft = (int) number(request, Protocol.HOPS_LEFT, Bounds.MAX_HOPS);
    return noticesIn(request)
        .flatMap(notices -> service.purgeAt(station, hopsLeft, notices))
        .then(ServerResponse.noContent().build());
  }

  private Mono<List<PurgeNotice>> noticesIn(ServerRequest request) {
    neighbourOf(request);
    return JsonBuffer.whole(bodyOf(request))
        .map(json -> Arrays.stream(PeerJson.read(json, PurgeNotice[].class)))
        .map(notices -> notices.filter(Objects::nonNull).toList());
  }

  private static long number(ServerRequest request, String name, long max) {
    String text = request.queryParam(name).orElse("");
    long value = text.matches("[0-9]{1,19}") ? Long.parseUnsignedLong(text) : -1;
    if (value < 0 || value > max) {
      throw new IllegalArgumentException(name + " must be from 0 to " + max);
    }
    return value;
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
