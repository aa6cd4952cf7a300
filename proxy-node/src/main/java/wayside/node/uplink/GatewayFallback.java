package wayside.node.uplink;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import wayside.core.table.LruTable;
import wayside.core.time.Uptime;
import wayside.node.http.Body;
import wayside.node.http.ProxyError;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;
import wayside.node.rules.RequestDirectives;
import wayside.node.rules.Substitutes;
import wayside.node.uplink.MeshRelay.RoutedResponse;

/**
 * Borrows another gateway's uplink when this node's own brings nothing back. A node cannot tell a
 * dead uplink from a dead origin, but a second gateway that gets an answer can.
 */
final class GatewayFallback {
  private static final Logger LOG = LoggerFactory.getLogger(GatewayFallback.class);

  private static final long MEMORY_NANOS = Duration.ofSeconds(30).toNanos();
  private static final int MAX_ORIGINS = 1_024;

  /** A refused or closed connection is an answer, and would be the same elsewhere. */
  private static final Set<String> SIGNS_OF_NO_WAY =
      Set.of(
          "connection_read_timeout",
          "connection_timeout",
          "destination_ip_unroutable",
          "dns_error",
          "dns_timeout",
          "http_response_timeout");

  private final MeshRelay mesh;
  private final Uptime uptime;
  private final LruTable<String, Long> provedAtNanos = new LruTable<>(MAX_ORIGINS);

  GatewayFallback(MeshRelay mesh, Uptime uptime) {
    this.mesh = mesh;
    this.uptime = uptime;
  }

  /** Sends a request by the node's own uplink, unless a detour has lately done better. */
  Mono<RoutedResponse> send(
      RequestHead request, Body body, Caller caller, Supplier<Mono<RoutedResponse>> direct) {
    Url url = request.url();
    boolean repeatable =
        body.length() == 0 && List.of("GET", "HEAD", "CONNECT").contains(request.method());
    if (isDetoured(url) && mesh.hasOtherGateway(caller)) {
      return mesh.toGateway(request, body, caller)
          .doOnError(failure -> forget(url))
          .onErrorResume(failure -> repeatable, failure -> direct.get());
    }
    return direct
        .get()
        .flatMap(answer -> repeatable ? aroundPortal(answer, request, caller) : Mono.just(answer))
        .onErrorResume(
            failure -> repeatable && couldMend(failure, caller),
            failure ->
                mesh.toGateway(request, body, caller)
                    .doOnNext(answer -> remember(url, failure))
                    .onErrorMap(second -> failure));
  }

  /**
   * The own uplink is still asked first each time, which costs little and shows when the portal has
   * gone. A browser's forced reload gets the portal, so that somebody can log in.
   */
  private Mono<RoutedResponse> aroundPortal(
      RoutedResponse own, RequestHead request, Caller caller) {
    if (!Substitutes.isFromPortal(own.response().head())
        || !mesh.hasOtherGateway(caller)
        || (RequestDirectives.of(request).noCache() && Substitutes.asksForPage(request))) {
      return Mono.just(own);
    }
    return mesh.toGateway(request, Body.empty(), caller)
        .map(
            other -> {
              boolean blocked = isSamePortal(own.response().head(), other.response().head());
              (blocked ? other : own).response().body().discard();
              return blocked ? own : other;
            })
        .doOnCancel(own.response().body()::discard)
        .onErrorReturn(own);
  }

  /** The other gateway may be behind the same portal, and not have noticed yet. */
  private static boolean isSamePortal(ResponseHead portals, ResponseHead other) {
    if (Substitutes.isRedirect(portals) && Substitutes.isRedirect(other)) {
      return loginPageIn(portals).equals(loginPageIn(other)) || Substitutes.isFromPortal(other);
    }
    return Substitutes.isFromPortal(other)
        || Substitutes.fingerprintOf(portals).equals(Substitutes.fingerprintOf(other));
  }

  private static String loginPageIn(ResponseHead redirect) {
    return String.valueOf(redirect.fields().first("Location")).split("[?;]", 2)[0];
  }

  boolean couldMend(Throwable failure, Caller caller) {
    return failure instanceof ProxyError error
        && SIGNS_OF_NO_WAY.contains(error.type())
        && mesh.hasOtherGateway(caller);
  }

  private synchronized boolean isDetoured(Url url) {
    long now = uptime.nanos();
    provedAtNanos.dropOldestWhile(then -> now - then >= MEMORY_NANOS);
    return provedAtNanos.size() > 0 && provedAtNanos.peek(url.authority()) != null;
  }

  private synchronized void remember(Url url, Throwable failure) {
    if (provedAtNanos.size() == 0) {
      LOG.warn("Going through another gateway, because here {}", failure.getMessage());
    }
    provedAtNanos.put(url.authority(), uptime.nanos());
  }

  private synchronized void forget(Url url) {
    provedAtNanos.remove(url.authority());
  }
}
