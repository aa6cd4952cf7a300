package wayside.node.relay;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import reactor.core.publisher.Mono;
import wayside.core.message.NodeId;
import wayside.core.time.Uptime;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;
import wayside.node.http.Url;
import wayside.node.keys.MeshKey;
import wayside.node.membership.Neighbour;
import wayside.node.metrics.Meters;
import wayside.node.peer.LinkDelay;
import wayside.node.peer.Receipt;
import wayside.node.peer.RelayFrames;
import wayside.node.peer.RelayHeader;
import wayside.node.uplink.Caller;
import wayside.node.uplink.MeshPath;
import wayside.node.uplink.MeshRelay.RoutedResponse;
import wayside.node.upstream.Trust;
import wayside.node.upstream.UpstreamClient;
import wayside.node.upstream.UpstreamLimits;
import wayside.node.wire.EventLoops;
import wayside.node.wire.Tunnel;

/** Sends a request over one link, and takes the neighbour's reply apart. */
public final class RelayClient implements AutoCloseable {
  /** The proxy error type for a mesh that lets a request down, rather than an origin. */
  static final String MESH_FAILURE = "destination_unavailable";

  /** Lets a gateway's own verdict on a silent origin arrive before this node gives up. */
  private static final Duration MARGIN = Duration.ofSeconds(15);

  private final UpstreamClient http;
  private final LinkDelay delay;
  private final Uptime uptime;
  private final Meters meters;

  /** The neighbour or the link to it failed, and not anything further on. */
  static final class BrokenLink extends RuntimeException {
    BrokenLink(Neighbour neighbour, @Nullable String cause) {
      super("the way through " + neighbour.id() + " failed: " + cause, null, false, false);
    }

    ProxyError forClient() {
      return new ProxyError(502, MESH_FAILURE, String.valueOf(getMessage()));
    }
  }

  public RelayClient(
      EventLoops loops,
      @Nullable MeshKey key,
      Duration originTimeout,
      LinkDelay delay,
      Uptime uptime,
      Meters meters) {
    UpstreamLimits limits =
        UpstreamLimits.DEFAULT
            .withResponseTimeout(originTimeout.plus(MARGIN))
            .withStallTimeout(originTimeout.plus(MARGIN));
    this.http = new UpstreamClient(loops, limits, Trust.inMesh(key), null);
    this.delay = delay;
    this.uptime = uptime;
    this.meters = meters;
  }

  /** Whether a request can be given up half way, and sent again by another way. */
  static boolean isRepeatable(RequestHead request, Body body) {
    return body.length() == 0 && List.of("GET", "HEAD", "CONNECT").contains(request.method());
  }

  /** Fails with a {@link BrokenLink}, or with the error of a station further on. */
  Mono<RoutedResponse> send(
      Neighbour next, RelayHeader relayHeader, RequestHead request, Body body, Caller caller) {
    Url port = next.relayPort();
    if (port == null) {
      body.discard();
      return Mono.error(new BrokenLink(next, "it relays nothing"));
    }
    meters.sentFetch();
    long askedAtNanos = uptime.nanos();
    RequestHead marked = request.withFields(relayHeader.addTo(request.fields()));
    Mono<Response> reply =
        delay.exchange(
            next.url(),
            RelayFrames.exchange(
                marked,
                metered(body),
                (head, framed) -> http.sendThrough(port, head, framed, caller.interim())));
    if (isRepeatable(request, body)) {
      // Only greetings can tell a frozen neighbour from one that waits for a slow origin.
      reply = reply.timeout(next.gone(), Mono.error(new BrokenLink(next, "it is down")));
    }
    return reply
        .onErrorMap(RelayClient::isAboutLink, failure -> new BrokenLink(next, failure.getMessage()))
        .map(response -> unwrap(response, next, relayHeader, askedAtNanos));
  }

  @Override
  public void close() {
    http.close();
  }

  /** The others come of this node's own limits, or of a client that broke off its upload. */
  static boolean isAboutLink(Throwable failure) {
    return failure instanceof ProxyError error
        && (error.status() == 502 || error.status() == 504 || error.type().equals(MESH_FAILURE));
  }

  private RoutedResponse unwrap(
      Response response, Neighbour next, RelayHeader relayHeader, long askedAtNanos) {
    Receipt receipt = receiptIn(response, next);
    Receipt.Failure failure = receipt.failure();
    if (failure != null) {
      response.body().discard();
      throw new ProxyError(response.head().status(), failure.type(), failure.cause());
    }
    NodeId from = relayHeader.to() == null ? null : next.id();
    // The time in transit counts as age, as it does for an origin's response.
    MeshPath path =
        new MeshPath(receipt.hops() + 1, from, receipt.source(), askedAtNanos - receipt.ageNanos());
    Body body = response.body();
    if (body instanceof Tunnel tunnel) {
      tunnel.writeThrough(this::metered);
    } else if (relayHeader.trail().size() == 1) {
      body = next.carryingForClient(body);
    }
    Fields fields = response.head().fields().without(Receipt.FIELD);
    return new RoutedResponse(new Response(response.head().withFields(fields), body), path);
  }

  /** A response without one is the neighbour's refusal to take the request at all. */
  private static Receipt receiptIn(Response response, Neighbour next) {
    int status = response.head().status();
    String fault = "it answered " + status;
    try {
      Receipt receipt = Receipt.in(response.head().fields());
      if (receipt != null && (receipt.failure() == null || isError(status))) {
        return receipt;
      }
    } catch (IllegalArgumentException e) {
      fault = e.getMessage();
    }
    response.body().discard();
    throw new BrokenLink(next, fault);
  }

  private static boolean isError(int status) {
    return status >= 400 && HttpStatus.resolve(status) != null;
  }

  private Body metered(Body body) {
    return body.length() == 0
        ? body
        : new Body.Streamed(
            body.chunks().doOnNext(chunk -> meters.sentDocument(chunk.length)),
            body.length(),
            body::discard);
  }
}
