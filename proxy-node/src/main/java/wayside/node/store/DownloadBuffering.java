package wayside.node.store;

import java.util.Collection;
import java.util.LongSummaryStatistics;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Body;

/**
 * Decides how much of a download stays in memory, and whether to read on. Not thread-safe.
 *
 * <p>A body that a tier will keep is read at full speed. Any other is read at the pace of its
 * fastest reader, and one that falls too far behind is cut loose to get the rest by itself. Only if
 * it could not do that does the slowest reader set the pace.
 */
final class DownloadBuffering {
  /** A body of up to this size may draw on the budget's reserve. */
  private static final long SMALL_BYTES = 128 * 1024;

  private static final long TINY_BYTES = 4 * 1024;
  private static final long READ_AHEAD_BYTES = 64 * 1024;

  /** Where a reader is. */
  interface Position {
    long offset();
  }

  private final Window window;
  private final Budget budget;
  private final long holdLimitBytes;
  private final boolean resumable;
  private long expectedBytes = Body.UNKNOWN_LENGTH;
  private long promisedBytes;
  private boolean whole;
  private boolean spooling;
  private long spooledBytes;

  /**
   * Plans for one download.
   *
   * @param holdLimitBytes how much may be held for the memory tier; negative for nothing
   */
  DownloadBuffering(Budget budget, long holdLimitBytes, boolean spooling, boolean resumable) {
    this.window = new Window(budget);
    this.budget = budget;
    this.holdLimitBytes = holdLimitBytes;
    this.whole = holdLimitBytes >= 0;
    this.spooling = spooling;
    this.resumable = resumable;
  }

  /**
   * A body that is known to be large gives way at once when the budget is overdrawn, unless only
   * memory can keep it and it has been promised its room.
   */
  void expect(long length) {
    expectedBytes = Math.max(expectedBytes, length);
    boolean needsPromise = whole && !spooling && promisedBytes == 0 && length > SMALL_BYTES;
    if (needsPromise && budget.tryPromise(length)) {
      promisedBytes = length;
    }
  }

  long expectedBytes() {
    return expectedBytes;
  }

  /** Whether it will be kept, unless it fails or its unstated length turns out too great. */
  boolean isAssured() {
    boolean mayBeSmall = expectedBytes <= SMALL_BYTES;
    return spooling || promisedBytes > 0 || (whole && mayBeSmall && !budget.isExhausted());
  }

  /** The download has ended, and will take no more room. */
  void end() {
    budget.endPromise(promisedBytes);
    promisedBytes = 0;
  }

  Budget budget() {
    return budget;
  }

  Window window() {
    return window;
  }

  /** Whether every byte so far is in memory or on the disk, for a tier to keep. */
  boolean isKept() {
    return whole || spooling;
  }

  boolean isWhole() {
    return whole;
  }

  boolean isSpooling() {
    return spooling;
  }

  long spooledBytes() {
    return spooledBytes;
  }

  void spooled(int bytes) {
    spooledBytes += bytes;
  }

  void spoolFailed() {
    spooling = false;
  }

  @Nullable HeldContent wholeContent() {
    return whole ? window.toContent() : null;
  }

  /** Drops what need not or cannot be held, and says whether there is call for more. */
  boolean trim(Collection<? extends Position> readers) {
    whole &= window.end() <= holdLimitBytes;
    if (whole && promisedBytes == 0 && isOverBudget()) {
      whole = false;
      budget.noteNotKept();
    }
    if (whole) {
      return true;
    }
    LongSummaryStatistics offsets =
        readers.stream().mapToLong(Position::offset).summaryStatistics();
    long slowest = Math.min(offsets.getMin(), window.end());
    long fastest = Math.max(offsets.getMax(), slowest);
    long dispensable = spooling ? spooledBytes : resumable ? fastest : slowest;
    boolean dropped = true;
    while (dropped) {
      // The first bytes stay while there is room, because a newcomer needs them to join.
      long unwanted = window.start() == 0 ? 0 : Math.min(slowest, dispensable);
      // Readers that are nearly level stay together, or each would need a request of its own.
      boolean level = !spooling && window.costBytes() <= SMALL_BYTES && !budget.isExhausted();
      long crowdedOut = level ? Math.min(slowest, dispensable) : dispensable;
      dropped = window.dropOneBefore(isCrowded() ? crowdedOut : unwanted);
    }
    long pace = resumable || !isCrowded() ? fastest : slowest;
    return spooling || window.end() - pace < (budget.isOverdrawn() ? 1 : READ_AHEAD_BYTES);
  }

  private boolean isCrowded() {
    // What the disk has can be read from there, so it is the first to go.
    long spareForSpooled = budget.spentBytes() > budget.bytes() / 4 ? 0 : SMALL_BYTES;
    return isOverBudget() || window.costBytes() > (spooling ? spareForSpooled : budget.bytes() / 2);
  }

  private boolean isOverBudget() {
    boolean small = Math.max(expectedBytes, window.costBytes()) <= SMALL_BYTES;

    return small ? budget.isExhausted() && window.costBytes() > TINY_BYTES : budget.isOverdrawn();
  }
}
