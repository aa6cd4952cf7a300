package wayside.core.scheme.adaptive;

import java.util.stream.Stream;

/**
 * The chance that a client asks for a document again during its next stay. Uses that look alike are
 * of one kind, and each station learns what became of each kind among the clients that came to it.
 */
final class ReuseEstimator {
  private static final int MOST_REQUESTS_TOLD_APART = 4;
  private static final int PACES = 10;

  /**
   * What is known of one use.
   *
   * @param stays for how many stays the client has known the document, the next one included
   */
  record Evidence(long requests, double stays) {
    static Evidence of(long requests, long sinceFirstNanos, long residenceNanos) {
      return new Evidence(requests, 1 + (double) sinceFirstNanos / Math.max(1, residenceNanos));
    }

    /** Takes the repeats for a Poisson process. The first request only put it on the list. */
    private double guess() {
      return requests <= 1 ? 0 : 1 - Math.exp(-(requests - 1) / stays);
    }

    /** By the count, and by requests per stay in steps of √2 from 1/8 up. */
    int kind() {
      double eighths = 8.0 * requests / stays;
      int pace = Math.getExponent(eighths * eighths);
      int count = (int) Math.max(1, Math.min(requests, MOST_REQUESTS_TOLD_APART));
      return (count - 1) * PACES + Math.max(0, Math.min(pace, PACES - 1));
    }
  }

  private final RecentRatio[] byKind =
      Stream.generate(RecentRatio::new)
          .limit(MOST_REQUESTS_TOLD_APART * PACES)
          .toArray(RecentRatio[]::new);

  double chance(Evidence evidence) {
    return byKind[evidence.kind()].chance(evidence.guess());
  }

  void learn(int kind, boolean askedAgain) {
    byKind[kind].note(askedAgain);
  }
}
