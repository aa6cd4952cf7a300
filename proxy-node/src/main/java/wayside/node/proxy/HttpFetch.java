package wayside.node.proxy;

import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.message.NodeId;
import wayside.core.miss.DocumentRequest;
import wayside.core.miss.Fetch;
import wayside.core.station.Routes.Route;
import wayside.node.http.ProxyError;
import wayside.node.peer.RelayHeader;
import wayside.node.rules.Hints;
import wayside.node.rules.RequestDirectives;
import wayside.node.rules.Reuse;
import wayside.node.rules.StoredHead;
import wayside.node.rules.Vary;
import wayside.node.station.PeerFetches.Waiter;
import wayside.node.station.PeerResult;
import wayside.node.station.PeerResult.PeerCopy;
import wayside.node.store.CacheKey;
import wayside.node.store.CachedDocument;
import wayside.node.uplink.Caller;
import wayside.node.uplink.LocalOnly;
import wayside.node.uplink.LowPriority;

/**
 * A live node's fetch for an HTTP request. {@link Fetch} decides, partly on the station thread;
 * each step that it calls for is taken on the request's event loop.
 *
 * <p>The lock is released once the response can be looked up, as a download or a stored head, and
 * the requests that waited then look it up again. They are told only of a failure that they would
 * meet too.
 */
final class HttpFetch extends Fetch<ProxyError> {
  private final Cache cache;
  private final OriginFetcher origin;
  private final PeerValidator validator;
  private final CacheFill fill;
  private final ProxyParts node;
  private final CacheMiss miss;

  /** Whether a response that was fetched for somebody else could do for this request. */
  private final boolean shareable;

  private final CompletableFuture<@Nullable Served> response = new CompletableFuture<>();

  /** What peers are asked for. One of them may tell that the request must name a variant. */
  private volatile CacheKey wanted;

  /** The other keys under which a peer may hold a variant for this request. */
  private final Deque<CacheKey> alternatives = new ConcurrentLinkedDeque<>();

  HttpFetch(
      CacheMiss miss,
      Cache cache,
      OriginFetcher origin,
      PeerValidator validator,
      CacheFill fill,
      ProxyParts node) {
    super(node.station().missPath(), documentRequestOf(miss));
    this.cache = cache;
    this.origin = origin;
    this.validator = validator;
    this.fill = fill;
    this.node = node;
    this.miss = miss.whenStored(() -> release(null));
    this.wanted = miss.key();
    CachedDocument held = miss.held();
    this.shareable =
        !miss.request().isHead()
            && !RequestDirectives.of(miss.request().head()).refusesEveryCopy()
            && !fill.wasUncacheable(miss.key().id())
            && (held == null || held.head().lifetimeNanos() > 0);
    Vary vary = wanted.isVariant() && held == null ? node.tiers().varyOf(wanted.resource()) : null;
    if (vary != null) {
      noteAlternatives(vary);
    }
  }

  /** A station that a request was passed to leaves them to the requester. */
  private void noteAlternatives(Vary vary) {
    if (shareable && miss.request().caller().trail().isEmpty()) {
      wanted.variants(miss.request().head(), vary).stream()
          .filter(key -> !key.equals(wanted))
          .forEach(alternatives::push);
    }
  }

  private static DocumentRequest documentRequestOf(CacheMiss miss) {
    Caller caller = miss.request().caller();
    RelayHeader relayHeader = caller.relayHeader();
    NodeId boundFor = relayHeader == null ? null : relayHeader.to();
    boolean urgent = Hints.isUrgent(miss.request().head());
    return new DocumentRequest(miss.key().id(), caller.trail(), boundFor, true, urgent);
  }

  /** Empty if the request wants bytes that the download will not reach soon. */
  Mono<Served> response() {
    return Mono.fromFuture(response, true);
  }

  boolean hasEnded() {
    return response.isDone();
  }

  @Override
  protected boolean mayCollapse() {
    return miss.mayWait() && shareable;
  }

  @Override
  protected boolean mayUsePeers() {
    LowPriority ahead = miss.request().caller().lowPriority();
    return shareable
        && miss.purpose() != CacheMiss.Purpose.RENEWAL
        && (ahead == null || ahead.searches())
        && node.station().sharing().allows(miss.key().url());
  }

  @Override
  protected long revalidatableBytes() {
    CachedDocument held = miss.held();
    return held != null && held.head().hasValidator() ? held.content().length() : 0;
  }

  /** Another fetch may have ended while the disk was being read. */
  @Override
  protected boolean recheckStore() {
    Served served = cache.lookUpWithoutDisk(miss);
    if (served != null) {
      succeed(served);
    }
    return served != null;
  }

  /**
   * Runs at once, on the lock holder's thread. A download that is not kept can be joined only at
   * its start, which it might be past by the time this request's own loop got to it.
   */
  @Override
  protected void afterWait(@Nullable ProxyError failure) {
    answerWith(() -> failure == null ? cache.lookUpAgain(miss) : Mono.error(failure));
  }

  @Override
  protected void askStation(Route route, DocumentRequest onward, Attempt attempt) {
    miss.request().loop().execute(() -> send(route, onward, attempt));
  }

  @Override
  protected void giveUp() {
    CacheKey next = alternatives.poll();
    if (next != null) {
      wanted = next;
      search(next.id());
    } else {
      miss.request().loop().execute(() -> answerWith(this::fromOrigin));
    }
  }

  private void send(Route route, DocumentRequest onward, Attempt attempt) {
    if (onward.mustBeAnswered()) {
      // That station may have to ask the origin, so it gets the whole HTTP request.
      Mono<Served> passed =
          Mono.defer(() -> origin.through(route.station(), miss, Mono.defer(this::fromOrigin)));
      answerWith(() -> validator.fetch(miss, route, passed));
    } else {
      node.station().peers().tryStation(onward, attempt, Waiter.CLIENT, this::isWanted, this::take);
    }
  }

  private Mono<Served> fromOrigin() {
    return validator.fetch(miss, null, Mono.defer(() -> origin.fetch(miss)));
  }

  private boolean isWanted(PeerResult result) {
    if (!(result instanceof PeerCopy copy)) {
      return !wanted.isVariant();
    }
    StoredHead head = copy.storable().head();
    CacheKey key = copy.storable().key();
    return key.resource().equals(wanted.resource())
        && key.answers(miss.request().head(), head)
        && LocalOnly.admits(head.head(), miss.request().caller().address())
        && !fill.isSubstitute(miss, head.head())
        && isFreshEnough(head);
  }

  /** A peer's copy must satisfy the request's directives, and be younger than the copy held. */
  private boolean isFreshEnough(StoredHead offered) {
    long now = node.uptime().nanos();
    CachedDocument held = miss.held();
    return Reuse.of(miss.request().head(), offered, now) == Reuse.Serve.FRESH
        && (held == null || offered.ageNanos(now) < held.head().ageNanos(now));
  }

  private void take(PeerResult result) {
    if (result instanceof PeerResult.Varies varies) {
      List<CacheKey> keys = wanted.variants(miss.request().head(), varies.vary());
      wanted = keys.get(keys.size() - 1);
      if (wanted.isVariant()) {
        noteAlternatives(varies.vary());
        search(wanted.id());
      } else {
        giveUp();
      }
    } else {
      answerWith(() -> fill.fromPeer(miss, (PeerCopy) result));
    }
  }

  private void answerWith(Supplier<Mono<Served>> step) {
    Mono.defer(step).singleOptional().subscribe(served -> succeed(served.orElse(null)), this::fail);
  }

  private void succeed(@Nullable Served served) {
    release(null);
    response.complete(served);
  }

  private void fail(Throwable failure) {
    release(failure instanceof ProxyError error && error.status() >= 500 ? error : null);
    response.completeExceptionally(failure);
  }
}
