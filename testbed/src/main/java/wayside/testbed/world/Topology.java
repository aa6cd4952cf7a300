package wayside.testbed.world;

import java.time.Duration;
import java.util.Optional;
import wayside.workload.movement.Position;

/** Where stations are and how they are linked, as time passes. For one thread. */
public sealed interface Topology permits FixedTopology, MovingTopology, RecordedTopology {
  StationSpecs specs();

  Graph graphAt(long timeNanos);

  /** How often the graph may change; empty if it never does. */
  default Optional<Duration> step() {
    return Optional.empty();
  }

  /** Puts clients at stations. */
  Whereabouts whereabouts();

  /** Where a client is, and which station it uses. Clients are asked about in order of time. */
  interface Whereabouts {
    int stationOf(int client, long timeNanos);

    /** Its place in the area, with x and y each from 0 to 1. */
    Position shareOfArea(int client, long timeNanos);
  }
}
