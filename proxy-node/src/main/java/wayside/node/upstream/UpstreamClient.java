package wayside.node.upstream;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;
import wayside.node.wire.EventLoops;
import wayside.node.wire.Link;
import wayside.node.wire.Tunnel;

/**
 * Sends requests as they are given, with only Host and framing set, and returns responses as they
 * came. Any thread may use it. Every failure, of a request or of a body, is a {@link ProxyError}.
 */
public final class UpstreamClient implements AutoCloseable {
  /** The guard of a client that may go anywhere. */
  public static final Predicate<InetSocketAddress> ANYWHERE = address -> true;

  /** Forms such as 0x7f.1 and 0177.0.0.1, which resolvers read in different ways. */
  private static final Pattern NUMBER_LIKE = Pattern.compile("(.*\\.)?(0x[0-9a-f]*|[0-9]+)\\.?");

  private final Call.Shared shared;
  private final Resolver resolver;
  private final Trust trust;
  private final @Nullable Parent parent;
  private volatile boolean closed;

  public UpstreamClient(EventLoops loops, UpstreamLimits limits) {
    this(loops, limits, Trust.system(), null);
  }

  /** A client with its own trust, that sends everything through a parent proxy if one is given. */
  public UpstreamClient(
      EventLoops loops, UpstreamLimits limits, Trust trust, @Nullable Parent parent) {
    this(loops, limits, trust, parent, InetAddress::getAllByName);
  }

  UpstreamClient(
      EventLoops loops,
      UpstreamLimits limits,
      Trust trust,
      @Nullable Parent parent,
      Resolver.Lookup lookup) {
    this.trust = trust;
    this.parent = parent;
    this.resolver = new Resolver(lookup, limits.connectTimeout());
    this.shared =
        new Call.Shared(
            limits,
            new IdlePool(limits),
            new Dialer(loops, limits, trust, resolver),
            new Semaphore(limits.requests()));
  }

  public Mono<Response> send(RequestHead head, Body body, Consumer<ResponseHead> interim) {
    return send(head, body, interim, ANYWHERE);
  }

  /**
   * Sends a request when subscribed to. The body is read or discarded, whatever happens. The body
   * of a 101 is a {@link Tunnel}.
   *
   * @param interim given each other 1xx response, on an event loop
   * @param guard says which addresses this request may reach; if none, it fails with a 403
   */
  public Mono<Response> send(
      RequestHead head,
      Body body,
      Consumer<ResponseHead> interim,
      Predicate<InetSocketAddress> guard) {
    Route.Endpoint server = Route.Endpoint.of(head.url());
    boolean tls = trust.wantsTls(head.url());
    Parent relay = tls ? null : parent;
    Route route =
        relay == null ? new Route(server, tls, parent) : new Route(relay.endpoint(), false, null);
    RequestHead sent = relay == null ? head : head.withFields(relay.authorized(head.fields()));
    Mono<Response> answer =
        whenSubscribed(
            () -> {
              OutgoingRequest request =
                  admit(() -> OutgoingRequest.of(sent, relay != null, body, interim), body);
              return new Call(shared, request, route, firstHopGuard(guard))
                  .start(clear(server, guard));
            });
    return relay == null ? answer : answer.map(response -> relay.requireRelayed(response, server));
  }

  /**
   * Hands a request for any URL, or a CONNECT to its server, to a proxy that is trusted with the
   * plain text. Whatever that answers is the response.
   */
  public Mono<Response> sendThrough(
      Url proxy, RequestHead head, Body body, Consumer<ResponseHead> interim) {
    Route route = new Route(Route.Endpoint.of(proxy), trust.wantsTls(proxy), null);
    Supplier<OutgoingRequest> request =
        () ->
            head.method().equals("CONNECT")
                ? OutgoingRequest.connect(Route.Endpoint.of(head.url()), head.fields())
                : OutgoingRequest.of(head, true, body, interim);
    return whenSubscribed(
        () ->
            new Call(shared, admit(request, body), route, ANYWHERE)
                .start(CompletableFuture.completedFuture(route)));
  }

  /**
   * Opens a tunnel, and gives the 200 that announces it, whose body is the {@link Tunnel}.
   *
   * @param host a name or an address; an IPv6 address in brackets
   * @param fields sent to the parent proxy, if there is one: Via, for it to notice a loop
   */
  public Mono<Response> connect(
      String host, int port, Fields fields, Predicate<InetSocketAddress> guard) {
    return whenSubscribed(
        () -> {
          Route.Endpoint server = new Route.Endpoint(host, port);
          takePlace();
          CompletableFuture<Response> answer = new CompletableFuture<>();
          Route route = new Route(server, false, parent);
          var unused =
              clear(server, guard)
                  .thenCompose(cleared -> shared.dialer().dial(route, firstHopGuard(guard), fields))
                  .whenComplete((connection, failure) -> shared.places().release())
                  .thenAccept(connection -> announce(connection.link(), answer))
                  .exceptionally(
                      failure -> {
                        answer.completeExceptionally(Failures.of(failure));
                        return null;
                      });
          return answer;
        });
  }

  /** Fails what is under way and closes every connection. */
  @Override
  public void close() {
    closed = true;
    resolver.close();
    shared.dialer().close();
  }

  private void announce(Link link, CompletableFuture<Response> answer) {
    Runnable handOver =
        () -> {
          Tunnel tunnel = Tunnel.over(link, shared.limits().idle().unreadTimeout());
          if (!answer.complete(new Response(new ResponseHead(200, "OK", Fields.NONE), tunnel))) {
            tunnel.discard();
          }
        };
    if (!link.run(handOver)) {
      throw Failures.closing();
    }
  }

  private static Mono<Response> whenSubscribed(Supplier<CompletableFuture<Response>> call) {
    return Mono.fromFuture(call)
        .onErrorMap(Failures::of)
        .doOnDiscard(Response.class, late -> late.body().discard());
  }

  /** Takes a place for the request, or else gives up its body. */
  private OutgoingRequest admit(Supplier<OutgoingRequest> request, Body body) {
    try {
      OutgoingRequest ready =
          request.get().awaitingContinue(shared.limits().idle().continueTimeout());
      takePlace();
      return ready;
    } catch (IllegalArgumentException | ProxyError e) {
      body.discard();
      throw e;
    }
  }

  private void takePlace() {
    if (closed) {
      throw Failures.closing();
    }
    if (!shared.places().tryAcquire()) {
      throw new ProxyError(
          503,
          "connection_limit_reached",
          "this proxy already has " + shared.limits().requests() + " requests under way");
    }
  }

  /** The parent is the operator's choice, not the client's. */
  private Predicate<InetSocketAddress> firstHopGuard(Predicate<InetSocketAddress> guard) {
    return parent == null ? guard : ANYWHERE;
  }

  /**
   * A parent picks the address itself, so all that the name has here must be allowed. A name that
   * only the parent can resolve is left to the parent.
   */
  private CompletableFuture<?> clear(Route.Endpoint server, Predicate<InetSocketAddress> guard) {
    if (parent == null || guard.equals(ANYWHERE)) {
      return CompletableFuture.completedFuture(server);
    }
    if (NUMBER_LIKE.matcher(server.host()).matches()
        && !NetUtil.isValidIpV4Address(server.host())) {
      return CompletableFuture.failedFuture(Failures.prohibited(server));
    }
    return resolver
        .resolve(server.bareHost())
        .exceptionally(unknown -> List.of())
        .thenAccept(
            addresses -> {
              if (!addresses.stream()
                  .allMatch(address -> guard.test(new InetSocketAddress(address, server.port())))) {
                throw Failures.prohibited(server);
              }
            });
  }
}
