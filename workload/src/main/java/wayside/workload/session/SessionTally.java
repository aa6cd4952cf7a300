package wayside.workload.session;

import com.carrotsearch.hppc.LongLongHashMap;
import wayside.workload.catalogue.Document;
import wayside.workload.seed.Seeds;

/** What viewers and downloaders got after the warm-up. A mean of nothing is NaN. */
public final class SessionTally {
  private final Network network;
  private final long warmUpNanos;

  /** The most that any client has had of each document, by a hash of its target. */
  private final LongLongHashMap furthestBytes = new LongLongHashMap();

  private int unfinished;
  private double watchedNanos;
  private double stalledNanos;
  private long starts;
  private double startingNanos;
  private long passes;
  private long deliveredBytes;
  private long distinctBytes;

  SessionTally(Network network, long warmUpNanos, int clients) {
    this.network = network;
    this.warmUpNanos = warmUpNanos;
    unfinished = clients;
  }

  /** Whether every client has left. The other figures are whole only then. */
  public boolean isOver() {
    return unfinished == 0;
  }

  /** Whether nobody was under way after the warm-up. */
  public boolean isEmpty() {
    return passes == 0 && watchedNanos == 0 && deliveredBytes == 0;
  }

  /** The share of viewers' time in which nothing played, the wait for the start included. */
  public double stalledRatio() {
    return stalledNanos / watchedNanos;
  }

  /** The mean time from choosing a video to its first picture, of those that started. */
  public double startMillis() {
    return startingNanos / 1e6 / (double) starts;
  }

  /** How many stays at a station there were. */
  public long passes() {
    return passes;
  }

  /** Of whole segments and playlists, and all that downloaders received. */
  public long deliveredBytes() {
    return deliveredBytes;
  }

  public double bytesPerPass() {
    return (double) deliveredBytes / (double) passes;
  }

  /** Those of the delivered bytes that no client had had before. */
  public long distinctBytes() {
    return distinctBytes;
  }

  void left() {
    unfinished--;
  }

  void passed() {
    passes += isCounting() ? 1 : 0;
  }

  void watchedSince(long timeNanos) {
    watchedNanos += countedSince(timeNanos);
  }

  void stalledSince(long timeNanos) {
    stalledNanos += countedSince(timeNanos);
  }

  void startedAfterWaitingSince(long timeNanos) {
    if (timeNanos >= warmUpNanos) {
      starts++;
      startingNanos += countedSince(timeNanos);
    }
  }

  void delivered(Document document, long fromByte, long toByte) {
    long key = Seeds.derive(0, document.target());
    long before = furthestBytes.get(key);
    furthestBytes.put(key, Math.max(before, toByte));
    if (isCounting()) {
      deliveredBytes += toByte - fromByte;
      distinctBytes += Math.max(0, toByte - before);
    }
  }

  private boolean isCounting() {
    return network.nanos() >= warmUpNanos;
  }

  private double countedSince(long timeNanos) {
    return (double) Math.max(0, network.nanos() - Math.max(timeNanos, warmUpNanos));
  }
}
