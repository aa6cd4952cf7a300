package wayside.node.proxy;

import java.net.InetAddress;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.message.ClientId;
import wayside.core.store.DocumentId;
import wayside.node.ahead.Answer;
import wayside.node.ahead.ResponseWatcher;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;
import wayside.node.listener.ClientRequest;
import wayside.node.listener.Reply;
import wayside.node.listener.RequestHandler;
import wayside.node.peer.RelayHeader;
import wayside.node.proxy.Served.Provenance;
import wayside.node.rules.CacheStatus;
import wayside.node.rules.ForwardReason;
import wayside.node.rules.HopByHopFields;
import wayside.node.rules.MaxForwards;
import wayside.node.rules.Reuse;
import wayside.node.rules.Via;
import wayside.node.store.CacheKey;
import wayside.node.store.CachedDocument;
import wayside.node.uplink.Caller;
import wayside.node.uplink.LocalOnly;

/** Where every client request begins and ends. A hit in memory never leaves the caller's thread. */
public final class Proxy implements RequestHandler {
  private final String name;
  private final ProxyParts node;
  private final Via via;
  private final RequestTargets targets;
  private final Predicate<Url> immutable;
  private final Cache cache;
  private final Forwarder forwarder;
  private final Tunnels tunnels;
  private volatile @Nullable ResponseWatcher watcher;

  public Proxy(ProxySettings settings, ProxyParts node) {
    this.name = settings.name();
    this.node = node;
    // The random part keeps two nodes of one name from taking each other's requests for a loop.
    this.via =
        new Via("%s-%04x".formatted(node.station().id(), new SplittableRandom().nextInt(1 << 16)));
    this.targets = new RequestTargets(settings.origin());
    this.immutable = settings.immutable();
    this.tunnels = new Tunnels(node.uplink(), settings.tunnelPorts());
    BodyResumer resumer = new BodyResumer(node.uplink());
    StoredResponses responses = new StoredResponses(node, settings.rules(), resumer);
    CacheFill fill = new CacheFill(settings.rules(), node, responses, resumer);
    this.forwarder = new Forwarder(node.uplink(), node.purges(), fill, node.uptime());
    this.cache = new Cache(settings, node, responses, fill, forwarder);
    node.station().renewWith(this::renew);
  }

  @Override
  public Mono<Reply> handle(ClientRequest sent) {
    ReplyBuilder reply = null;
    try {
      ClientId client = Clients.idOf(sent);
      RelayHeader relayHeader = node.relayVerifier().relayHeaderOf(sent);
      reply = new ReplyBuilder(node, via, targets, sent, relayHeader == null ? client : null);
      // A relayed request may rightly cross a station twice. The length of its trail bounds it.
      if (relayHeader == null) {
        if (via.isLoop(sent.fields())) {
          throw new ProxyError(502, "proxy_loop_detected", "the request came back to this proxy");
        }
        node.station().clientSeen(client);
      }
      return route(sent, Clients.callerOf(sent, relayHeader), reply);
    } catch (ProxyError error) {
      sent.body().discard();
      return Mono.just(
          reply == null
              ? ReplyBuilder.refusal(node, sent, error, name)
              : reply.ofFailure(error, name));
    }
  }

  private Mono<Reply> route(ClientRequest sent, Caller caller, ReplyBuilder reply) {
    if (sent.method().equals("CONNECT")) {
      Fields hops = sent.fields().without(field -> !field.equalsIgnoreCase("Via"));
      return later(reply, () -> tunnels.connect(sent.target(), via.appendTo(hops), caller));
    }
    boolean aboutThisServer = sent.method().equals("OPTIONS") && sent.target().equals("*");
    RequestHead head = aboutThisServer ? null : MaxForwards.spendHop(forOrigin(sent)).orElse(null);
    if (head == null) {
      return Mono.just(reply.of(asLastHop(sent)));
    }
    Executor loop = node.station().callersLoop();
    if (Tunnels.asksForWebSocket(sent)) {
      ProxyRequest upgrade =
          new ProxyRequest(head.withFields(Tunnels.withUpgrade(head.fields())), caller, loop);
      return later(reply, () -> forwarder.forward(upgrade, sent.body(), ForwardReason.BYPASS));
    }
    ProxyRequest request = new ProxyRequest(head, caller, loop);
    Optional<ForwardReason> bypass = Reuse.bypass(head);
    // A body on a GET could change the response, and is no part of the cache key.
    if (bypass.isPresent() || sent.body().length() != 0 || caller.isInTransit()) {
      ForwardReason reason = bypass.orElse(ForwardReason.BYPASS);
      return later(reply, () -> forwarder.forward(request, sent.body(), reason));
    }
    CacheKey key = node.tiers().keyOf(head);
    Served hit = cache.lookUpInMemory(request, key);
    if (hit != null) {
      return Mono.just(reply.of(watched(hit, request, reply)));
    }
    ResponseWatcher current = watcher;
    if (current != null) {
      current.missed(reply.client(), head, key);
    }
    return later(
        reply, () -> cache.serve(request, key).map(served -> watched(served, request, reply)));
  }

  /** Has the responses to clients looked through for what they will ask for next. */
  public void watchWith(ResponseWatcher newWatcher) {
    watcher = newWatcher;
  }

  /** Answers a GET of the node's own, which counts as no client's. */
  public Mono<Answer> load(RequestHead asked, Caller caller) {
    RequestHead head =
        asked.withFields(via.appendTo(asked.fields().with("Host", asked.url().authority())));
    ProxyRequest request = new ProxyRequest(head, caller, node.station().callersLoop());
    return Detached.run(cache.serve(request, node.tiers().keyOf(head)), Served::discard)
        .map(Served::toAnswer);
  }

  private Served watched(Served served, ProxyRequest request, ReplyBuilder reply) {
    ResponseWatcher current = watcher;
    return current == null ? served : served.watchedBy(current, request, reply.client());
  }

  private RequestHead forOrigin(ClientRequest request) {
    Url url = targets.urlOf(request);
    Fields fields =
        HopByHopFields.remove(request.fields())
            .without(Clients.NAME_FIELD)
            .without(RelayHeader.FIELD);
    fields = RequestTargets.harmless(request.method(), fields).with("Host", url.authority());
    // Apt reloads even the indexes that are named by their checksum.
    if ("max-age=0".equals(fields.joined("Cache-Control")) && immutable.test(url)) {
      fields = fields.without("Cache-Control");
    }
    return new RequestHead(request.method(), url, via.appendTo(fields, request.version()));
  }

  /** TRACE is not echoed, because it would hand a script the client's cookies. */
  private static Served asLastHop(ClientRequest request) {
    if (request.method().equals("TRACE")) {
      throw new ProxyError(501, "proxy_internal_response", "this proxy does not answer TRACE");
    }
    request.body().discard();
    Fields allow = Fields.of("Allow", "GET, HEAD, POST, PUT, PATCH, DELETE, CONNECT, OPTIONS");
    return new Served(
        new Response(new ResponseHead(200, "OK", allow), Body.empty()),
        Provenance.local(CacheStatus.unanswered().detail("last-hop")),
        null);
  }

  /** For a response that takes waiting. It goes on even if the client leaves. */
  private Mono<Reply> later(ReplyBuilder reply, Supplier<Mono<Served>> served) {
    ClientRequest sent = reply.request();
    Runnable done = sent.account().beginWaiting(sent.target().length() + sent.fields().wireBytes());
    Mono<Reply> work =
        Mono.defer(served)
            .doFinally(signal -> done.run())
            .map(reply::of)
            .onErrorResume(failure -> Mono.just(reply.ofFailure(failure, name)));
    return Detached.run(
        work,
        unwanted -> {
          unwanted.response().body().discard();
          unwanted.onEnd().accept(0);
        });
  }

  /** A variant is not renewed, since the request fields that chose it are not stored. */
  private void renew(DocumentId id) {
    node.tiers()
        .stored(id, false)
        .filter(held -> !held.key().isVariant())
        .subscribe(held -> cache.renew(renewalOf(held), held));
  }

  private ProxyRequest renewalOf(CachedDocument held) {
    Url url = held.key().url();
    Fields fields = via.appendTo(Fields.of("Host", url.authority()));
    boolean local = LocalOnly.isMarked(held.head().head().fields());
    Caller caller = Caller.unattended(local ? InetAddress.getLoopbackAddress() : Caller.ELSEWHERE);
    return new ProxyRequest(
        new RequestHead("GET", url, fields), caller, node.station().callersLoop());
  }
}
