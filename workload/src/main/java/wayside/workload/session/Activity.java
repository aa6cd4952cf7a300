package wayside.workload.session;

import java.time.Duration;
import wayside.workload.catalogue.Video;

/** What each client does while it is under way. */
public sealed interface Activity {
  /**
   * Watches one video after another.
   *
   * @param format the rate and length that all videos have
   * @param buffer the most that a player holds ahead of what it shows
   * @param seekEvery the mean time between jumps to a random segment; zero for none
   * @param leaveAfter the mean time after which a viewer stops for good; zero for never
   */
  record Viewing(Video format, Duration buffer, Duration seekEvery, Duration leaveAfter)
      implements Activity {
    public Viewing {
      if (buffer.toNanos() < format.segmentNanos()) {
        throw new IllegalArgumentException("a player's buffer must hold at least one segment");
      }
      if (seekEvery.isNegative() || leaveAfter.isNegative()) {
        throw new IllegalArgumentException("a time to seek or to leave cannot be negative");
      }
    }
  }

  /** Downloads one document after another, and resumes at each station. */
  record Downloading() implements Activity {}
}
