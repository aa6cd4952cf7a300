package wayside.core.ahead;

import wayside.core.station.Parameter;
import wayside.core.station.Tuning;

/** Who fetches ahead of a client. All but the first are there to be compared with it. */
enum FetchedBy {
  /** The stations that the client is likely to reach, and those of {@link #IDLE}. */
  PREDICTED,
  NOBODY,
  /** Its own station, as it does under all that follow. */
  OWN,
  /** Every neighbour, as if the client were sure to come there next, and those of {@link #IDLE}. */
  ALL,
  /** Idle neighbours, whose copies come over the mesh to a client that one uplink cannot feed. */
  IDLE,
  /** Its own station, also for the next stay. Those copies follow it after the hand-off. */
  HAND_OFF;

  static FetchedBy of(Tuning tuning) {
    return values()[tuning.count(Parameter.AHEAD_BY)];
  }

  boolean usesIdleNeighbours() {
    return this == PREDICTED || this == ALL || this == IDLE;
  }
}
