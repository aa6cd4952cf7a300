package wayside.node.station;

import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.core.message.Bounds;
import wayside.core.message.NodeId;
import wayside.core.miss.DocumentRequest;
import wayside.core.miss.Fetch;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;
import wayside.core.station.Keep;
import wayside.core.station.Passing;
import wayside.core.station.Routes.Route;
import wayside.core.store.DocumentId;
import wayside.core.time.Uptime;
import wayside.node.http.Body;
import wayside.node.http.ProxyError;
import wayside.node.peer.Delivery;
import wayside.node.piece.Pieces;
import wayside.node.rules.StoredHead;
import wayside.node.rules.Vary;
import wayside.node.station.PeerResult.PeerCopy;
import wayside.node.store.CacheKey;
import wayside.node.store.CachedDocument;
import wayside.node.store.Content;
import wayside.node.store.IncomingDocument;
import wayside.node.store.StorableResponse;
import wayside.node.store.StorePlan;
import wayside.node.store.Tiers;
import wayside.node.store.VariantAliases;
import wayside.node.uplink.LocalOnly;

/** Answers peers' requests for documents. None of them ever causes a request to an origin. */
public final class DocumentServer {
  private final LiveStation station;
  private final Tiers tiers;
  private final Pieces pieces;

  private final Uptime uptime;

  public DocumentServer(LiveStation station, Tiers tiers, Pieces pieces, Uptime uptime) {
    this.pieces = pieces;

    this.station = station;
    this.tiers = tiers;
    this.uptime = uptime;
  }

  /** Serves from the store, or else relays what the scheme finds further on. */
  public Mono<Delivery> deliver(DocumentRequest request, InetAddress to) {
    return held(request.id())
        .filter(document -> document.head().isFresh(uptime.nanos()))
        .filter(document -> LocalOnly.admits(document.head().head(), to))
        .filter(this::isAllThere)
        .mapNotNull(this::fromStore)
        .switchIfEmpty(Mono.defer(() -> onMiss(request, to)));
  }

  /**
   * Serves this station's copy, fresh or stale, or relays that of the station that the request is
   * bound for. No scheme takes part, and no station on the way keeps the copy.
   */
  public Mono<Delivery> deliverHeld(DocumentRequest request, long maxAgeNanos, InetAddress to) {
    NodeId holder = request.boundFor();
    if (holder != null && !holder.equals(station.id())) {
      return relayHeld(request, maxAgeNanos, to);
    }
    if (!station.role().cooperates()) {
      return Mono.empty();
    }
    Vary vary = varyOf(request.id());
    return held(request.id())
        .filter(document -> ageOf(document.head()) <= maxAgeNanos)
        // A page that may be one user's is shown only once the origin has judged the reader.
        .filter(document -> !document.head().isPersonal() && isAllThere(document))
        .filter(document -> LocalOnly.admits(document.head().head(), to))
        .mapNotNull(this::fromStore)
        .switchIfEmpty(Mono.justOrEmpty(vary).map(it -> new Delivery.Varies(it.names())));
  }

  private Mono<Delivery> relayHeld(DocumentRequest request, long maxAgeNanos, InetAddress to) {
    List<NodeId> trail = request.trail();
    if (trail.isEmpty() || trail.size() >= Bounds.MAX_HOPS || trail.contains(station.id())) {
      return Mono.empty();
    }
    List<NodeId> longer = Stream.concat(trail.stream(), Stream.of(station.id())).toList();
    DocumentRequest onward =
        new DocumentRequest(request.id(), longer, request.boundFor(), false, false);
    return station
        .peers()
        .fetchHeld(onward, PeerFetches.Waiter.STATION, maxAgeNanos)
        .filter(result -> mayPassOn(result, to))
        .doOnDiscard(PeerResult.class, PeerResult::discard)
        .map(
            result ->
                result instanceof PeerCopy copy
                    ? passedOn(copy, copy.storable().body())
                    : new Delivery.Varies(((PeerResult.Varies) result).vary().names()));
  }

  private Mono<CachedDocument> held(DocumentId id) {
    VariantAliases.Target target = tiers.aliases().targetOf(id);
    return target == null
        ? heldAs(id)
        : heldAs(id)
            .switchIfEmpty(
                Mono.defer(() -> heldAs(target.id())).filter(copy -> target.admits(copy.head())));
  }

  private Mono<CachedDocument> heldAs(DocumentId id) {
    CachedDocument arriving = tiers.arrivingForPeer(id);
    return (arriving != null ? Mono.just(arriving) : tiers.stored(id, false))
        .filter(document -> station.sharing().allows(document.key().url()));
  }

  private @Nullable Vary varyOf(DocumentId resource) {
    Vary vary = tiers.varyOf(resource);
    return vary != null && station.sharing().allows(resource) ? vary : null;
  }

  private Mono<Delivery> onMiss(DocumentRequest request, InetAddress to) {
    Vary vary = varyOf(request.id());
    if (vary != null) {
      return Mono.just(new Delivery.Varies(vary.names()));
    }
    if (request.trail().isEmpty()) {
      return Mono.empty(); // Only stations, which name themselves in the trail, may start a search.
    }
    OnwardFetch fetch = new OnwardFetch(request, to);
    fetch.start();
    return Mono.fromFuture(fetch.result)
        .flatMap(
            fetched ->
                fetched instanceof PeerCopy copy
                    ? relay(copy, request.trail())
                    : Mono.just(new Delivery.Varies(((PeerResult.Varies) fetched).vary().names())));
  }

  private Mono<Delivery> relay(PeerCopy copy, List<NodeId> trail) {
    StorableResponse storable = copy.storable();
    return station
        .keeps(storable, copy.path(), trail)
        .map(
            keep ->
                keep == Keep.NO || !station.sharing().allowsUnasked(storable.key())
                    ? storable.body()
                    : kept(copy, keep))
        .map(body -> passedOn(copy, body))
        .doOnCancel(copy::discard);
  }

  private Delivery passedOn(PeerCopy copy, Body body) {
    StorableResponse storable = copy.storable();
    return found(storable.key(), storable.head(), storable.hops(), copy.path().source(), body);
  }

  private static boolean mayPassOn(PeerResult found, InetAddress to) {
    return !(found instanceof PeerCopy copy) || LocalOnly.admits(copy.storable().head().head(), to);
  }

  /** The greatest age that a message can carry stands for an unknown one. */
  private long ageOf(StoredHead head) {
    return Math.min(head.ageNanos(uptime.nanos()), Bounds.MAX_MAGNITUDE);
  }

  private Body kept(PeerCopy copy, Keep keep) {
    StorePlan plan = new StorePlan(keep, false, copy.path().validatedAtNanos(), null);
    IncomingDocument incoming = tiers.receive(copy.storable(), plan);
    Body body = Objects.requireNonNull(incoming.document().content().openWhole());
    incoming.start();
    return body;
  }

  /** A station that wants what there is of an unfinished document asks for its pieces. */
  private boolean isAllThere(CachedDocument document) {
    DocumentVersion version = document.piecedVersion();
    return version == null || pieces.isProvidedFor(version);
  }

  private @Nullable Delivery fromStore(CachedDocument document) {
    Body body = lazily(document);
    return body == null
        ? null
        : found(document.key(), document.head(), 0, document.heldBy(station.id()), body);
  }

  private Delivery found(
      CacheKey key, StoredHead head, int hops, Passing.@Nullable Source source, Body body) {
    return new Delivery.Found(key.url(), head.head(), ageOf(head), hops, source, body);
  }

  /** Opens no reader until the bytes are wanted, so a neighbour that hangs up leaves none open. */
  private @Nullable Body lazily(CachedDocument document) {
    Content content = document.content();
    if (content.isAtRest()) {
      return content.openWhole();
    }
    Flux<byte[]> chunks =
        Flux.defer(
            () -> {
              Body body =
                  document.piecedVersion() == null
                      ? content.openWhole()
                      : pieces.readFor(null, document, new Extent(0, content.length())).body();
              return body == null
                  ? Flux.error(new IOException("the download has moved on"))
                  : body.chunks();
            });
    return new Body.Streamed(chunks, content.length(), () -> {});
  }

  /** Looks further on in the mesh, for a peer that is only trying. */
  private final class OnwardFetch extends Fetch<ProxyError> {
    private final CompletableFuture<@Nullable PeerResult> result = new CompletableFuture<>();
    private final Executor loop = station.callersLoop();
    private final InetAddress peer;

    OnwardFetch(DocumentRequest request, InetAddress peer) {
      super(station.missPath(), request);
      this.peer = peer;
    }

    @Override
    protected void askStation(Route route, DocumentRequest onward, Attempt attempt) {
      loop.execute(
          () ->
              station
                  .peers()
                  .tryStation(
                      onward,
                      attempt,
                      PeerFetches.Waiter.STATION,
                      found -> mayPassOn(found, peer),
                      this::take));
    }

    @Override
    protected void giveUp() {
      loop.execute(() -> result.complete(null));
    }

    private void take(PeerResult found) {
      if (!result.complete(found)) {
        found.discard(); // The peer has hung up.
      }
    }
  }
}
