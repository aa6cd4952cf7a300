package wayside.core.scheme.adaptive;

/** How often something came true of late. While it has seen little, it goes by a guess. */
final class RecentRatio {
  /** The guess counts as so many outcomes. */
  private static final double GUESS_WEIGHT = 8;

  /** An outcome counts half after about 140 more. */
  private static final double FADING = 1 - 1.0 / 200;

  private double successes;
  private double outcomes;

  void note(boolean cameTrue) {
    successes = successes * FADING + (cameTrue ? 1 : 0);
    outcomes = outcomes * FADING + 1;
  }

  double chance(double guess) {
    return (successes + GUESS_WEIGHT * guess) / (outcomes + GUESS_WEIGHT);
  }
}
