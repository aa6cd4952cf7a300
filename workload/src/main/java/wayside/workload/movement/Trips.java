package wayside.workload.movement;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;
import org.jspecify.annotations.Nullable;
import wayside.workload.seed.Seeds;

/** Stations, numbered from 0, and trips among them. Client number n makes the n-th trip. */
public record Trips(List<Place> places, List<Trip> all) {
  private static final long LOOK_EVERY_NANOS = 250_000_000;
  private static final double MAX_LOOKS = 1e9;

  /**
   * A station.
   *
   * @param name any text
   * @param position null if only its name is known
   */
  public record Place(String name, @Nullable Position position, Set<Integer> neighbours) {}

  /** Says which station a client uses. Each client is asked about in order of time. */
  @FunctionalInterface
  public interface Locator {
    int stationOf(int client, long timeNanos);
  }

  public Trips {
    places = List.copyOf(places);
    all = List.copyOf(all);
  }

  /** A trip for each client, from a random moment of the window until the end. */
  public static List<Trip> observed(
      int clients, long windowNanos, long endNanos, long seed, Locator locator) {
    if ((double) clients * endNanos / LOOK_EVERY_NANOS > MAX_LOOKS) {
      throw new IllegalArgumentException(clients + " clients are too many to follow for so long");
    }
    UniformRandomProvider random = Seeds.generator(Seeds.derive(seed, "starts"));
    List<Trip> trips = new ArrayList<>();
    for (int client = 0; client < clients; client++) {
      long start = (long) (random.nextDouble() * windowNanos);
      List<Trip.Visit> visits = new ArrayList<>();
      for (long time = start; time == start || time < endNanos; time += LOOK_EVERY_NANOS) {
        int station = locator.stationOf(client, time);
        if (visits.isEmpty() || visits.get(visits.size() - 1).station() != station) {
          visits.add(new Trip.Visit(time - start, station));
        }
      }
      trips.add(new Trip(start, endNanos - start, visits));
    }
    return trips;
  }

  /** So many of the trips, drawn at random and moved together so that the earliest starts at 0. */
  public Trips drawn(int count, long seed) {
    if (count < 1 || count > all.size()) {
      throw new IllegalArgumentException(
          "cannot take " + count + " trips; the file has " + all.size());
    }
    List<Trip> drawn = ListSampler.sample(Seeds.generator(Seeds.derive(seed, "trips")), all, count);
    long firstNanos = drawn.stream().mapToLong(Trip::startNanos).min().orElseThrow();
    return with(drawn.stream().map(t -> t.startingAt(t.startNanos() - firstNanos)).toList());
  }

  /** The same trips, each starting at a random moment of the first so many nanoseconds. */
  public Trips startedWithin(long nanos, long seed) {
    UniformRandomProvider random = Seeds.generator(Seeds.derive(seed, "starts"));
    List<Trip> moved = new ArrayList<>();
    all.forEach(trip -> moved.add(trip.startingAt((long) (random.nextDouble() * nanos))));
    return with(moved);
  }

  public Trips with(List<Trip> others) {
    return new Trips(places, others);
  }

  /** Puts each client right at its station of the moment, numbered as these are. */
  public Movement among(Stations stations) {
    return client -> timeNanos -> stations.positions().get(all.get(client).stationAt(timeNanos));
  }
}
