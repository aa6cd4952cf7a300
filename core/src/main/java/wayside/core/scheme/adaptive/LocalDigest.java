package wayside.core.scheme.adaptive;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import wayside.core.message.Bounds;
import wayside.core.message.Digest;
import wayside.core.message.Fingerprints;
import wayside.core.station.Parameter;
import wayside.core.station.Station;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
import wayside.core.time.Clock;

/**
 * The fingerprints of this station's fresh copies, and a log of the latest changes to them.
 *
 * <p>A listener's mark says how much of the log it has heard, and how many of the 256 slices into
 * which the fingerprints fall by their first byte. The next step follows from the mark alone, so a
 * lost step costs only itself, even in the midst of a long list.
 */
final class LocalDigest {
  private static final int SLICES = 256;
  private static final int LOGGED_CHANGES = 16_384;

  /** A step has at most this many changes, and about this many fingerprints of new slices. */
  private static final int STEP = 8_192;

  /** Copies that go stale are struck off together, this often at most. */
  private static final long SWEEP_NANOS = TimeUnit.SECONDS.toNanos(10);

  private record Mark(long version, int slices) {
    static Mark of(long number) {
      return new Mark(number / (SLICES + 1), (int) (number % (SLICES + 1)));
    }

    long number() {
      return version * (SLICES + 1) + slices;
    }
  }

  private final Station station;
  private final Runnable changed;
  private final int maxEntries;
  private final FingerprintTable expiries;
  private final int[] log = new int[LOGGED_CHANGES];

  /** Random, so that a mark from before a restart is not taken for one of this life. */
  private final long firstVersion;

  private long version;
  private Clock.Timer sweep = () -> {};
  private long sweepAtNanos = Long.MAX_VALUE;

  LocalDigest(Station station, Runnable changed) {
    this.station = station;
    this.changed = changed;
    this.maxEntries = station.tuning().count(Parameter.DIGEST_ENTRIES);
    this.expiries = FingerprintTable.withValues(station.random());
    this.firstVersion = station.random().nextLong(1, Integer.MAX_VALUE);
    this.version = firstVersion;
  }

  int size() {
    return expiries.size();
  }

  void add(Copy copy) {
    int print = Fingerprints.of(copy.id());
    if (copy.isFreshAt(station.nowNanos()) && (size() < maxEntries || expiries.contains(print))) {
      if (expiries.put(print, copy.expiresAtNanos())) {
        note(print);
      }
      sweepAfter(copy.expiresAtNanos());
    }
  }

  /** Returns whether the document was listed. */
  boolean remove(DocumentId document) {
    return remove(Fingerprints.of(document));
  }

  /** Whether a listener at this mark has heard everything. */
  boolean endsAt(long mark) {
    return mark == new Mark(version, SLICES).number();
  }

  /** The step that follows a mark. It starts anew if the log does not reach back so far. */
  Digest stepFrom(long mark) {
    Mark told = Mark.of(mark);
    boolean logged =
        told.version() >= Math.max(firstVersion, version - LOGGED_CHANGES)
            && told.version() <= version;
    Mark from = logged ? told : new Mark(version, 0);
    int moreSlices = Math.max(1, SLICES * STEP / Math.max(1, size()));
    Mark to =
        new Mark(
            Math.min(version, from.version() + STEP), Math.min(SLICES, from.slices() + moreSlices));
    int[] news = changesBetween(from, to);
    IntStream added =
        IntStream.concat(Arrays.stream(news).filter(expiries::contains), slicesBetween(from, to));
    return new Digest(
        logged ? mark : Digest.START,
        to.number(),
        Fingerprints.from(added.limit(Fingerprints.MAX_COUNT)),
        Fingerprints.from(Arrays.stream(news).filter(print -> !expiries.contains(print))));
  }

  /** Those in slices that have yet to be told are left to their slice. */
  private int[] changesBetween(Mark from, Mark to) {
    return IntStream.range(0, (int) (to.version() - from.version()))
        .map(offset -> log[(int) ((from.version() + offset) % LOGGED_CHANGES)])
        .filter(print -> sliceOf(print) < from.slices())
        .distinct()
        .toArray();
  }

  private IntStream slicesBetween(Mark from, Mark to) {
    return from.slices() == SLICES
        ? IntStream.empty()
        : expiries.stream()
            .filter(print -> sliceOf(print) >= from.slices() && sliceOf(print) < to.slices());
  }

  private static int sliceOf(int print) {
    return print >>> (Integer.SIZE - Byte.SIZE);
  }

  private boolean remove(int print) {
    boolean listed = expiries.remove(print);
    if (listed) {
      note(print);
    }
    return listed;
  }

  private void note(int print) {
    log[(int) (version++ % LOGGED_CHANGES)] = print;
    changed.run();
  }

  private void sweepAfter(long expiresAtNanos) {
    long atNanos = Math.max(expiresAtNanos, station.nowNanos() + SWEEP_NANOS);
    if (atNanos < sweepAtNanos) {
      sweep.cancel();
      sweepAtNanos = atNanos;
      sweep = station.clock().after(Bounds.span(station.nowNanos(), atNanos), this::sweep);
    }
  }

  private void sweep() {
    long now = station.nowNanos();
    sweepAtNanos = Long.MAX_VALUE;
    for (int stale : expiries.stream().filter(print -> expiries.valueOf(print) <= now).toArray()) {
      remove(stale);
    }
    expiries.stream().mapToLong(expiries::valueOf).min().ifPresent(this::sweepAfter);
  }
}
