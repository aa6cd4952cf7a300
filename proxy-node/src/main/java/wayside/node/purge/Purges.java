package wayside.node.purge;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import wayside.core.message.NodeId;
import wayside.core.table.LruTable;
import wayside.node.http.Url;
import wayside.node.membership.LiveRoutes;
import wayside.node.membership.Membership;
import wayside.node.membership.Neighbour;
import wayside.node.membership.PeerState;
import wayside.node.peer.PeerClient;
import wayside.node.peer.PurgeNotice;
import wayside.node.peer.Refusal;
import wayside.node.store.CacheKey;
import wayside.node.store.Purge;
import wayside.node.store.Sharing;
import wayside.node.store.Tiers;
import wayside.node.thread.CoalescingQueue;
import wayside.node.thread.StationThread;
import wayside.node.thread.Work;

/**
 * Carries purges out, and on to every neighbour. They are remembered for a day, and repeated to a
 * neighbour until it confirms them, so one that was away catches up when it returns.
 */
public final class Purges {
  static final long MEMORY_NANOS = Duration.ofDays(1).toNanos();
  static final int MAX_RESOURCES = 4_096;
  static final int MAX_PREFIXES = 256;

  private static final Logger LOG = LoggerFactory.getLogger(Purges.class);
  private static final int BATCH = 32;
  private static final int MAX_SEEN = 8 * MAX_RESOURCES;

  /** A returning neighbour refuses purges until it has read the answer to its own greeting. */
  private static final Duration RETRY_PAUSE = Duration.ofMillis(100);

  private static final int RETRIES = 10;

  /** How long an operator waits to hear that the neighbours have a purge. */
  private static final Duration CONFIRMATION = Duration.ofSeconds(3);

  /**
   * What came of a purge.
   *
   * @param documents how many this node gave up
   * @param peersPending the peers that are down or slow, and will be told again
   * @param unconfirmed the known nodes of the whole mesh that may still serve what was purged
   */
  public record Outcome(
      long documents, long peersConfirmed, long peersPending, List<String> unconfirmed) {
    /** Purges reach a peer in order, so one that has confirmed the later has done both. */
    public Outcome then(Outcome later) {
      return new Outcome(
          documents + later.documents, later.peersConfirmed, later.peersPending, later.unconfirmed);
    }
  }

  private record Remembered(long id, long serial, Purge purge, long orderedAtNanos) {}

  private record Waiter(long serial, CompletableFuture<List<NodeId>> confirmations) {}

  /** What one neighbour has been told. */
  private static final class Progress {
    /** The serial number of the last purge that it has confirmed. */
    long confirmed;

    boolean underWay;
  }

  private final Tiers tiers;
  private final Sharing sharing;
  private final StationThread thread;
  private final Membership membership;
  private final PeerClient client;
  private final PurgeLog log;
  private final KnownStations stations;

  /** Two tables, so that a flood of changed URLs cannot push out the purge of a whole site. */
  private final LruTable<Long, Remembered> resources = new LruTable<>(MAX_RESOURCES);

  private final LruTable<Long, Remembered> prefixes = new LruTable<>(MAX_PREFIXES);

  /**
   * Outlasts the tables. If a purge that they had dropped were news again, it would push out the
   * next, and neighbours would pass all of them round without end.
   */
  private final LruTable<Long, Boolean> seen = new LruTable<>(MAX_SEEN);

  private final List<Waiter> waiters = new ArrayList<>();
  private final Map<Neighbour, Progress> progress = new WeakHashMap<>();

  /** On their way to the station thread. Only URLs that were held here can be among them. */
  private final CoalescingQueue<Purge, PurgeNotice> invalidations;

  private long lastSerial;

  public Purges(
      Tiers tiers,
      Sharing sharing,
      StationThread thread,
      Membership membership,
      LiveRoutes topology,
      PeerClient client,
      PurgeLog log) {
    this.tiers = tiers;
    this.sharing = sharing;
    this.thread = thread;
    this.membership = membership;
    this.client = client;
    this.log = log;
    this.stations = new KnownStations(thread, membership, topology, client);
    this.invalidations = new CoalescingQueue<>(thread, this::remember);
    membership.onHeartbeat(this::catchUp);
    for (PurgeNotice done : log.read()) {
      tiers.notePurge(purgeOf(done), done.ageNanos());
      thread.execute(() -> remember(done));
    }
  }

  /**
   * Purges here and in the whole mesh, whether or not anyone subscribes.
   *
   * @throws IllegalArgumentException if a prefix is too long to be passed on
   */
  public Mono<Outcome> order(Purge purge) {
    PurgeNotice notice = newNotice(purge);
    Mono<Long> documents = carryOut(notice);
    CompletableFuture<List<NodeId>> confirmations = new CompletableFuture<>();
    thread.execute(
        () -> {
          remember(notice);
          await(new Waiter(lastSerial, confirmations));
        });
    Mono<List<PeerState>> peers = membership.states().defaultIfEmpty(List.of());
    return Mono.zip(
            documents, Mono.fromFuture(confirmations, true), stations.confirmDistant(notice), peers)
        .flatMap(all -> outcomeOf(all.getT1(), all.getT2(), all.getT3(), all.getT4()));
  }

  /** Takes another node's purges on towards a station, and completes once that one has them. */
  public Mono<Void> takeTo(NodeId station, int hopsLeft, List<PurgeNotice> notices) {
    return stations.takeTo(station, hopsLeft, notices);
  }

  private Mono<Outcome> outcomeOf(
      long documents, List<NodeId> neighbours, List<NodeId> distant, List<PeerState> peers) {
    long pending = Math.max(0, peers.size() - neighbours.size());
    return stations
        .namesExcept(Stream.concat(neighbours.stream(), distant.stream()).toList(), peers)
        .map(unconfirmed -> new Outcome(documents, neighbours.size(), pending, unconfirmed));
  }

  /** A client changed a URL. The mesh hears of it if there was a copy here to spread from. */
  public void invalidate(Url url) {
    Purge purge = Purge.of(url);
    if (sharing.allows(url) && tiers.mayHold(CacheKey.of(url).resource())) {
      PurgeNotice notice = newNotice(purge);
      carryOut(notice);
      invalidations.put(purge, notice);
    } else {
      tiers.purge(purge, 0).onErrorComplete().subscribe(); // A response may be on its way.
    }
  }

  /** Takes a captive portal's answer out of every store of the mesh. */
  public void retract(Purge.Retraction retraction) {
    PurgeNotice notice = newNotice(retraction);
    carryOut(notice);
    invalidations.put(retraction, notice);
  }

  /** Says whether there was room to take them on. */
  public boolean receive(List<PurgeNotice> notices) {
    return thread.offer(
        Work.PURGE, () -> notices.stream().filter(this::remember).forEach(this::carryOut));
  }

  /** Only a finished purge is logged, so one that a crash cuts short is news again afterwards. */
  private Mono<Long> carryOut(PurgeNotice notice) {
    Purge purge = purgeOf(notice);
    long orderedAtNanos = thread.nanos() - notice.ageNanos();
    Mono<Long> removal = Mono.defer(() -> tiers.purge(purge, notice.ageNanos()));
    if (purge instanceof Purge.Prefix) {
      tiers.notePurge(purge, notice.ageNanos());
      removal = removal.subscribeOn(Schedulers.boundedElastic());
    }
    Mono<Long> logged =
        removal
            .delayUntil(
                count -> log.add(noticeOf(notice.id(), purge, thread.nanos() - orderedAtNanos)))
            .cache();
    logged.subscribe(
        null, failure -> LOG.warn("A purge did not reach the disk: {}", failure.getMessage()));
    return logged;
  }

  /** Says whether it is news. */
  private boolean remember(PurgeNotice notice) {
    LruTable<Long, Remembered> table = notice.prefix() == null ? resources : prefixes;
    boolean known = table.peek(notice.id()) != null || seen.peek(notice.id()) != null;
    seen.put(notice.id(), true);
    if (known || notice.ageNanos() > MEMORY_NANOS) {
      return false;
    }
    long orderedAtNanos = thread.nanos() - notice.ageNanos();
    table.put(
        notice.id(), new Remembered(notice.id(), ++lastSerial, purgeOf(notice), orderedAtNanos));
    membership.all().forEach(this::catchUp);
    return true;
  }

  private void await(Waiter waiter) {
    waiters.add(waiter);
    releaseWaiters();
    thread.after(CONFIRMATION.toNanos(), () -> release(waiter));
  }

  private void releaseWaiters() {
    for (Waiter waiter : List.copyOf(waiters)) {
      if (membership.all().stream()
          .noneMatch(it -> progressOf(it).underWay && progressOf(it).confirmed < waiter.serial())) {
        release(waiter);
      }
    }
  }

  private void release(Waiter waiter) {
    waiters.remove(waiter);
    waiter.confirmations().complete(confirmationsOf(waiter));
  }

  private List<NodeId> confirmationsOf(Waiter waiter) {
    return membership.all().stream()
        .filter(it -> progressOf(it).confirmed >= waiter.serial())
        .map(Neighbour::id)
        .toList();
  }

  private void catchUp(Neighbour neighbour) {
    catchUp(neighbour, RETRIES);
  }

  private void catchUp(Neighbour neighbour, int retries) {
    if (progressOf(neighbour).underWay || progressOf(neighbour).confirmed == lastSerial) {
      return;
    }
    List<Remembered> batch = after(progressOf(neighbour).confirmed);
    if (batch.isEmpty()) {
      progressOf(neighbour).confirmed = lastSerial;
      return;
    }
    long now = thread.nanos();
    List<PurgeNotice> notices =
        batch.stream().map(it -> noticeOf(it.id(), it.purge(), now - it.orderedAtNanos())).toList();
    progressOf(neighbour).underWay = true;
    client
        .purge(neighbour.url(), notices)
        .subscribe(
            null,
            failure -> thread.execute(() -> unconfirmed(neighbour, isEarly(failure) ? retries : 0)),
            () -> thread.execute(() -> confirmed(neighbour, batch.get(batch.size() - 1).serial())));
  }

  private void confirmed(Neighbour neighbour, long serial) {
    progressOf(neighbour).underWay = false;
    progressOf(neighbour).confirmed = serial;
    catchUp(neighbour); // First, so that a waiter for the next batch sees it under way.
    releaseWaiters();
  }

  /** Once the retries are used up, the next heartbeat tries again. */
  private void unconfirmed(Neighbour neighbour, int retries) {
    progressOf(neighbour).underWay = false;
    releaseWaiters();
    if (retries > 0) {
      thread.after(RETRY_PAUSE.toNanos(), () -> catchUp(neighbour, retries - 1));
    }
  }

  private Progress progressOf(Neighbour neighbour) {
    return progress.computeIfAbsent(neighbour, unused -> new Progress());
  }

  private static boolean isEarly(Throwable failure) {
    return failure instanceof Refusal refusal && refusal.status() == 409;
  }

  private List<Remembered> after(long serial) {
    long now = thread.nanos();
    List<Remembered> later = new ArrayList<>();
    for (LruTable<Long, Remembered> table : List.of(resources, prefixes)) {
      table.dropOldestWhile(it -> now - it.orderedAtNanos() > MEMORY_NANOS);
      for (Remembered remembered : table.values()) {
        if (remembered.serial() > serial) {
          later.add(remembered);
        }
      }
    }
    return later.stream()
        .sorted(Comparator.comparingLong(Remembered::serial))
        .limit(BATCH)
        .toList();
  }

  private static PurgeNotice newNotice(Purge purge) {
    return noticeOf(ThreadLocalRandom.current().nextLong(), purge, 0);
  }

  private static PurgeNotice noticeOf(long id, Purge purge, long ageNanos) {
    if (purge instanceof Purge.Retraction one) {
      return new PurgeNotice(
          id,
          one.resource(),
          null,
          ageNanos,
          new PurgeNotice.Only(one.document(), one.fingerprint()));
    }
    return purge instanceof Purge.Resource one
        ? new PurgeNotice(id, one.resource(), null, ageNanos, null)
        : new PurgeNotice(id, null, ((Purge.Prefix) purge).text(), ageNanos, null);
  }

  private static Purge purgeOf(PurgeNotice notice) {
    PurgeNotice.Only only = notice.only();
    if (notice.resource() != null && only != null) {
      return new Purge.Retraction(notice.resource(), only.document(), only.fingerprint());
    }
    return notice.resource() != null
        ? new Purge.Resource(notice.resource())
        : new Purge.Prefix(Objects.requireNonNull(notice.prefix()));
  }
}
