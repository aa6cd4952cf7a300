package wayside.core.ahead;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import wayside.core.station.Fetched;
import wayside.core.station.Station;
import wayside.core.store.DocumentId;
import wayside.core.table.Waits;

/** The copies that were fetched ahead and that wait for a client. Each ends as used or in vain. */
final class UnusedCopies {
  /** They may take this share of the cache. */
  private static final double MOST_WAITING = 0.5;

  /** No order is believed beyond this, or one that claimed to be sure would cost nothing. */
  private static final int SUREST_PERCENT = 90;

  private static final long PATIENCE_NANOS = TimeUnit.MINUTES.toNanos(5);

  /** The waste that is to be expected is charged at once, since the outcome takes minutes. */
  private record Unused(Fetched fetched, double chargedBytes) {}

  private final Station station;
  private final WasteBudget budget;
  private final Waits<Unused> waits;
  private long waitingBytes;

  UnusedCopies(Station station, WasteBudget budget) {
    this.station = station;
    this.budget = budget;
    this.waits = new Waits<>(station.clock());
  }

  boolean hasRoomFor(long sizeBytes) {
    return station.holdings().fits(sizeBytes)
        && sizeBytes
            <= MOST_WAITING * (double) station.self().capacityBytes() - (double) waitingBytes;
  }

  boolean has(DocumentId document) {
    return waits.peek(document.low()) != null;
  }

  /** Takes note of a fetch that has ended, for which the chance of use was so many percent. */
  void add(DocumentId document, Fetched fetched, int percent) {
    if (fetched.bytes() == 0) {
      return;
    }
    station.events().fetchedAhead(fetched.bytes(), fetched.uplinkBytes());
    Unused unused =
        new Unused(
            fetched,
            (double) fetched.uplinkBytes() * (100 - Math.min(percent, SUREST_PERCENT)) / 100);
    waitingBytes += fetched.bytes();
    budget.charge(unused.chargedBytes());
    Runnable tooLate =
        () -> {
          wasted(unused);
          station.transport().regrade(document, true);
        };
    if (!fetched.stored() || !waits.begin(document.low(), unused, PATIENCE_NANOS, tooLate)) {
      wasted(unused);
    }
  }

  /** Gives the size of the copy, or 0 if it was not waiting. */
  long used(DocumentId document) {
    Unused unused = waits.end(document.low());
    if (unused == null) {
      return 0;
    }
    waitingBytes -= unused.fetched().bytes();
    budget.charge(-unused.chargedBytes());
    station.events().usedAhead(unused.fetched().bytes());
    return unused.fetched().bytes();
  }

  void dropped(DocumentId document) {
    wasted(waits.end(document.low()));
  }

  private void wasted(@Nullable Unused unused) {
    if (unused != null) {
      waitingBytes -= unused.fetched().bytes();
      budget.charge((double) unused.fetched().uplinkBytes() - unused.chargedBytes());
      station.events().fetchedInVain(unused.fetched().bytes());
    }
  }
}
