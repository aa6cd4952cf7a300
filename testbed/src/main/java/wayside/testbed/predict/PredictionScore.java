package wayside.testbed.predict;

/**
 * How well a predictor did on the hand-offs that follow another.
 *
 * @param first how many went to its first choice
 * @param second how many went to its second
 */
public record PredictionScore(String predictor, long handOffs, long first, long second) {
  /** NaN without hand-offs. */
  public double top1() {
    return (double) first / handOffs;
  }

  public double top2() {
    return (double) (first + second) / handOffs;
  }

  /** With one more hand-off, to the choice of this rank: 0 for the first, -1 for none. */
  PredictionScore plus(int rank) {
    return new PredictionScore(
        predictor, handOffs + 1, first + (rank == 0 ? 1 : 0), second + (rank == 1 ? 1 : 0));
  }
}
