package wayside.core.ahead;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import wayside.core.ahead.RequestForecast.Stop;
import wayside.core.message.ClientId;
import wayside.core.message.Journey;
import wayside.core.message.NodeId;
import wayside.core.message.Order;
import wayside.core.message.Readiness;
import wayside.core.message.Upcoming;
import wayside.core.prediction.Forecast;
import wayside.core.prediction.Outlook;
import wayside.core.prediction.Predictor;
import wayside.core.roaming.Stay;
import wayside.core.station.Profile;
import wayside.core.station.Station;

/**
 * Works out a client's way, has a {@link Plan} made for it, and sends the orders. Each station on
 * the way says how long clients stay there and where they go next, so the way grows by one station
 * with each answer, for as long as it is likely enough.
 */
final class Planner {
  private static final int MAX_STATIONS_AHEAD = 3;
  private static final double LEAST_CHANCE = 0.25;
  private static final int REPORTED_STAYS = 5;

  /** A station further on can wait and know more, so its chance counts for this much less. */
  private static final double FURTHER_ON = 0.9;

  /** How far ahead a client's own station fetches, since a seek or an end makes all of it waste. */
  private static final double OWN_LEAD_SECONDS = 20;

  /** A station that the client is expected to reach. */
  private record Expected(Helper helper, Order.Approach approach, double chance) {}

  private final Station station;
  private final Predictor predictor;
  private final FetchedBy by;
  private final SendingAhead.@Nullable Shares shares;
  private final Rate mesh;
  private final Rate uplink;
  private final StayLengths stays;
  private final Fetcher fetcher;

  Planner(
      Station station,
      Predictor predictor,
      SendingAhead.@Nullable Shares shares,
      Rate mesh,
      Rate uplink,
      StayLengths stays,
      Fetcher.Listener copies) {
    this.station = station;
    this.predictor = predictor;
    this.by = FetchedBy.of(station.tuning());
    this.shares = shares;
    this.mesh = mesh;
    this.uplink = uplink;
    this.stays = stays;
    this.fetcher = new Fetcher(station, mesh, this::outlookFor, copies);
  }

  Fetcher fetcher() {
    return fetcher;
  }

  /** The stream must have documents. */
  void plan(ClientStream stream) {
    if (by == FetchedBy.NOBODY) {
      return;
    }
    Stay stay = stream.stay;
    long now = station.nowNanos();
    long elapsed = now - stay.arrivedAtNanos();
    StayLengths.Remainder rest = stays.remainder(stay.journey(), elapsed, RequestForecast.TRIALS);
    boolean[] here = new boolean[stream.documents.size()];
    for (int index = 0; index < here.length; index++) {
      here[index] = fetcher.has(stream.documents.get(index).document());
    }
    stream.helpers.values().forEach(helper -> helper.chance = 0);
    Journey leaving = leftAfter(stay.journey(), elapsed / 1e9 + median(rest.seconds()));
    boolean predicts = by == FetchedBy.PREDICTED && shares == null;
    List<Expected> way = predicts ? wayOf(stream, leaving, rest.moves()) : List.of();
    RequestForecast forecast =
        new RequestForecast(stream, stops(stream, rest, here, way, leaving), uplink, now);

    Plan plan = new Plan(station, fetcher, mesh, stream, forecast, here);
    plan.copyHere(by.usesIdleNeighbours() && shares == null);
    // A client that has never moved may never do so, and then gains little by this.
    if (shares == null && (by != FetchedBy.PREDICTED || stay.journey().handOffs() > 0)) {
      plan.fetchHere(index -> forecast.chance(0, index), OWN_LEAD_SECONDS);
    }
    IntToDoubleFunction next = index -> rest.moves() * forecast.chance(1, index);
    if (by == FetchedBy.HAND_OFF) {
      plan.fetchHere(
          index -> forecast.chance(0, index) + next.applyAsDouble(index), Double.MAX_VALUE);
    } else if (by == FetchedBy.ALL || (by == FetchedBy.PREDICTED && shares != null)) {
      shareOut(stream, plan, forecast, rest.moves());
    }
    Map<NodeId, Order.Approach> approaches = new HashMap<>();
    for (int hop = 1; hop <= way.size(); hop++) {
      Expected expected = way.get(hop - 1);
      int stop = hop;
      approaches.put(expected.helper().id, expected.approach());
      plan.fetchAt(
          expected.helper(), index -> expected.chance() * forecast.chance(stop, index), true);
    }
    send(stream, plan, approaches);
  }

  /** Ends all work for the stream, except at the stations that the client is on its way to. */
  void dismiss(ClientStream stream, @Nullable NodeId movedTo) {
    ClientId client = stream.stay.client();
    fetcher.stop(client);
    Helper reached = movedTo == null ? null : stream.helpers.get(movedTo);
    boolean asExpected = reached != null && reached.onward != null;
    for (Helper helper : stream.helpers.values()) {
      if (helper != reached && !(asExpected && helper.chance > 0)) {
        tell(helper, helper.dismissal(client, station.nowNanos()));
      }
    }
  }

  private List<Expected> wayOf(ClientStream stream, Journey leaving, double moves) {
    List<Expected> way = new ArrayList<>();
    Forecast forecast = stream.stay.forecast();
    NodeId next = forecast.isEmpty() ? null : forecast.likeliest();
    double chance = next == null ? 0 : moves * forecast.probability(next);
    Order.Approach approach = new Order.Approach(station.id(), leaving);
    while (next != null && chance >= LEAST_CHANCE && way.size() < MAX_STATIONS_AHEAD) {
      Helper helper = station.routes().to(next) == null ? null : stream.helper(next);
      if (helper == null || helper.chance > 0) {
        break;
      }
      helper.chance = chance;
      way.add(new Expected(helper, approach, chance));
      Readiness.Onward onward = helper.onward;
      if (onward == null) {
        break;
      }
      approach = new Order.Approach(next, onward.journey());
      next = onward.next();
      chance *= FURTHER_ON * onward.percent() / 100;
    }
    return way;
  }

  /** With no way known, the second stop stands for whichever neighbour comes next. */
  private List<Stop> stops(
      ClientStream stream,
      StayLengths.Remainder rest,
      boolean[] here,
      List<Expected> way,
      Journey leaving) {
    List<Stop> stops = new ArrayList<>();
    boolean[] coming = here.clone();
    for (int index = 0; index < coming.length; index++) {
      Upcoming document = stream.documents.get(index);
      coming[index] |= fetcher.secondsCopying(document.document()) >= 0 && index > 0;
    }
    stops.add(new Stop(rest.seconds(), coming, false));
    double[] usual = StayLengths.guess(leaving);
    for (Expected expected : way) {
      Helper helper = expected.helper();
      boolean[] ready = new boolean[here.length];
      for (int index = 0; index < ready.length; index++) {
        ready[index] = helper.ready.contains(stream.documents.get(index).document());
      }
      Readiness.Onward onward = helper.onward;
      double[] seconds =
          onward == null
              ? usual
              : onward.staysNanos().stream().mapToDouble(nanos -> nanos / 1e9).toArray();
      stops.add(new Stop(seconds, ready, helper.fetches(expected.chance())));
    }
    if (way.isEmpty()) {
      stops.add(new Stop(usual, new boolean[here.length], true));
    }
    return stops;
  }

  private void shareOut(ClientStream stream, Plan plan, RequestForecast forecast, double moves) {
    for (Profile neighbour : station.neighbours().all()) {
      SendingAhead.Share share =
          shares == null ? SendingAhead.Share.NEXT_STAY : shares.of(stream.stay, neighbour);
      Helper helper = share == SendingAhead.Share.NOTHING ? null : stream.helper(neighbour.id());
      if (helper != null) {
        IntToDoubleFunction chances =
            index ->
                moves
                    * (share == SendingAhead.Share.ALL
                        ? 1 - forecast.chance(0, index)
                        : forecast.chance(1, index));
        helper.chance = stream.stay.forecast().probability(neighbour.id());
        plan.fetchAt(helper, chances, false);
      }
    }
  }

  private void send(ClientStream stream, Plan plan, Map<NodeId, Order.Approach> approaches) {
    ClientId client = stream.stay.client();
    fetcher.receive(station.id(), new Order(client, null, plan.orderFor(station.id()), List.of()));
    for (Helper helper : stream.helpers.values()) {
      tell(
          helper,
          helper.update(
              client, approaches.get(helper.id), plan.orderFor(helper.id), station.nowNanos()));
    }
  }

  private void tell(Helper helper, @Nullable Order order) {
    if (order != null) {
      station.tell(helper.id, order);
    }
  }

  /** What this station expects of a client that has not come yet. */
  private Readiness.Onward outlookFor(ClientId client, Order.Approach approach) {
    Journey journey = Outlook.of(station).arrival(approach.from(), approach.journey());
    StayLengths.Remainder stay = stays.remainder(journey, 0, REPORTED_STAYS);
    List<Long> lengths = new ArrayList<>();
    for (double seconds : stay.seconds()) {
      lengths.add(nanosOf(seconds));
    }
    Forecast forecast = predictor.predict(client, journey);
    NodeId next = forecast.isEmpty() ? null : forecast.likeliest();
    double chance = next == null ? 0 : stay.moves() * forecast.probability(next);
    return new Readiness.Onward(
        lengths, next, (int) Math.round(100 * chance), leftAfter(journey, median(stay.seconds())));
  }

  /** A journey from another station may claim as many hand-offs as can be counted. */
  private static Journey leftAfter(Journey journey, double seconds) {
    return journey.handOffs() < Integer.MAX_VALUE ? journey.leftAfter(nanosOf(seconds)) : journey;
  }

  private static long nanosOf(double seconds) {
    return (long) (Math.min(seconds, 1e6) * 1e9);
  }

  private static double median(double[] sorted) {
    return sorted[sorted.length / 2];
  }
}
