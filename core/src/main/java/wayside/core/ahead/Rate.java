package wayside.core.ahead;

/** How fast the last few transfers of one kind went. */
final class Rate {
  private static final double FADING = 0.8;
  private static final double BEST_FADING = 0.998;

  private double bytes;
  private double seconds;
  private boolean recent;

  /**
   * The best that it has been. It sinks with each transfer, so that a link may slow down for good.
   */
  private double bestBytesPerSecond;

  void note(long movedBytes, long nanos) {
    recent = true;
    bytes = bytes * FADING + (double) Math.max(1, movedBytes);
    seconds = seconds * FADING + (double) Math.max(1, nanos) / 1e9;
    bestBytesPerSecond = Math.max(bestBytesPerSecond * BEST_FADING, bytes / seconds);
  }

  /** Starts from another station's figure, unless that is 0 or there is one already. */
  void assume(long bytesPerSecond) {
    if (seconds == 0 && bytesPerSecond > 0) {
      seconds = 1;
      bytes = (double) bytesPerSecond;
    }
  }

  /** Forgets the rate unless there has been a transfer since the last call. */
  void age() {
    if (!recent) {
      bytes = 0;
      seconds = 0;
    }
    recent = false;
  }

  boolean isRecent() {
    return recent;
  }

  boolean isKnown() {
    return seconds > 0;
  }

  /** 0 if unknown. */
  long bytesPerSecond() {
    return seconds == 0 ? 0 : (long) Math.min(Math.ceil(bytes / seconds), 1e15);
  }

  /** 0 if unknown. */
  double secondsFor(long sizeBytes) {
    return seconds == 0 ? 0 : (double) sizeBytes * seconds / bytes;
  }

  /** As if nothing else used the link. */
  double leastSecondsFor(long sizeBytes) {
    return bestBytesPerSecond == 0 ? 0 : (double) sizeBytes / bestBytesPerSecond;
  }
}
