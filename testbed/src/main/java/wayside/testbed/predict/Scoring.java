package wayside.testbed.predict;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import wayside.core.message.ClientId;
import wayside.core.message.Journey;
import wayside.core.message.NodeId;
import wayside.core.movement.Position;
import wayside.core.prediction.Forecast;
import wayside.core.prediction.Outlook;
import wayside.core.prediction.Predictor;
import wayside.core.prediction.Predictors;
import wayside.core.station.Neighbours;
import wayside.core.station.Profile;
import wayside.core.station.Tuning;
import wayside.workload.movement.Trip;
import wayside.workload.movement.Trips;
import wayside.workload.seed.Seeds;

/**
 * Plays hand-offs in order of time. As in a node, each station has its own predictor, which starts
 * empty, is asked when a client arrives, and learns when that client leaves.
 */
public final class Scoring {
  private record HandOff(long timeNanos, int client, long residenceNanos, int from, int to) {}

  private final List<Outlook> outlooks = new ArrayList<>();
  private final List<HandOff> handOffs = new ArrayList<>();
  private final int clients;

  private Scoring(Trips trips) {
    clients = trips.all().size();
    for (Trips.Place place : trips.places()) {
      Neighbours neighbours = new Neighbours();
      place.neighbours().forEach(neighbour -> neighbours.up(profile(trips, neighbour)));
      outlooks.add(new Outlook(profile(trips, outlooks.size()), neighbours, Tuning.STANDARD));
    }
    for (int client = 0; client < clients; client++) {
      Trip trip = trips.all().get(client);
      for (int i = 1; i < trip.visits().size(); i++) {
        Trip.Visit from = trip.visits().get(i - 1);
        Trip.Visit to = trip.visits().get(i);
        long timeNanos = trip.startNanos() + to.afterNanos();
        long residenceNanos = to.afterNanos() - from.afterNanos();
        handOffs.add(new HandOff(timeNanos, client, residenceNanos, from.station(), to.station()));
      }
    }
    handOffs.sort(Comparator.comparingLong(HandOff::timeNanos));
  }

  /** A score for each predictor. */
  public static List<PredictionScore> of(Trips trips) {
    return Predictors.names().stream().map(new Scoring(trips)::score).toList();
  }

  private PredictionScore score(String name) {
    List<Predictor> predictors = outlooks.stream().map(o -> Predictors.create(name, o)).toList();
    List<Journey> journeys = new ArrayList<>(Collections.nCopies(clients, Journey.NOT_BEGUN));
    List<Forecast> forecasts = new ArrayList<>(Collections.nCopies(clients, Forecast.NONE));
    PredictionScore score = new PredictionScore(name, 0, 0, 0);
    for (HandOff handOff : handOffs) {
      int client = handOff.client();
      Journey before = journeys.get(client);
      NodeId from = outlooks.get(handOff.from()).self().id();
      Outlook reached = outlooks.get(handOff.to());
      if (before.handOffs() > 0) {
        score = score.plus(forecasts.get(client).ranking().indexOf(reached.self().id()));
      }
      predictors.get(handOff.from()).learn(before, reached.self().id());
      Journey after = reached.arrival(from, before.leftAfter(handOff.residenceNanos()));
      journeys.set(client, after);
      forecasts.set(
          client, predictors.get(handOff.to()).predict(new ClientId("c" + client), after));
    }
    return score;
  }

  /** Names break ties, so they are scrambled: a station's number may tell how early it is used. */
  private static Profile profile(Trips trips, int station) {
    var place = trips.places().get(station).position();
    NodeId id = new NodeId(Long.toHexString(Seeds.derive(0, station)));
    return new Profile(id, place == null ? null : Position.metres(place.x(), place.y()), 0, null);
  }
}
