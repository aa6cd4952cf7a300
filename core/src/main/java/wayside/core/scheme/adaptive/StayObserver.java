package wayside.core.scheme.adaptive;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import wayside.core.message.ClientId;
import wayside.core.message.Handover;
import wayside.core.roaming.Stay;
import wayside.core.roaming.Use;
import wayside.core.station.Parameter;
import wayside.core.station.Station;
import wayside.core.table.LruTable;

/**
 * Watches each stay until the client moves on or the horizon passes, and learns from it how many
 * clients move on, and which of the documents that they bring they ask for again.
 */
final class StayObserver {
  private static final double GUESS_OF_NEWCOMER = 0.5;
  private static final double GUESS_OF_TRAVELLER = 0.9;
  private static final long SHORTEST_WAIT_NANOS = TimeUnit.MINUTES.toNanos(1);

  private final Station station;
  private final ReuseEstimator reuse = new ReuseEstimator();
  private final RecentRatio newcomersMove = new RecentRatio();
  private final RecentRatio travellersMove = new RecentRatio();
  private final long horizonNanos;
  private final LruTable<ClientId, ObservedStay> open;

  /** No open stay began earlier. */
  private long oldestArrivalNanos;

  StayObserver(Station station) {
    this.station = station;
    this.horizonNanos =
        Math.min(
            station.tuning().nanos(Parameter.PUSH_HORIZON),
            station.tuning().nanos(Parameter.CLIENT_LIFETIME));
    this.oldestArrivalNanos = station.nowNanos();
    this.open = new LruTable<>(station.tuning().count(Parameter.CLIENTS));
  }

  void begin(Stay stay) {
    open.put(stay.client(), new ObservedStay(stay));
  }

  @Nullable ObservedStay find(ClientId client) {
    if (isBeyondHorizon(oldestArrivalNanos)) {
      endThoseBeyondHorizon();
    }
    return open.peek(client);
  }

  /** Notes what a client has brought, to see later what became of it. */
  void expect(Handover handover) {
    ObservedStay observed = find(handover.client());
    if (observed != null) {
      observed.noteBrought(
          handover.documents(), Math.min(handover.journey().meanResidenceNanos(), horizonNanos));
    }
  }

  void left(ClientId client) {
    ObservedStay observed = find(client);
    if (observed != null) {
      end(observed, true);
    }
  }

  /** The chance that the client moves on within the horizon, if that has yet to pass. */
  double chanceOfMove(Stay stay) {
    return movesOf(stay).chance(isNewcomer(stay) ? GUESS_OF_NEWCOMER : GUESS_OF_TRAVELLER);
  }

  /** The chance that the client asks for the document during its next stay. */
  double chanceOfReuse(Stay stay, Use use) {
    long sinceFirstNanos = station.nowNanos() - use.firstAtNanos();
    return reuse.chance(
        ReuseEstimator.Evidence.of(use.requests(), sinceFirstNanos, residenceNanos(stay)));
  }

  /** How long the next station should expect the client: this stay, the next, and one to spare. */
  long nanosToWaitFor(Stay stay) {
    return Math.max(3 * residenceNanos(stay), SHORTEST_WAIT_NANOS);
  }

  private long residenceNanos(Stay stay) {
    long soFarNanos = station.nowNanos() - stay.arrivedAtNanos();
    return Math.min(
        isNewcomer(stay) ? soFarNanos : stay.journey().meanResidenceNanos(), horizonNanos);
  }

  private boolean isBeyondHorizon(long arrivalNanos) {
    return station.nowNanos() - arrivalNanos > horizonNanos;
  }

  private void endThoseBeyondHorizon() {
    ObservedStay oldest = open.oldest();
    while (oldest != null && isBeyondHorizon(oldest.stay.arrivedAtNanos())) {
      end(oldest, false);
      oldest = open.oldest();
    }
    oldestArrivalNanos = oldest == null ? station.nowNanos() : oldest.stay.arrivedAtNanos();
  }

  private void end(ObservedStay observed, boolean movedOn) {
    open.remove(observed.stay.client());
    if (!observed.stay.forecast().isEmpty()) {
      movesOf(observed.stay).note(movedOn);
    }
    observed.teach(reuse);
  }

  private RecentRatio movesOf(Stay stay) {
    return isNewcomer(stay) ? newcomersMove : travellersMove;
  }

  private static boolean isNewcomer(Stay stay) {
    return stay.journey().handOffs() == 0;
  }
}
