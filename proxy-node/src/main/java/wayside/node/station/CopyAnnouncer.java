package wayside.node.station;

import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import wayside.core.message.Fingerprints;
import wayside.core.store.DocumentId;
import wayside.core.table.LruTable;
import wayside.node.membership.Membership;
import wayside.node.membership.Neighbour;
import wayside.node.metrics.Meters;
import wayside.node.peer.CopyListing;
import wayside.node.peer.PeerClient;
import wayside.node.peer.Refusal;
import wayside.node.store.TierHoldings;
import wayside.node.thread.StationThread;

/**
 * Tells neighbours which large documents this node holds, fresh or stale, so that they can have one
 * revalidated instead of downloading it. A new neighbour gets the whole list, and then batches of
 * changes. It belongs to the station's thread.
 */
public final class CopyAnnouncer {
  /** Up to this size, a download costs little more than asking a neighbour and then the origin. */
  private static final long SMALL_BYTES = 256 * 1024;

  private static final long GATHER_NANOS = Duration.ofMillis(50).toNanos();
  private static final long BATCH_INTERVAL_NANOS = Duration.ofSeconds(1).toNanos();

  /** What one neighbour has been told. */
  private static final class Progress {
    /** Null until it has confirmed a whole list, and again after a failure. */
    int @Nullable [] confirmed;

    boolean underWay;

    /** It runs a release that takes no lists. */
    boolean declined;
  }

  private final TierHoldings holdings;
  private final StationThread thread;
  private final Membership membership;
  private final PeerClient client;
  private final Runnable countUnlisted;

  /** For each large document, the fingerprint of its URL. */
  private final LruTable<DocumentId, Integer> large = new LruTable<>(CopyListing.MAX_DOCUMENTS);

  private final Map<Neighbour, Progress> progress = new WeakHashMap<>();

  /** The table's fingerprints in order, or null if it has changed since. */
  private int @Nullable [] sorted;

  private boolean everHeldAny;
  private boolean batchDue;
  private long nextBatchNanos;

  public CopyAnnouncer(
      TierHoldings holdings,
      StationThread thread,
      Membership membership,
      PeerClient client,
      Meters meters) {
    this.holdings = holdings;
    this.thread = thread;
    this.membership = membership;
    this.client = client;
    this.countUnlisted = meters.shedCounter("listing");
    this.nextBatchNanos = thread.real().nanos();
    membership.onHeartbeat(neighbour -> sendSoon());
  }

  /** A document has entered or left a tier. */
  public void changed(DocumentId id, DocumentId resource) {
    boolean isLarge = holdings.lengthOf(id) > SMALL_BYTES;
    if (isLarge == (large.peek(id) != null)) {
      return;
    }
    if (isLarge) {
      if (large.size() == CopyListing.MAX_DOCUMENTS) {
        countUnlisted.run(); // The oldest makes way.
      }
      large.put(id, Fingerprints.of(resource));
      everHeldAny = true;
    } else {
      large.remove(id);
    }
    sorted = null;
    sendSoon();
  }

  private void sendSoon() {
    if (everHeldAny && !batchDue) {
      batchDue = true;
      long waitNanos = Math.max(GATHER_NANOS, nextBatchNanos - thread.real().nanos());
      thread.real().after(waitNanos, this::sendBatch);
    }
  }

  private void sendBatch() {
    batchDue = false;
    int[] held = sorted;
    if (held == null) {
      IntStream.Builder all = IntStream.builder();
      large.values().forEach(all::add);
      held = all.build().sorted().distinct().toArray();
      sorted = held;
    }
    for (Neighbour neighbour : membership.all()) {
      Progress told = progress.computeIfAbsent(neighbour, unused -> new Progress());
      if (!told.underWay && !told.declined && !Arrays.equals(told.confirmed, held)) {
        send(neighbour, told, held);
      }
    }
  }

  private void send(Neighbour neighbour, Progress told, int[] held) {
    int[] before = told.confirmed == null ? new int[0] : told.confirmed;
    CopyListing listing =
        new CopyListing(told.confirmed == null, without(held, before), without(before, held));
    told.underWay = true;
    nextBatchNanos = thread.real().nanos() + BATCH_INTERVAL_NANOS;
    client
        .list(neighbour.url(), listing)
        .subscribe(
            null,
            failure -> thread.execute(() -> conclude(told, null, isUnknownRoute(failure))),
            () -> thread.execute(() -> conclude(told, held, false)));
  }

  private void conclude(Progress told, int @Nullable [] confirmed, boolean declined) {
    told.underWay = false;
    told.confirmed = confirmed;
    told.declined = declined;
    sendSoon();
  }

  private static boolean isUnknownRoute(Throwable failure) {
    return failure instanceof Refusal refusal && refusal.status() == 404;
  }

  private static Fingerprints without(int[] some, int[] sortedOthers) {
    return Fingerprints.from(
        Arrays.stream(some).filter(one -> Arrays.binarySearch(sortedOthers, one) < 0));
  }
}
