package wayside.node.peer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.core.message.NodeId;
import wayside.core.miss.DocumentRequest;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;
import wayside.node.http.Url;
import wayside.node.keys.MeshKey;
import wayside.node.metrics.Meters;
import wayside.node.upstream.Trust;
import wayside.node.upstream.UpstreamClient;
import wayside.node.upstream.UpstreamLimits;
import wayside.node.wire.EventLoops;

/** The calling end of the peer API. */
public final class PeerClient implements AutoCloseable {
  private static final int MAX_REASON_LENGTH = 200;

  private final UpstreamClient http;
  private final NodeId self;
  private final LinkDelay delay;
  private final Meters meters;

  /** No time limit is shorter than the query deadline, which says how slow a neighbour may be. */
  public PeerClient(
      EventLoops loops,
      @Nullable MeshKey key,
      NodeId self,
      LinkDelay delay,
      Duration queryDeadline,
      Meters meters) {
    this.delay = delay;
    this.http = new UpstreamClient(loops, limits(queryDeadline), Trust.inMesh(key), null);
    this.self = self;
    this.meters = meters;
  }

  /** A neighbour is one radio hop away, so once it is this slow the origin is likely quicker. */
  private static UpstreamLimits limits(Duration least) {
    return UpstreamLimits.DEFAULT
        .withRequests(1_024)
        .withConnectTimeout(atLeast(least, Duration.ofSeconds(2)))
        .withResponseTimeout(atLeast(least, Duration.ofSeconds(2)))
        .withStallTimeout(atLeast(least, Duration.ofSeconds(5)));
  }

  private static Duration atLeast(Duration least, Duration usual) {
    return least.compareTo(usual) > 0 ? least : usual;
  }

  public Mono<Greeting> greet(Url peer, Greeting greeting) {
    byte[] json = PeerJson.write(greeting);
    return post(peer.withTarget(Protocol.GREETINGS), Protocol.JSON, Body.of(json))
        .doOnNext(answer -> meters.sentGreeting(json.length))
        .map(answer -> PeerJson.read(answer, Greeting.class));
  }

  public Mono<Void> purge(Url peer, List<PurgeNotice> notices) {
    return postMessage(fromSelf(peer, Protocol.PURGES), notices);
  }

  /** Has a neighbour take purges to a station further off, and completes once that one has them. */
  public Mono<Void> purgeAt(Url peer, NodeId station, int hopsLeft, List<PurgeNotice> notices) {
    Url url = fromSelf(peer, Protocol.PURGES + "/" + station);
    return postMessage(
        url.withTarget(url.target() + "&" + Protocol.HOPS_LEFT + "=" + hopsLeft), notices);
  }

  public Mono<Void> list(Url peer, CopyListing listing) {
    return postMessage(fromSelf(peer, Protocol.COPIES), listing);
  }

  /**
   * Asks for a document, and gives it once its first bytes have come and been checked. It is empty
   * if the neighbour declines.
   *
   * @param wanted as the neighbour is to get it, with this station last in its trail
   * @param onEnd run once, when the transfer has ended or failed
   */
  public Mono<Delivery> fetch(Url peer, DocumentRequest wanted, Runnable onEnd) {
    return fetch(peer.withTarget(targetOf(wanted)), onEnd);
  }

  /** The same for a copy up to this age, fresh or stale. Older releases send only fresh ones. */
  public Mono<Delivery> fetchHeld(
      Url peer, DocumentRequest wanted, long maxAgeNanos, Runnable onEnd) {
    return fetch(
        peer.withTarget(targetOf(wanted) + "&" + Protocol.MAX_AGE + "=" + maxAgeNanos), onEnd);
  }

  private Mono<Delivery> fetch(Url url, Runnable onEnd) {
    meters.sentFetch();
    RequestHead request = new RequestHead("GET", url, Fields.of("Accept", Protocol.FRAMED));
    return delay
        .exchange(url, http.send(request, Body.empty(), interim -> {}))
        .doOnError(failure -> onEnd.run())
        .flatMap(
            response -> {
              if (response.head().status() != 200) {
                return withoutDocument(response).doFinally(signal -> onEnd.run());
              }
              if (response.body() instanceof Body.Held whole) {
                onEnd.run();
                return Mono.just(unframe(whole));
              }
              return unframe(response.body().chunks().doFinally(signal -> onEnd.run()));
            });
  }

  /** Sends a claim, and gives what the station can supply. A release without pieces refuses. */
  public Mono<PieceSupply> pieceSupply(Url peer, PieceRequest claim) {
    byte[] json = PeerJson.write(claim);
    meters.sentMessage(json.length);
    return delay
        .around(
            post(peer.withTarget(Protocol.PIECE_MAPS), Protocol.JSON, Body.of(json)), late -> {})
        .map(answer -> PeerJson.read(answer, PieceSupply.class));
  }

  /** Asks for bytes of a version. The body may end early, even before its first byte. */
  public Mono<Body> pieces(Url peer, PieceRequest wanted) {
    meters.sentFetch();
    RequestHead request =
        new RequestHead(
            "POST", peer.withTarget(Protocol.PIECES), Fields.of("Content-Type", Protocol.JSON));
    return delay
        .exchange(peer, http.send(request, Body.of(PeerJson.write(wanted)), interim -> {}))
        .flatMap(
            response -> {
              if (response.head().status() != 200) {
                return withoutDocument(response).then(Mono.empty());
              }
              Flux<byte[]> bytes =
                  FrameReader.unlabelled(Body.UNKNOWN_LENGTH)
                      .pieces(response.body().chunks())
                      .filter(chunk -> chunk.length > 0);
              return Mono.just(
                  new Body.Streamed(bytes, Body.UNKNOWN_LENGTH, response.body()::discard));
            });
  }

  @Override
  public void close() {
    http.close();
  }

  Mono<Void> tell(Url peer, Flux<byte[]> lines) {
    Body body = new Body.Streamed(delay.paced(peer, true, lines), Body.UNKNOWN_LENGTH, () -> {});
    return post(fromSelf(peer, Protocol.MESSAGES), Protocol.JSON_LINES, body).then();
  }

  private String targetOf(DocumentRequest wanted) {
    StringBuilder target =
        new StringBuilder(Protocol.DOCUMENTS + wanted.id() + "?" + Protocol.TRAIL + "=");
    wanted.trail().forEach(station -> target.append(station).append(','));
    target.setLength(target.length() - 1);
    if (wanted.boundFor() != null) {
      target.append("&" + Protocol.TO + "=").append(wanted.boundFor());
    }
    if (wanted.urgent()) {
      target.append("&" + Protocol.URGENT + "=true");
    }
    return target.toString();
  }

  private Url fromSelf(Url peer, String path) {
    return peer.withTarget(path + "?" + Protocol.FROM + "=" + self);
  }

  private Mono<Void> postMessage(Url url, Object message) {
    byte[] json = PeerJson.write(message);
    meters.sentMessage(json.length);
    return post(url, Protocol.JSON, Body.of(json)).then();
  }

  private Mono<byte[]> post(Url url, String type, Body body) {
    RequestHead request = new RequestHead("POST", url, Fields.of("Content-Type", type));
    return http.send(request, body, interim -> {})
        .flatMap(
            response -> {
              int status = response.head().status();
              return read(response.body())
                  .flatMap(
                      answer -> status / 100 == 2 ? Mono.just(answer) : refusal(status, answer));
            });
  }

  private static Mono<Delivery> withoutDocument(Response response) {
    int status = response.head().status();
    String fields = response.head().fields().joined(Protocol.VARY_FIELD);
    return read(response.body())
        .flatMap(
            answer -> {
              if (status == 300 && fields != null) {
                return Mono.just(new Delivery.Varies(List.of(fields.split(" *, *", -1))));
              }
              return status == 404 ? Mono.empty() : refusal(status, answer);
            });
  }

  private static Delivery unframe(Body.Held frames) {
    FrameReader reader = FrameReader.labelled();
    List<byte[]> pieces = new ArrayList<>();
    frames.parts().forEach(part -> pieces.addAll(reader.feed(part)));
    reader.requireEnd();
    pieces.remove(pieces.size() - 1);
    return reader.label().with(new Body.Held(pieces, reader.bodyBytes()));
  }

  private static Mono<Delivery> unframe(Flux<byte[]> chunks) {
    FrameReader reader = FrameReader.labelled();
    return reader
        .pieces(chunks)
        .<Delivery>switchOnFirst(
            (first, pieces) ->
                first.hasValue()
                    ? Mono.just(found(reader.label(), pieces))
                    : pieces.then(Mono.empty()),
            false)
        .singleOrEmpty();
  }

  private static Delivery found(DocumentHead label, Flux<byte[]> pieces) {
    AtomicBoolean claimed = new AtomicBoolean();
    Flux<byte[]> body =
        pieces.filter(piece -> piece.length > 0).doOnSubscribe(reader -> claimed.set(true));
    Runnable discard =
        () -> {
          if (!claimed.get()) {
            body.doOnSubscribe(Subscription::cancel).onErrorComplete().subscribe();
          }
        };
    return label.with(new Body.Streamed(body, label.length(), discard));
  }

  private static Mono<byte[]> read(Body body) {
    return JsonBuffer.whole(body.chunks())
        .onErrorMap(
            Refusal.class,
            large -> new IllegalArgumentException("the answer is too large for a peer's"));
  }

  private static <T> Mono<T> refusal(int status, byte[] answer) {
    String reason = new String(answer, 0, Math.min(answer.length, MAX_REASON_LENGTH), UTF_8);
    return Mono.error(new Refusal(status, "it answered " + status + ": " + reason.strip()));
  }
}
