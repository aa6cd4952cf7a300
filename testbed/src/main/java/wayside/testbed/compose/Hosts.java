package wayside.testbed.compose;

import java.util.regex.Pattern;
import wayside.testbed.world.StationSpecs;

/** Each station's name as a service, which is also its host name. */
record Hosts(StationSpecs specs) {
  private static final Pattern HOST_NAME = Pattern.compile("[a-z]([a-z0-9-]{0,30}[a-z0-9])?");
  private static final Pattern TAKEN =
      Pattern.compile("keys|origin|load|prometheus|grafana|localhost|station-\\d+");

  String of(int station) {
    String id = specs.get(station).id().name();
    return HOST_NAME.matcher(id).matches() && !TAKEN.matcher(id).matches()
        ? id
        : "station-" + station;
  }
}
