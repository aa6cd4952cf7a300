package wayside.node.uplink;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.core.message.NodeId;
import wayside.core.time.Uptime;
import wayside.node.disk.WallClock;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;
import wayside.node.http.Url;
import wayside.node.metrics.Meters;
import wayside.node.recipe.Recipes;
import wayside.node.recipe.UrlRule;
import wayside.node.rules.HopByHopFields;
import wayside.node.rules.HttpDate;
import wayside.node.rules.Timing;
import wayside.node.uplink.MeshRelay.RoutedResponse;
import wayside.node.upstream.UpstreamClient;
import wayside.node.wire.Tunnel;

/**
 * Sends requests to origins, through the mesh if this node has no uplink, paces and counts what
 * comes back, and notices when nothing does.
 */
public final class Uplink {
  /** A failure that comes sooner costs the next client nothing, so it may as well try too. */
  private static final long SLOW_FAILURE_NANOS = Duration.ofSeconds(1).toNanos();

  private static final Set<String> SIGNS_OF_NO_CONTACT =
      Set.of(
          "connection_read_timeout",
          "connection_refused",
          "connection_terminated",
          "connection_timeout",
          "destination_ip_unroutable",
          "destination_unavailable",
          "dns_error",
          "dns_timeout",
          "http_response_incomplete",
          "http_response_timeout");

  /** A response without its hop-by-hop fields, and when and how it came. */
  public record Exchange(Response response, Timing timing, MeshPath path) {}

  private final UpstreamClient client;
  private final MeshRelay mesh;
  private final OriginMap originMap;
  private final Recipes recipes;
  private final @Nullable Throttle throttle;
  private final Uptime uptime;
  private final WallClock wallClock;
  private final Meters meters;
  private final Outages outages;
  private final PortalWatch portal;
  private final GatewayFallback gatewayFallback;
  private final UplinkPriorities priorities = new UplinkPriorities(System::nanoTime);
  private volatile OfflineMode mode;

  public Uplink(
      UpstreamClient client,
      MeshRelay mesh,
      OriginMap originMap,
      Recipes recipes,
      @Nullable Throttle throttle,
      OfflineMode mode,
      Uptime uptime,
      WallClock wallClock,
      Meters meters) {
    this.client = client;
    this.mesh = mesh;
    this.originMap = originMap;
    this.recipes = recipes;
    this.throttle = throttle;
    this.mode = mode;
    this.uptime = uptime;
    this.wallClock = wallClock;
    this.meters = meters;
    this.outages = new Outages(uptime);
    this.portal = new PortalWatch(uptime);
    this.gatewayFallback = new GatewayFallback(mesh, uptime);
  }

  public OfflineMode mode() {
    return mode;
  }

  public void setMode(OfflineMode newMode) {
    mode = newMode;
  }

  public PortalWatch portal() {
    return portal;
  }

  /** Begins to note when clients use the uplink, which only a node that fetches ahead needs. */
  public void trackClients() {
    priorities.enable();
  }

  /** Whether a client is waiting for bytes from this node's own uplink. */
  public boolean isAwaited() {
    return priorities.isBusy();
  }

  public boolean isDown() {
    return mode == OfflineMode.ON
        || outages.isUplinkDown()
        || portal.trouble() != null
        || (mesh.isOnlyWay() && !mesh.reachesGateway());
  }

  /** Whether a request for this URL is expected to fail, and not worth waiting for. */
  public boolean isDownFor(Url url) {
    return mode == OfflineMode.ON || outages.wouldStall(url);
  }

  /** Says that a client has given up waiting for this URL's origin. */
  public void gaveUpOn(Url url) {
    outages.failed(url, uptime.nanos(), true);
  }

  /** Whether a failure means that the origin is out of reach, rather than that it misbehaved. */
  public static boolean isLossOfContact(Throwable failure) {
    return failure instanceof ProxyError error && SIGNS_OF_NO_CONTACT.contains(error.type());
  }

  /** A client would have seen this failure for itself, so no stored copy may hide it. */
  public static boolean isBadCertificate(Throwable failure) {
    return failure instanceof ProxyError error && error.type().equals("tls_certificate_error");
  }

  /** Whether another gateway might fetch what this failure of the uplink has cut off. */
  public boolean couldUseOtherGateway(Throwable failure, Caller caller) {
    return gatewayFallback.couldMend(failure, caller);
  }

  /**
   * A fetch ahead waits its turn once, and is judged by the response at the end of its redirects.
   */
  public Mono<Exchange> send(RequestHead request, Body body, Caller caller) {
    LowPriority ahead = caller.lowPriority();
    return ahead == null
        ? sendNow(request, body, caller)
        : Mono.defer(() -> priorities.whenIdle(ahead, () -> sendNow(request, body, caller)));
  }

  /** A gateway leaves redirects to the station whose client asked, and whose recipes count. */
  private Mono<Exchange> sendNow(RequestHead request, Body body, Caller caller) {
    UrlRule rule = recipes.ruleFor(request.url());
    boolean reads = body.length() == 0 && List.of("GET", "HEAD").contains(request.method());
    return rule.followsRedirects() && reads && !caller.isInTransit()
        ? new Redirects(rule.redirectFields(), hop -> sendOnce(hop, body, caller))
            .follow(caller.restore(request))
        : sendOnce(caller.restore(request), body, caller);
  }

  private Mono<Exchange> sendOnce(RequestHead request, Body body, Caller caller) {
    return Mono.defer(
        () -> {
          if (mode == OfflineMode.ON) {
            body.discard();
            return Mono.error(offline("has no copy that it may use"));
          }
          Url url = request.url();

          RequestHead rewritten =
              new RequestHead(request.method(), originMap.upstreamOf(url), request.fields());
          LowPriority ahead = caller.lowPriority();
          if (mesh.isOnlyWay()) {
            // A gateway could not tell a fetch ahead from a client's request, and would not make it
            // yield.
            return ahead != null
                ? Mono.error(new UplinkPriorities.Dropped("this node has no uplink"))
                : exchange(url, () -> mesh.toGateway(rewritten, body, caller));
          }
          Guard guard = new Guard(caller, originMap.isChosenByOperator(url));
          Supplier<Mono<RoutedResponse>> own =
              () ->
                  client
                      .send(rewritten, body, caller.interim(), guard)
                      .flatMap(response -> portal.screen(request, rewritten.url(), response))
                      .map(response -> direct(response, guard.wentLocal.get()));
          if (ahead != null) {
            return exchange(url, own);
          }
          return exchange(
              url,
              () ->
                  gatewayFallback.send(
                      rewritten, body, caller, () -> priorities.forClient(own.get())));
        });
  }

  /** Leaves a GET to another station. Empty if this node had better ask the origin itself. */
  public Mono<Exchange> passTo(NodeId station, RequestHead request, Caller caller) {
    return mode == OfflineMode.ON || caller.lowPriority() != null
        ? Mono.empty()
        : exchange(request.url(), () -> mesh.toStation(station, caller.restore(request), caller));
  }

  /** Opens a tunnel. The fields are for a parent proxy. */
  public Mono<RoutedResponse> connect(Url server, Fields fields, Caller caller) {
    return Mono.defer(
        () -> {
          if (mode == OfflineMode.ON) {
            return Mono.error(offline("opens no tunnels"));
          }
          long sentAtNanos = uptime.nanos();
          RequestHead request = new RequestHead("CONNECT", server, fields);
          Supplier<Mono<RoutedResponse>> own =
              () ->
                  client
                      .connect(server.host(), server.port(), fields, new Guard(caller, false))
                      .map(response -> direct(response, false));
          Mono<RoutedResponse> opened =
              mesh.isOnlyWay()
                  ? mesh.toGateway(request, Body.empty(), caller)
                  : gatewayFallback.send(
                      request, Body.empty(), caller, () -> priorities.forClient(own.get()));
          return opened
              .doOnNext(tunnel -> outages.answered(server))
              .doOnError(failure -> noteFailure(server, failure, sentAtNanos));
        });
  }

  private Mono<Exchange> exchange(Url url, Supplier<Mono<RoutedResponse>> way) {
    long sentAtNanos = uptime.nanos();
    return way.get()
        .map(routed -> receive(url, routed, sentAtNanos))
        .doOnError(failure -> noteFailure(url, failure, sentAtNanos));
  }

  /** A response that came over this node's own uplink. */
  private RoutedResponse direct(Response response, boolean local) {
    Fields fields = response.head().fields();
    Fields marked = local ? LocalOnly.marked(fields) : LocalOnly.unmarked(fields);
    return new RoutedResponse(
        new Response(response.head().withFields(marked), metered(response.body())), MeshPath.NONE);
  }

  private Exchange receive(Url url, RoutedResponse routed, long sentAtNanos) {
    Response response = routed.response();
    if (routed.path().source() == null) {
      outages.answered(url);
    }
    if (routed.path().hops() == 0) {
      meters.originAnswered();
    }
    Fields received = response.head().fields();
    String date = received.first("Date");
    if (date != null && !received.has("Age")) {
      HttpDate.parse(date).ifPresent(wallClock::observe);
    }
    // An unverified clock will do to supply a missing Date, but not to correct the origin's.
    Instant now = (date == null ? wallClock.presumed() : wallClock.trusted()).orElse(null);
    Timing timing = new Timing(sentAtNanos, uptime.nanos(), now);
    Fields fields = originMap.asFrom(url, timing.dated(HopByHopFields.remove(received)));
    String protocol = received.joined("Upgrade");
    if (response.body() instanceof Tunnel && protocol != null) {
      fields = fields.plus("Upgrade", protocol);
    }
    // An origin could name the mark in Connection, to have it removed with the hop-by-hop fields.
    Fields marked = LocalOnly.isMarked(received) ? LocalOnly.marked(fields) : fields;
    return new Exchange(response.withFields(marked), timing, routed.path());
  }

  private Body metered(Body body) {
    if (body instanceof Tunnel tunnel) {
      return tunnel.readThrough(this::metered);
    }
    if (body.length() == 0 || (throttle == null && body instanceof Body.Held)) {
      meters.receivedFromOrigin(body.length());
      return body;
    }
    Flux<byte[]> chunks = throttle == null ? body.chunks() : throttle.pace(body.chunks());
    return new Body.Streamed(
        chunks.doOnNext(chunk -> meters.receivedFromOrigin(chunk.length)),
        body.length(),
        body::discard);
  }

  private void noteFailure(Url url, Throwable failure, long sentAtNanos) {
    if (isLossOfContact(failure)) {
      boolean timedOut = failure instanceof ProxyError error && error.status() == 504;
      boolean slow = uptime.nanos() - sentAtNanos >= SLOW_FAILURE_NANOS;
      outages.failed(url, sentAtNanos, timedOut || slow);
    } else if (isBadCertificate(failure)) {
      outages.answered(url);
    }
  }

  private static ProxyError offline(String consequence) {
    return new ProxyError(
        504, "destination_unavailable", "this proxy is offline, and " + consequence);
  }

  /** Applies the address rules to one request, and notes whether it needed to be local. */
  private final class Guard implements Predicate<InetSocketAddress> {
    private final Caller caller;
    private final boolean chosenByOperator;
    private final AtomicBoolean wentLocal = new AtomicBoolean();

    Guard(Caller caller, boolean chosenByOperator) {
      this.caller = caller;
      this.chosenByOperator = chosenByOperator;
    }

    @Override
    public boolean test(InetSocketAddress destination) {
      if (chosenByOperator || originMap.destinations().allowsAnyClient(destination)) {
        return true;
      }
      boolean allowed = caller.address().isLoopbackAddress();
      wentLocal.compareAndSet(false, allowed);
      return allowed;
    }
  }
}
