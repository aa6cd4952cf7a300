package wayside.testbed.world;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.TreeMap;
import wayside.workload.movement.Trip;

/**
 * The future of a run: the stations at which each client will ask. A station that a client passes
 * without asking is not among them, since nothing sent there would be used.
 */
public final class Itineraries {
  /** For each client, the time of its first request of each stay, and the station. */
  private final Map<Integer, NavigableMap<Long, Integer>> stays = new HashMap<>();

  Itineraries(RequestSchedule demand) {
    for (ScheduledRequest call = demand.next(); call != null; call = demand.next()) {
      NavigableMap<Long, Integer> own = stays.computeIfAbsent(call.client(), c -> new TreeMap<>());
      if (own.isEmpty() || own.lastEntry().getValue() != call.station()) {
        own.put(call.timeNanos(), call.station());
      }
    }
  }

  /** Viewers and downloaders ask wherever they stay for more than a moment. */
  Itineraries(List<Trip> trips) {
    for (Trip trip : trips) {
      NavigableMap<Long, Integer> own = new TreeMap<>();
      trip.visits()
          .forEach(visit -> own.put(trip.startNanos() + visit.afterNanos(), visit.station()));
      stays.put(stays.size(), own);
    }
  }

  /** The first station that the client changes to after this time; empty if it never does. */
  public OptionalInt nextStationOf(int client, long timeNanos) {
    NavigableMap<Long, Integer> own = stays.get(client);
    Map.Entry<Long, Integer> next = own == null ? null : own.higherEntry(timeNanos);
    return next == null ? OptionalInt.empty() : OptionalInt.of(next.getValue());
  }

  /** Where the client goes from its present or next stay at a station; empty if nowhere. */
  public OptionalInt stationAfter(int client, int station, long timeNanos) {
    NavigableMap<Long, Integer> own = stays.getOrDefault(client, new TreeMap<>());
    Long present = own.floorKey(timeNanos);
    int previous = -1;
    for (int next : own.tailMap(present == null ? timeNanos : present, true).values()) {
      if (previous == station) {
        return OptionalInt.of(next);
      }
      previous = next;
    }
    return OptionalInt.empty();
  }
}
