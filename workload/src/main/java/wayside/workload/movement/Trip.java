package wayside.workload.movement;

import java.util.List;

/**
 * The stations that one client uses, from when it sets out until it arrives.
 *
 * @param visits in order; the first is at 0
 */
public record Trip(long startNanos, long lengthNanos, List<Visit> visits) {
  /** The client changes to a station, so long after it set out. */
  public record Visit(long afterNanos, int station) {}

  public Trip {
    visits = List.copyOf(visits);
  }

  public long endNanos() {
    return startNanos + lengthNanos;
  }

  public Trip startingAt(long timeNanos) {
    return new Trip(timeNanos, lengthNanos, visits);
  }

  /** The part of the trip before this time, which may have no length. */
  public Trip endingBy(long timeNanos) {
    long start = Math.min(startNanos, timeNanos);
    long length = Math.min(lengthNanos, timeNanos - start);
    return new Trip(
        start,
        length,
        visits.stream().filter(v -> v.afterNanos() == 0 || v.afterNanos() < length).toList());
  }

  /** Before the trip the client is at its first station, and afterwards at its last. */
  public int stationAt(long timeNanos) {
    int low = 0;
    int high = visits.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (visits.get(middle).afterNanos() <= timeNanos - startNanos) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return visits.get(low).station();
  }
}
