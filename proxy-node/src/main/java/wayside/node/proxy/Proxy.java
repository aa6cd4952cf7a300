package wayside.node.proxy;

import java.net.InetAddress;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.Executor;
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
import wayside.node.recipe.Recipes;
import wayside.node.recipe.UrlRule;
import wayside.node.rules.CacheStatus;
import wayside.node.rules.ForwardReason;
import wayside.node.rules.HopByHopFields;
import wayside.node.rules.MaxForwards;
import wayside.node.rules.Reloads;
import wayside.node.rules.Reuse;
import wayside.node.rules.Via;
import wayside.node.station.DigestCheck;
import wayside.node.store.CacheKey;
import wayside.node.store.CachedDocument;
import wayside.node.uplink.Caller;
import wayside.node.uplink.LocalOnly;
import wayside.node.wire.Link;

/** Where every client request begins and ends. A hit in memory never leaves the caller's thread. */
public final class Proxy implements RequestHandler {
  private final String name;
  private final ProxyParts node;
  private final Via via;
  private final RequestTargets targets;
  private final Recipes recipes;
  private final Cache cache;
  private final PrivateCopies privateCopies;
  private final VerifiedResponses verified;
  private final Forwarder forwarder;
  private final Tunnels tunnels;
  private volatile @Nullable ResponseWatcher watcher;

  public Proxy(ProxySettings settings, ProxyParts node) {
    this.name = settings.name();
    this.node = node;
    // The random part keeps two nodes of one name from taking each other's requests for a loop.
    this.via =
        new Via("%s-%04x".formatted(node.station().id(), new SplittableRandom().nextInt(1 << 16)));
    this.targets = new RequestTargets(settings.origin(), settings.mapped());
    this.recipes = settings.recipes();
    this.tunnels = new Tunnels(node.uplink(), settings.tunnelPorts());
    BodyResumer resumer = new BodyResumer(node.uplink());
    StoredResponses responses = new StoredResponses(node, settings.rules(), resumer);
    DigestCheck digests = new DigestCheck(recipes, node.meters(), node.purges());
    CacheFill fill = new CacheFill(settings.rules(), node, responses, resumer, digests);
    this.forwarder = new Forwarder(node.uplink(), node.purges(), fill, node.uptime(), recipes);
    this.cache = new Cache(settings, node, responses, fill, forwarder);
    this.verified = new VerifiedResponses(digests, responses, node);
    this.privateCopies = new PrivateCopies(node, cache, forwarder, verified);
    node.station().renewWith(this::renew);
    node.uplink().portal().protect(new PortalCopies(node.tiers(), node.purges()));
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

  /** Answers and counts a request that a handler in front of this one will not pass on. */
  Mono<Reply> refuse(ClientRequest sent, ProxyError error) {
    sent.body().discard();
    return Mono.just(ReplyBuilder.refusal(node, sent, error, name));
  }

  private Mono<Reply> route(ClientRequest sent, Caller caller, ReplyBuilder reply) {
    if (sent.method().equals("CONNECT")) {
      Fields hops = sent.fields().without(field -> !field.equalsIgnoreCase("Via"));
      return later(reply, 0, () -> tunnels.connect(sent.target(), via.appendTo(hops), caller));
    }
    boolean aboutThisServer = sent.method().equals("OPTIONS") && sent.target().equals("*");
    RequestHead head = aboutThisServer ? null : MaxForwards.spendHop(forOrigin(sent)).orElse(null);
    if (head == null) {
      return Mono.just(reply.of(asLastHop(sent)));
    }
    if (caller.relayHeader() != null && !node.station().sharing().allows(head.url())) {
      throw new ProxyError(
          403,
          "http_request_denied",
          "only a neighbour with the mesh's key may relay an https request");
    }
    Executor loop = node.station().callersLoop();
    if (Tunnels.asksForWebSocket(sent)) {
      ProxyRequest upgrade =
          new ProxyRequest(head.withFields(Tunnels.withUpgrade(head.fields())), caller, loop);
      return later(
          reply,
          tlsBytes(head),
          () -> forwarder.forward(upgrade, sent.body(), ForwardReason.BYPASS));
    }
    ProxyRequest request = new ProxyRequest(head, caller, loop);
    Optional<ForwardReason> bypass = Reuse.bypass(head);
    // A body on a GET could change the response, and is no part of the cache key.
    if (bypass.isPresent() || sent.body().length() != 0 || caller.isInTransit()) {
      ForwardReason reason = bypass.orElse(ForwardReason.BYPASS);
      return later(reply, tlsBytes(head), () -> forwarder.forward(request, sent.body(), reason));
    }
    return fromCache(request, reply);
  }

  private Mono<Reply> fromCache(ProxyRequest sent, ReplyBuilder reply) {
    UrlRule rule = recipes.ruleFor(sent.url());
    Access access = Access.of(sent, recipes, rule);
    ProxyRequest request = access.shared();
    CacheKey key = node.tiers().keyOf(request.head());
    Served hit = cache.lookUpInMemory(request, key);
    if (hit != null) {
      if (access instanceof Access.Open) {
        return Mono.just(reply.of(watched(verified.of(hit, request, rule), request, reply)));
      }
      if (hit.response().head().status() < 300) {
        return Mono.just(reply.of(verified.of(hit, request, rule)));
      }
      hit.discard(); // What an anonymous client was refused, this one may be given.
    }
    // What may be private is not watched, so no neighbour hears what its client wants next.
    ResponseWatcher current = watcher;
    if (current != null) {
      current.missed(access instanceof Access.Open ? reply.client() : null, request.head(), key);
    }
    return later(
        reply,
        tlsBytes(request.head()),
        () ->
            access instanceof Access.Guarded guarded
                ? privateCopies.serve(guarded, rule)
                : cache
                    .serve(request, key)
                    .map(served -> watched(verified.of(served, request, rule), request, reply)));
  }

  /** Has the responses to clients looked through for what they will ask for next. */
  public void watchWith(ResponseWatcher newWatcher) {
    watcher = newWatcher;
  }

  /** Answers a GET of the node's own, which counts as no client's. */
  public Mono<Answer> load(RequestHead asked, Caller caller) {
    RequestHead head =
        asked.withFields(via.appendTo(asked.fields().with("Host", asked.url().authority())));
    ProxyRequest sent = new ProxyRequest(head, caller, node.station().callersLoop());
    ProxyRequest request = Access.of(sent, recipes, recipes.ruleFor(sent.url())).shared();
    return Detached.run(cache.serve(request, node.tiers().keyOf(request.head())), Served::discard)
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
    if (request.method().equals("GET") || request.method().equals("HEAD")) {
      fields = Reloads.eased(fields, recipes.ruleFor(url));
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

  /** Charged ahead, or a burst would all be admitted before its first connection was open. */
  private static int tlsBytes(RequestHead head) {
    return head.url().scheme().equals("https") ? Link.TLS_FETCH_BYTES : 0;
  }

  /** For a response that takes waiting. It goes on even if the client leaves. */
  private Mono<Reply> later(ReplyBuilder reply, int tlsBytes, Supplier<Mono<Served>> served) {
    ClientRequest sent = reply.request();
    int headBytes = sent.target().length() + sent.fields().wireBytes();
    Runnable done = sent.account().beginWaiting(headBytes + tlsBytes);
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

  /** A variant or a private copy is not renewed, since the fields that it needs are not stored. */
  private void renew(DocumentId id) {
    node.tiers()
        .stored(id, false)
        .filter(held -> !held.key().isVariant() && !held.key().url().isPrivate())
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
