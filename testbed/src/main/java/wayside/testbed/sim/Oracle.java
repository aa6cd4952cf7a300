package wayside.testbed.sim;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import wayside.core.message.ClientId;
import wayside.core.message.NodeId;
import wayside.core.prediction.Forecast;
import wayside.core.prediction.Predictor;
import wayside.core.station.Station;
import wayside.testbed.world.Itineraries;
import wayside.testbed.world.StationSpecs;
import wayside.testbed.world.World;

/**
 * The ceiling for predictors: it knows at which station a client will ask next, or that there is
 * none. It does not know when, nor for what.
 */
final class Oracle {
  private final StationSpecs specs;
  private final Itineraries future;
  private final boolean streams;

  Oracle(World world) {
    specs = world.specs();
    future = world.itineraries();
    streams = world.sessions().isPresent();
  }

  Predictor at(Station station) {
    return (client, journey) -> forecast(station, client);
  }

  private Forecast forecast(Station station, ClientId client) {
    int number = Names.numberOf(client);
    // A station is also asked about a streaming client that has yet to come.
    OptionalInt next =
        streams
            ? future.stationAfter(number, specs.numberOf(station.id()), station.nowNanos())
            : future.nextStationOf(number, station.nowNanos());
    if (next.isEmpty()) {
      return Forecast.NONE;
    }
    Map<NodeId, Double> weights = new HashMap<>();
    station.neighbours().all().forEach(neighbour -> weights.put(neighbour.id(), 0.0));
    weights.put(specs.get(next.getAsInt()).id(), 1.0);
    return Forecast.of(weights);
  }
}
