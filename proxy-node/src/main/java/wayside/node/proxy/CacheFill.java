package wayside.node.proxy;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Piece;
import wayside.core.station.Keep;
import wayside.core.store.DocumentId;
import wayside.core.time.Uptime;
import wayside.node.http.Body;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;
import wayside.node.proxy.Served.Provenance;
import wayside.node.rules.CacheRules;
import wayside.node.rules.CacheStatus;
import wayside.node.rules.RequestDirectives;
import wayside.node.rules.Storability;
import wayside.node.rules.StoredHead;
import wayside.node.rules.Substitutes;
import wayside.node.rules.Validation;
import wayside.node.rules.Versions;
import wayside.node.station.DigestCheck;
import wayside.node.station.LiveStation;
import wayside.node.station.PeerResult.PeerCopy;
import wayside.node.store.CacheKey;
import wayside.node.store.CachedDocument;
import wayside.node.store.IncomingDocument;
import wayside.node.store.SniffedBody;
import wayside.node.store.StorableResponse;
import wayside.node.store.StorePlan;
import wayside.node.store.Tiers;
import wayside.node.uplink.MeshPath;
import wayside.node.uplink.Uplink.Exchange;

/**
 * Brings the store up to date with what an origin or a peer sent, and answers the client that asked
 * for it. A result is empty if that client wants bytes that the download will not reach soon.
 */
final class CacheFill {
  private final ProxyParts node;
  private final Tiers tiers;
  private final Function<Url, CacheRules> rules;
  private final LiveStation station;
  private final StoredResponses responses;
  private final BodyResumer resumer;
  private final DigestCheck digests;
  private final PeerResumer peerResumer;
  private final HitForPass hitForPass;
  private final Uptime uptime;

  CacheFill(
      Function<Url, CacheRules> rules,
      ProxyParts node,
      StoredResponses responses,
      BodyResumer resumer,
      DigestCheck digests) {
    this.node = node;
    this.digests = digests;
    this.tiers = node.tiers();
    this.rules = rules;
    this.station = node.station();
    this.responses = responses;
    this.resumer = resumer;
    this.peerResumer = new PeerResumer(station.finder(), node.uptime());
    this.uptime = node.uptime();
    this.hitForPass = new HitForPass(uptime);
  }

  CacheRules rulesFor(CacheMiss miss) {
    return rules.apply(miss.request().url());
  }

  /** Whether the document's latest response could not be stored. */
  boolean wasUncacheable(DocumentId id) {
    return hitForPass.contains(id);
  }

  /**
   * Takes a full response, storable or not, from the origin or from a station that the request was
   * passed to.
   *
   * @param validatedAtNanos the latest uptime at which it is known to have been the origin's
   *     version
   */
  Mono<Served> fromOrigin(CacheMiss miss, Exchange exchange, long validatedAtNanos) {
    Response response = exchange.response();
    Url url = miss.request().url();
    if (!rules.apply(url).needsSniffing(url, response.head())) {
      return fromOrigin(miss, exchange, validatedAtNanos, false);
    }
    return SniffedBody.of(response.body())
        .flatMap(
            sniffed -> {
              Response same = new Response(response.head(), sniffed.body());
              return fromOrigin(
                  miss,
                  new Exchange(same, exchange.timing(), exchange.path()),
                  validatedAtNanos,
                  sniffed.isHtml());
            });
  }

  private Mono<Served> fromOrigin(
      CacheMiss miss, Exchange exchange, long validatedAtNanos, boolean notTheFile) {
    Response response = exchange.response();
    MeshPath path = exchange.path();
    boolean fromStore = path.source() != null;
    CacheStatus status =
        fromStore ? miss.status() : miss.status().forwardStatus(response.head().status());
    RequestHead asked = miss.request().head();
    if (!notTheFile && isSubstitute(miss, response.head())) {
      String detail = Substitutes.isFromPortal(response.head()) ? "portal" : "substitute";
      return Mono.just(new Served(response, Provenance.fetched(status.detail(detail), path), null));
    }
    beforeReplacing(miss, response.head());
    Versions.Part part = Versions.partIn(response.head());
    ResponseHead whole =
        part == null || part.extent().length() != response.body().length()
            ? null
            : Versions.wholeOf(asked, response.head()).orElse(null);
    ResponseHead full = whole == null ? response.head() : whole;
    Storability verdict =
        notTheFile ? Storability.Refused.NOT_THE_FILE : judge(asked, full, exchange);
    // The origin may have kept its validator out of the stored head, as with no-cache="ETag".
    if (part != null
        && verdict instanceof Storability.Storable storable
        && Versions.identityOf(storable.stored().head(), part.length()).isEmpty()) {
      verdict = Storability.Refused.PARTIAL;
    }
    if (verdict instanceof Storability.Refused refused) {
      noteRefusal(miss, refused, response.head().status(), validatedAtNanos);
      CacheStatus told = fromStore ? status : status.detail(refused.token());
      return Mono.just(new Served(response, Provenance.fetched(told, path), null));
    }
    StoredHead head = ((Storability.Storable) verdict).stored();
    CacheKey key = miss.key().forStoring(asked, head.head(), head.vary());
    tiers.aliases().note(asked, head, key);
    hitForPass.remove(miss.key().id());
    CachedDocument held = miss.held();
    if (held != null && (replacesFreshCopy(held, full) || wouldHide(held, key, asked))) {
      tiers.outdate(held.key(), validatedAtNanos);
    }
    // Peers' copies from before now are outdated. That is not noted if a neighbour delivered the
    // response: it may have kept this very response, whose age would then count against it.
    if (path.from() == null
        && (held != null || RequestDirectives.of(miss.request().head()).refusesEveryCopy())) {
      tiers.noteChange(key, validatedAtNanos);
    }
    int hops = path.hops() + (fromStore ? 0 : station.originHops());
    StorableResponse storable = new StorableResponse(key, head, response.body(), hops);
    long now = uptime.nanos();
    CacheStatus told = fromStore && !head.isFresh(now) ? status.ttl(head.ttlSeconds(now)) : status;
    return take(miss, storable, whole == null ? null : part, path, validatedAtNanos, full, told);
  }

  Mono<Served> fromPeer(CacheMiss miss, PeerCopy copy) {
    return fromPeer(miss, copy, copy.storable().head().headAt(uptime.nanos()), miss.status());
  }

  Mono<Served> fromPeer(CacheMiss miss, PeerCopy copy, ResponseHead head, CacheStatus status) {
    beforeReplacing(miss, copy.storable().head().head());
    return take(
        miss, copy.storable(), null, copy.path(), copy.path().validatedAtNanos(), head, status);
  }

  /** Whether a response stands in the document's place, and must leave the store as it is. */
  boolean isSubstitute(CacheMiss miss, ResponseHead response) {
    CachedDocument held = miss.held();
    return Substitutes.isFromPortal(response)
        || (held != null
            && Substitutes.leavesInPlace(miss.request().head(), held.head().head(), response))
        || tiers.retractions().covers(miss.key(), response);
  }

  void beforeReplacing(CacheMiss miss, ResponseHead successor) {
    if (miss.held() != null) {
      tiers.retractions().beforeReplacing(miss.held(), successor);
    }
  }

  /** Takes a response that confirms the held copy, and gives the head for the client that asked. */
  ResponseHead confirmed(CacheMiss miss, CachedDocument held, Exchange exchange) {
    CacheRules.Freshened freshened =
        rules
            .apply(miss.request().url())
            .freshen(
                miss.request().head(), held.head(), exchange.response().head(), exchange.timing());
    long askedAtNanos = exchange.timing().requestNanos();
    if (freshened.storability() instanceof Storability.Storable storable) {
      if (storable.stored().vary().equals(held.head().vary())) {
        tiers.refresh(held, storable.stored(), miss.purpose() != CacheMiss.Purpose.RENEWAL);
      } else if (held.head().isFresh(uptime.nanos())) {
        // It varies by more than its key tells. Stale, it is confirmed for each request anyway.
        tiers.outdate(held.key(), askedAtNanos);
      }
    } else if (freshened.storability() instanceof Storability.Refused refused) {
      noteRefusal(miss, refused, held.head().head().status(), askedAtNanos);
    }
    return freshened.head();
  }

  /** For a copy out of a peer's store, the peer's exact age replaces the Age field's seconds. */
  private Storability judge(RequestHead request, ResponseHead head, Exchange exchange) {
    CacheRules own = rules.apply(request.url());
    Storability verdict = own.admit(request, head, exchange.timing());
    if (exchange.path().source() != null && verdict instanceof Storability.Storable storable) {
      long now = uptime.nanos();
      return own.restore(
          request.url(), storable.stored().head(), now - exchange.path().validatedAtNanos(), now);
    }
    return verdict;
  }

  /**
   * Asks whether to keep a storable response, makes it a download or a first run of pieces, and
   * answers the client.
   *
   * @param part what a 206 holds of the document; null if the body is all of it
   */
  private Mono<Served> take(
      CacheMiss miss,
      StorableResponse sent,
      Versions.@Nullable Part part,
      MeshPath path,
      long validatedAtNanos,
      ResponseHead headForClient,
      CacheStatus status) {
    long length = part == null ? sent.body().length() : part.length();
    boolean large = part != null || length > Piece.LARGEST_WHOLE_BYTES;
    DocumentVersion version = large ? sent.key().versionOf(sent.head().head(), length) : null;
    return planFor(miss, sent, path, validatedAtNanos)
        .delayUntil(tiers::readyFor)
        .mapNotNull(
            plan -> {
              // A whole response from the origin that is not kept has no use for pieces.
              if (version != null
                  && (part != null || plan.keep() != Keep.NO || path.from() != null)) {
                StorableResponse run = part == null ? digests.checked(sent, true) : sent;
                return new PieceFill(run, version, part == null ? null : part.extent(), path)
                    .take(node, responses, miss, plan, headForClient, status);
              }
              StorableResponse whole =
                  peerResumer.resumable(
                      resumable(sent, miss.request(), path), miss.request(), path);
              IncomingDocument incoming =
                  tiers.receive(digests.checked(whole, path.source() != null), plan);
              if (miss.sendsRange() && path.from() == null) {
                incoming.serveEveryRange();
              }
              CacheStatus told = incoming.isSureToStay() ? status.stored() : status;
              Provenance provenance = Provenance.fetched(told, path);
              Served served =
                  responses.from(incoming.document(), headForClient, miss.request(), provenance);
              miss.onStored().run();
              incoming.start();
              return served;
            });
  }

  /**
   * Lets the body go on from the origin if a peer fails, or by another gateway if this node's
   * uplink does. If it is the origin that breaks off, asking it again would not help.
   */
  private StorableResponse resumable(StorableResponse sent, ProxyRequest request, MeshPath path) {
    Predicate<Throwable> mayResume =
        failure -> path.hops() > 0 || resumer.couldUseOtherGateway(failure, request);
    BodyResumer.Span span = new BodyResumer.Span(sent.head().head(), sent.body().length(), 0);
    Body body = resumer.resumable(sent.body(), request, span, mayResume);
    return new StorableResponse(sent.key(), sent.head(), body, sent.hops());
  }

  /** A renewed copy keeps the standing and the history of the one that it replaces. */
  private Mono<StorePlan> planFor(
      CacheMiss miss, StorableResponse storable, MeshPath path, long validatedAtNanos) {
    if (miss.purpose() == CacheMiss.Purpose.RENEWAL) {
      CachedDocument held = miss.held();
      Keep standing = held != null && held.secondary() ? Keep.SECONDARY : Keep.PRIMARY;
      List<Long> history = tiers.accessAgesNanos(storable.key().id());
      return Mono.just(new StorePlan(standing, true, validatedAtNanos, history));
    }
    return miss.keptBy(station, storable, path)
        .map(keep -> new StorePlan(keep, miss.background(), validatedAtNanos, null));
  }

  /**
   * Whether the response shows that a held copy which is still fresh has changed. Such a copy must
   * go at once, or it would be served until the new one is stored, which may never happen.
   */
  private boolean replacesFreshCopy(CachedDocument held, ResponseHead response) {
    return held.head().isFresh(uptime.nanos())
        && response.status() < 500
        && !Validation.confirms(response, held.head(), held.content().length());
  }

  /** A server's error says nothing of the document, so the held copy stays for when it is over. */
  private void noteRefusal(CacheMiss miss, Storability.Refused refused, int status, long atNanos) {
    if (refused.isPersonal()) {
      hitForPass.add(miss.key().id());
    } else if (!refused.isAboutRequest() && status < 500) {
      hitForPass.add(miss.key().id());
      if (miss.held() != null) {
        tiers.outdate(miss.key(), atNanos);
      }
    }
  }

  /** Whether later lookups would keep finding the held variant instead of its successor. */
  private static boolean wouldHide(CachedDocument held, CacheKey successor, RequestHead request) {
    List<CacheKey> keys = successor.variants(request, held.head().vary());
    return keys.indexOf(held.key()) < keys.indexOf(successor);
  }
}
