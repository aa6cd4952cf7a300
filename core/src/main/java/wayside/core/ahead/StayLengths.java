package wayside.core.ahead;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import wayside.core.message.Journey;

/**
 * Learns how long streaming clients stay at this station, and whether they then move on. An earlier
 * stay counts for more if its client came the same way and had been as quick. With few of those,
 * the client's own mean stay is the guide.
 */
final class StayLengths {
  private static final int REMEMBERED = 64;

  /** Multiples of a client's mean stay that are taken to be equally likely. */
  private static final double[] SPREAD = {0.35, 0.55, 0.7, 0.85, 1, 1.15, 1.4, 2};

  /** Those together count as so many stays. */
  private static final double GUESS_WEIGHT = 1;

  private static final double NEWCOMER_SECONDS = 60;
  private static final double NEWCOMER_MOVES = 0.5;
  private static final double TRAVELLER_MOVES = 0.95;
  private static final double OTHER_WAY_WEIGHT = 0.05;

  /** For a client from the same neighbour that had come there another way. */
  private static final double SAME_NEIGHBOUR_WEIGHT = 0.4;

  /**
   * The rest of a stay.
   *
   * @param seconds lengths that are equally likely, the shortest first
   * @param moves the chance that it ends in a hand-off
   */
  @SuppressWarnings("ArrayRecordComponent") // It is read in the innermost loop, and not compared.
  record Remainder(double[] seconds, double moves) {}

  private record Ended(Journey journey, double seconds, boolean moved) {}

  private record Sample(double seconds, double weight, double moves) {}

  private final Deque<Ended> latest = new ArrayDeque<>();

  void note(Journey journey, long nanos, boolean moved) {
    latest.addLast(new Ended(journey, nanos / 1e9, moved));
    if (latest.size() > REMEMBERED) {
      latest.removeFirst();
    }
  }

  /** Equally likely lengths, in seconds, of a stay at a station that has said nothing. */
  static double[] guess(Journey journey) {
    double mean =
        journey.handOffs() == 0 ? NEWCOMER_SECONDS : (double) journey.meanResidenceNanos() / 1e9;
    return Arrays.stream(SPREAD).map(multiple -> multiple * mean).toArray();
  }

  /** For a client that has been here so long already. */
  Remainder remainder(Journey journey, long elapsedNanos, int lengths) {
    double elapsed = elapsedNanos / 1e9;
    double moves = journey.handOffs() == 0 ? NEWCOMER_MOVES : TRAVELLER_MOVES;
    List<Sample> samples = new ArrayList<>();
    for (double seconds : guess(journey)) {
      samples.add(new Sample(seconds, GUESS_WEIGHT / SPREAD.length, moves));
    }
    for (Ended ended : latest) {
      samples.add(
          new Sample(ended.seconds(), likeness(ended.journey(), journey), ended.moved() ? 1 : 0));
    }
    samples.removeIf(sample -> sample.seconds() <= elapsed);
    // A client that has outstayed all of them is taken to stay as long again, or for good.
    samples.add(new Sample(2 * elapsed + 1, GUESS_WEIGHT / SPREAD.length / 2, moves / 2));
    samples.sort(Comparator.comparingDouble(Sample::seconds));
    return quantiles(samples, elapsed, lengths);
  }

  private static Remainder quantiles(List<Sample> sorted, double elapsed, int lengths) {
    double total = 0;
    double moving = 0;
    for (Sample sample : sorted) {
      total += sample.weight();
      moving += sample.weight() * sample.moves();
    }
    double[] seconds = new double[lengths];
    double below = 0;
    int next = 0;
    for (Sample sample : sorted) {
      below += sample.weight();
      while (next < lengths && (next + 0.5) / lengths * total <= below) {
        seconds[next++] = sample.seconds() - elapsed;
      }
    }
    return new Remainder(seconds, moving / total);
  }

  private static double likeness(Journey one, Journey other) {
    if (one.cameFrom().isEmpty() || other.cameFrom().isEmpty()) {
      return one.cameFrom().equals(other.cameFrom()) ? 1 : OTHER_WAY_WEIGHT;
    }
    double slower = 1.0 + (double) Math.max(one.meanResidenceNanos(), other.meanResidenceNanos());
    double quicker = 1.0 + (double) Math.min(one.meanResidenceNanos(), other.meanResidenceNanos());
    double way =
        one.cameFrom().equals(other.cameFrom())
            ? 1
            : one.cameFrom().get(0).equals(other.cameFrom().get(0))
                ? SAME_NEIGHBOUR_WEIGHT
                : OTHER_WAY_WEIGHT;
    return way * quicker / slower;
  }
}
