package wayside.node.station;

import java.net.InetAddress;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.core.message.Bounds;
import wayside.core.message.NodeId;
import wayside.core.miss.DocumentRequest;
import wayside.core.station.Parameter;
import wayside.core.station.Routes.Route;
import wayside.node.http.RequestHead;
import wayside.node.membership.LiveRoutes;
import wayside.node.rules.StoredHead;
import wayside.node.station.PeerResult.PeerCopy;
import wayside.node.store.CacheKey;
import wayside.node.store.CachedDocument;
import wayside.node.store.Sharing;
import wayside.node.thread.StationThread;
import wayside.node.uplink.LocalOnly;

/**
 * Asks stations directly for their copies of a document, fresh or stale. Schemes find only fresh
 * copies, and this is for the cases in which a stale one is of use.
 */
public final class CopyFinder {
  /** As a maximum age, it admits even a copy that nobody can date. */
  public static final long ANY_AGE = Bounds.MAX_MAGNITUDE;

  private static final int MAX_STATIONS = 64;
  private static final long LIMIT_NANOS = Duration.ofSeconds(3).toNanos();

  /**
   * A copy gains age in transit, so the one that it was made from always seems a little younger.
   */
  private static final long SAME_AGE_NANOS = Duration.ofMillis(100).toNanos();

  private final LiveStation.Role role;
  private final LiveRoutes topology;
  private final PeerFetches fetches;
  private final NeighbourCopies listed;
  private final Sharing sharing;
  private final StationThread thread;

  public CopyFinder(
      LiveStation.Role role,
      LiveRoutes topology,
      PeerFetches fetches,
      NeighbourCopies listed,
      Sharing sharing,
      StationThread thread) {
    this.role = role;
    this.topology = topology;
    this.fetches = fetches;
    this.listed = listed;
    this.sharing = sharing;
    this.thread = thread;
  }

  /** Whether there is any station that this one may ask. */
  public boolean reachesAny() {
    return role.cooperates() && !topology.all().isEmpty();
  }

  /** The nearest stations, if this one may ask others. */
  public List<NodeId> stationsInReach() {
    return reachesAny()
        ? topology.all().stream().limit(MAX_STATIONS).map(Route::station).toList()
        : List.of();
  }

  /** The neighbours that have said that they hold a large document of this URL. */
  public List<NodeId> listedHolders(CacheKey key) {
    return role.cooperates() ? listed.holdersOf(key.resource()) : List.of();
  }

  /** The greatest age at which another station's copy is younger than the one held here. */
  public long ageBelow(@Nullable CachedDocument held) {
    return held == null
        ? ANY_AGE
        : Math.min(held.head().ageNanos(thread.nanos()), ANY_AGE) - SAME_AGE_NANOS;
  }

  /**
   * Asks all these stations at once, and gives the copies that come in time, youngest first. Their
   * bodies are unread, and each must be read or discarded.
   *
   * @param request which chooses the variant
   * @param reader the address of the client that is to get the copy
   */
  public Mono<List<PeerCopy>> ask(
      List<NodeId> stations, RequestHead request, InetAddress reader, long maxAgeNanos) {
    if (stations.isEmpty() || maxAgeNanos < 0 || !sharing.allows(request.url())) {
      return Mono.just(List.of());
    }
    return Flux.fromIterable(stations)
        .flatMap(station -> inTime(askOne(station, request, reader, maxAgeNanos)))
        .collectSortedList(
            Comparator.comparingLong((PeerCopy copy) -> copy.path().validatedAtNanos()).reversed())
        .doOnDiscard(PeerCopy.class, PeerCopy::discard)
        .transform(thread::backOnLoop);
  }

  /** The first of the copies that suits. All the others are discarded. */
  public static @Nullable PeerCopy choose(List<PeerCopy> copies, Predicate<PeerCopy> suits) {
    PeerCopy chosen = null;
    for (PeerCopy copy : copies) {
      if (chosen == null && suits.test(copy)) {
        chosen = copy;
      } else {
        copy.discard();
      }
    }
    return chosen;
  }

  private Mono<PeerCopy> askOne(
      NodeId station, RequestHead request, InetAddress reader, long maxAgeNanos) {
    CacheKey url = CacheKey.of(request.url());
    long askedAtNanos = thread.nanos();
    Function<CacheKey, Mono<PeerResult>> fetch =
        key ->
            fetches.fetchHeld(
                DocumentRequest.toCopy(key.id(), role.profile().id(), station),
                PeerFetches.Waiter.CLIENT,
                maxAgeNanos);
    return fetch
        .apply(url)
        .flatMapMany(
            result ->
                result instanceof PeerResult.Varies varies
                    ? Flux.fromIterable(url.variants(request, varies.vary())).concatMap(fetch, 0)
                    : Mono.just(result))
        .ofType(PeerCopy.class)
        .filter(
            copy -> {
              StoredHead head = copy.storable().head();
              // Older releases ignore the maximum age.
              return askedAtNanos - copy.path().validatedAtNanos() <= maxAgeNanos
                  && copy.storable().key().resource().equals(url.resource())
                  && copy.storable().key().answers(request, head)
                  && LocalOnly.admits(head.head(), reader);
            })
        .next()
        .doOnDiscard(PeerCopy.class, PeerCopy::discard);
  }

  /** A late request is left to end by itself, so that its neighbour is judged by how it ends. */
  private Mono<PeerCopy> inTime(Mono<PeerCopy> asking) {
    CompletableFuture<@Nullable PeerCopy> answer = new CompletableFuture<>();
    asking.subscribe(
        copy -> {
          if (!answer.complete(copy)) {
            copy.discard();
          }
        },
        failure -> answer.complete(null),
        () -> answer.complete(null));
    long limitNanos =
        Math.max(LIMIT_NANOS, thread.unscaled(role.tuning().nanos(Parameter.QUERY_DEADLINE)));
    return Mono.fromFuture(answer.completeOnTimeout(null, limitNanos, TimeUnit.NANOSECONDS));
  }
}
