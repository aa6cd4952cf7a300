package wayside.node.station;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.core.message.Bounds;
import wayside.core.miss.DocumentRequest;
import wayside.core.miss.Fetch;
import wayside.core.piece.Piece;
import wayside.core.station.Keep;
import wayside.core.station.Passing;
import wayside.core.store.DocumentId;
import wayside.node.http.Body;
import wayside.node.http.Url;
import wayside.node.membership.LiveRoutes;
import wayside.node.membership.Membership;
import wayside.node.membership.Neighbour;
import wayside.node.metrics.Meters;
import wayside.node.peer.Delivery;
import wayside.node.peer.PeerClient;
import wayside.node.rules.CacheRules;
import wayside.node.rules.Storability;
import wayside.node.rules.StoredHead;
import wayside.node.rules.Vary;
import wayside.node.store.CacheKey;
import wayside.node.store.IncomingDocument;
import wayside.node.store.Sharing;
import wayside.node.store.SniffedBody;
import wayside.node.store.StorableResponse;
import wayside.node.store.StorePlan;
import wayside.node.store.Tiers;
import wayside.node.thread.StationThread;
import wayside.node.uplink.MeshPath;

/** Asks neighbours for documents, and checks what they send by this node's own caching rules. */
public final class PeerFetches {
  /** Who waits for a document. */
  public enum Waiter {
    /** A request that must be answered here, so a peer's failure must not reach its client. */
    CLIENT,
    /** Another station, for a client of its own or not. */
    STATION,
    NOBODY
  }

  /**
   * Half of what {@link PeerClient} may have under way, so that an outage leaves room for greetings
   * and fresh copies.
   */
  private static final int MAX_HELD_REQUESTS = 512;

  private final Semaphore heldRequests = new Semaphore(MAX_HELD_REQUESTS);
  private final Runnable countUnasked;
  private final PeerClient client;
  private final Membership membership;
  private final LiveRoutes topology;
  private final Tiers tiers;
  private final Sharing sharing;
  private final Function<Url, CacheRules> rules;
  private final DigestCheck digests;
  private final StationThread thread;
  private final Meters meters;

  public PeerFetches(
      PeerClient client,
      Membership membership,
      LiveRoutes topology,
      Tiers tiers,
      Sharing sharing,
      Function<Url, CacheRules> rules,
      DigestCheck digests,
      StationThread thread,
      Meters meters) {
    this.client = client;
    this.membership = membership;
    this.topology = topology;
    this.tiers = tiers;
    this.sharing = sharing;
    this.rules = rules;
    this.digests = digests;
    this.thread = thread;
    this.meters = meters;
    this.countUnasked = meters.shedCounter("stale");
  }

  /**
   * Makes one of a fetch's attempts.
   *
   * @param use gets the result if it is wanted and the fetch still waits, and must read its body
   */
  public void tryStation(
      DocumentRequest request,
      Fetch.Attempt attempt,
      Waiter waiter,
      Predicate<PeerResult> wanted,
      Consumer<PeerResult> use) {
    Mono.defer(() -> fetch(request, waiter))
        .singleOptional()
        .subscribe(
            result -> {
              if (result.filter(wanted).isPresent() && attempt.accept()) {
                use.accept(result.get());
              } else {
                result.ifPresent(PeerResult::discard);
                thread.execute(attempt::fail);
              }
            });
  }

  /** Empty if the station is out of reach, declines, fails, or sends what this node may not use. */
  private Mono<PeerResult> fetch(DocumentRequest request, Waiter waiter) {
    return fetch(request, waiter, null);
  }

  /** Asks one station for its own copy, fresh or stale, if that is no older than this. */
  Mono<PeerResult> fetchHeld(DocumentRequest request, Waiter waiter, long maxAgeNanos) {
    return Mono.defer(
        () -> {
          if (!heldRequests.tryAcquire()) {
            countUnasked.run();
            return Mono.empty();
          }
          return fetch(request, waiter, maxAgeNanos).doFinally(signal -> heldRequests.release());
        });
  }

  /** With no maximum age, only a fresh copy will do. */
  private Mono<PeerResult> fetch(
      DocumentRequest request, Waiter waiter, @Nullable Long maxAgeNanos) {
    Neighbour neighbour = topology.towards(Objects.requireNonNull(request.boundFor()));
    if (neighbour == null || neighbour.isStalled()) {
      return Mono.empty();
    }
    Runnable onEnd = waiter == Waiter.NOBODY ? () -> {} : neighbour.beginClientTransfer();
    long askedAtNanos = thread.nanos();
    boolean mustBeFresh = maxAgeNanos == null;
    Mono<Delivery> reply =
        maxAgeNanos == null
            ? client.fetch(neighbour.url(), request, onEnd)
            : client.fetchHeld(neighbour.url(), request, maxAgeNanos, onEnd);
    return reply
        .transform(neighbour::watching)
        // Stale copies are asked of many stations at once, and only one body is ever read.
        .flatMap(
            delivery ->
                waiter == Waiter.CLIENT && mustBeFresh ? buffered(delivery) : Mono.just(delivery))
        .flatMap(this::unlessPage)
        .mapNotNull(delivery -> judge(delivery, neighbour, request.id(), askedAtNanos, mustBeFresh))
        .map(result -> waiter == Waiter.CLIENT ? result : checked(result))
        .switchIfEmpty(mustBeFresh ? Mono.fromRunnable(meters::peerDeclined) : Mono.empty())
        .doOnError(failure -> noteFailure(neighbour))
        .onErrorComplete();
  }

  /** A neighbour's fresh copy, for no client. */
  public Mono<PeerResult.PeerCopy> copyOf(DocumentRequest request) {
    return fetch(request, Waiter.NOBODY).ofType(PeerResult.PeerCopy.class);
  }

  /** Copies an offered document into the store. The result comes when that is over, either way. */
  Mono<Void> copyAhead(DocumentRequest request, List<Long> accessAgesNanos) {
    DocumentId id = request.id();
    if (tiers.arriving(id) != null) {
      return Mono.empty();
    }
    return copyOf(request)
        .flatMap(
            copy -> {
              if (!sharing.allowsUnasked(copy.storable().key())) {
                copy.discard();
                return Mono.empty();
              }
              if (tiers.arriving(id) != null || tiers.shareable(id) != null) {
                copy.discard(); // A client's own fetch has brought it meanwhile.
                return Mono.empty();
              }
              List<Long> accesses = accessAgesNanos.stream().sorted().toList();
              IncomingDocument incoming =
                  tiers.receive(
                      copy.storable(),
                      new StorePlan(Keep.PRIMARY, true, copy.path().validatedAtNanos(), accesses));
              Mono<Long> stored =
                  incoming.storedBytes().doOnNext(n -> meters.copiedAhead(id, n)).cache();
              stored.subscribe();
              incoming.start();
              return stored;
            })
        .then();
  }

  private static Mono<Delivery> buffered(Delivery delivery) {
    return delivery instanceof Delivery.Found found
        ? SmallBodies.buffer(found.head(), found.body()).map(found::with)
        : Mono.just(delivery);
  }

  /** A peer of an older release, or with no recipe, may have taken a portal's page for the file. */
  private Mono<Delivery> unlessPage(Delivery delivery) {
    if (!(delivery instanceof Delivery.Found found)
        || found.body().length() > Piece.LARGEST_WHOLE_BYTES
        || !rules.apply(found.url()).needsSniffing(found.url(), found.head())) {
      return Mono.just(delivery);
    }
    return SniffedBody.of(found.body())
        .mapNotNull(
            sniffed -> {
              if (sniffed.isHtml()) {
                sniffed.body().discard();
                return null;
              }
              return found.with(sniffed.body());
            });
  }

  private @Nullable PeerResult judge(
      Delivery delivery,
      Neighbour neighbour,
      DocumentId id,
      long askedAtNanos,
      boolean mustBeFresh) {
    if (delivery instanceof Delivery.Varies varies) {
      Vary vary = Vary.ofNames(varies.fields());
      return vary.matchesNothing() ? null : new PeerResult.Varies(vary);
    }
    Delivery.Found found = (Delivery.Found) delivery;
    // The time in transit counts as age, as it does for an origin's response.
    long validatedAtNanos = askedAtNanos - found.ageNanos();
    long now = thread.nanos();
    CacheKey key = CacheKey.of(found.url()).withId(id);
    long ageNanos =
        found.ageNanos() < Bounds.MAX_MAGNITUDE ? now - validatedAtNanos : StoredHead.UNKNOWN_AGE;
    Storability verdict =
        rules.apply(found.url()).restore(found.url(), found.head(), ageNanos, now);
    if (verdict instanceof Storability.Storable judged
        && (!mustBeFresh || judged.stored().isFresh(now))
        && isUsable(key, judged.stored(), validatedAtNanos)) {
      Body watched = watched(found.body(), neighbour);
      StorableResponse storable =
          new StorableResponse(key, judged.stored(), watched, found.hops() + 1);
      Passing.Source source =
          Objects.requireNonNullElse(found.source(), new Passing.Source(neighbour.id(), 0));
      return new PeerResult.PeerCopy(
          storable, new MeshPath(storable.hops(), neighbour.id(), source, validatedAtNanos));
    }
    found.body().discard();
    return null;
  }

  /** A client's body is checked later, once any part that the origin had to send is in it. */
  private PeerResult checked(PeerResult result) {
    return result instanceof PeerResult.PeerCopy copy
        ? new PeerResult.PeerCopy(digests.checked(copy.storable(), true), copy.path())
        : result;
  }

  private Body watched(Body body, Neighbour sender) {
    if (body instanceof Body.Held) {
      return body;
    }
    Flux<byte[]> chunks =
        body.chunks()
            .doOnError(failure -> noteFailure(sender))
            .onErrorMap(failure -> new IOException(sender.id() + " failed", failure));
    return new Body.Streamed(chunks, body.length(), body::discard);
  }

  private boolean isUsable(CacheKey key, StoredHead head, long validatedAtNanos) {
    return sharing.allows(key.url())
        && key.isVariant() != head.vary().equals(Vary.NONE)
        && !tiers.isOutdated(key, validatedAtNanos);
  }

  private void noteFailure(Neighbour neighbour) {
    meters.peerFailed();
    neighbour.noteFailure();
    membership.doubt(neighbour);
  }
}
