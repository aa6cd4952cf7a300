package wayside.testbed.world;

import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.testbed.scenario.Keys;
import wayside.testbed.scenario.Point;
import wayside.workload.catalogue.Tags;
import wayside.workload.movement.Position;

/** Settles what each station has: the scenario's word on that station, or else the general rule. */
record StationSpecRules(Point point, Tags tags) {
  StationSpec spec(
      String name, @Nullable Position position, boolean gateway, boolean servesClients) {
    boolean uplink = point.find(Keys.STATION_UPLINK.of(name)).orElse(gateway);
    long cacheBytes =
        point
            .find(Keys.STATION_CACHE.of(name))
            .or(() -> point.find(Keys.GATEWAY_CACHE).filter(bytes -> uplink))
            .orElse(point.get(Keys.CACHE));
    boolean clients = point.find(Keys.STATION_CLIENTS.of(name)).orElse(servesClients);
    return new StationSpec(new NodeId(name), position, cacheBytes, uplink, tags.of(name), clients);
  }

  /** Refuses a scenario that speaks of a station which the topology lacks. */
  StationSpecs complete(List<StationSpec> all) {
    StationSpecs specs = new StationSpecs(all);
    point
        .namedStations()
        .forEach(
            (name, key) -> {
              if (specs.numberOf(new NodeId(name)) < 0) {
                throw point.wrong(
                    key,
                    "there is no such station; they are %s to %s"
                        .formatted(all.get(0).id(), all.get(all.size() - 1).id()));
              }
            });
    if (all.stream().noneMatch(StationSpec::gateway)) {
      throw point.wrong(Keys.GATEWAYS, "no station has an uplink");
    }
    return specs;
  }
}
