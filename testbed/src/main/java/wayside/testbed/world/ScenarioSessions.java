package wayside.testbed.world;

import java.time.Duration;
import java.util.List;
import wayside.testbed.scenario.Keys;
import wayside.testbed.scenario.Point;
import wayside.workload.catalogue.GeneratedCatalogue;
import wayside.workload.catalogue.Video;
import wayside.workload.movement.Trip;
import wayside.workload.movement.Trips;
import wayside.workload.session.Activity;
import wayside.workload.session.Sessions;
import wayside.workload.traffic.Traffic;

/** Makes a scenario's viewers or downloaders. */
final class ScenarioSessions {
  private ScenarioSessions() {}

  static Sessions of(Point point, Topology topology, Traffic traffic, long endNanos, long seed) {
    if (!(traffic.catalogue() instanceof GeneratedCatalogue catalogue)) {
      throw point.wrong(Keys.TRAFFIC, "a trace has its own requests");
    }
    return new Sessions(
        trips(point, topology, traffic.clients(), endNanos, seed),
        point.get(Keys.TRAFFIC).equals(Keys.VIEWERS) ? viewing(point) : new Activity.Downloading(),
        catalogue,
        point.get(Keys.ZIPF),
        point.get(Keys.OWN_SHARE),
        point.get(Keys.RETRY),
        seed);
  }

  private static Activity viewing(Point point) {
    try {
      return new Activity.Viewing(
          Video.of(point.get(Keys.BITRATE), point.get(Keys.SEGMENT), point.get(Keys.VIDEO_LENGTH)),
          point.get(Keys.BUFFER),
          point.get(Keys.SEEK_EVERY),
          point.get(Keys.LEAVE_AFTER));
    } catch (IllegalArgumentException wrong) {
      throw point.wrong(Keys.TRAFFIC, String.valueOf(wrong.getMessage()));
    }
  }

  private static List<Trip> trips(
      Point point, Topology topology, int clients, long endNanos, long seed) {
    if (topology instanceof RecordedTopology recorded) {
      return recorded.trips().all().stream().map(trip -> trip.endingBy(endNanos)).toList();
    }
    long windowNanos = point.find(Keys.START_WITHIN).map(Duration::toNanos).orElse(0L);
    if (windowNanos > endNanos) {
      throw point.wrong(Keys.START_WITHIN, "it must not be longer than the duration");
    }
    Topology.Whereabouts whereabouts = topology.whereabouts();
    return Trips.observed(clients, windowNanos, endNanos, seed, whereabouts::stationOf);
  }
}
