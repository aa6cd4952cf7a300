package wayside.node.peer;

import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import wayside.core.station.Profile;
import wayside.node.originMap.DistanceVector;
import wayside.node.originMap.Reach;

/**
 * How a node introduces itself, and later shows that it is still there.
 *
 * @param instance differs with every start, which tells a restart or a clone from the same node
 * @param host of its peer API; null for the address that the greeting comes from
 * @param port of its peer API
 * @param relayPort on that host, for relayed requests; 0 if it takes none
 * @param serial grows when the routes change, since a greeting and an answer can overtake each
 *     other
 * @param routes the stations that it can reach
 * @param spare whether it would do without this link, which ends if both ends say so
 */
public record Greeting(
    Profile profile,
    String instance,
    @Nullable String host,
    int port,
    int relayPort,
    long serial,
    List<Reach> routes,
    boolean spare) {
  private static final int MAX_INSTANCE_LENGTH = 64;
  private static final Pattern HOST = Pattern.compile("[\\w.:-]{1,253}");

  public Greeting {
    Objects.requireNonNull(profile, "profile");
    if (instance.isEmpty() || instance.length() > MAX_INSTANCE_LENGTH) {
      throw new IllegalArgumentException("an instance has 1 to 64 characters");
    }
    if (host != null && !HOST.matcher(host).matches()) {
      throw new IllegalArgumentException("a host is a name or an address");
    }
    if (port < 1 || port > 65_535 || relayPort < 0 || relayPort > 65_535) {
      throw new IllegalArgumentException("a port is from 1 to 65535");
    }
    if (routes.size() > DistanceVector.MAX_STATIONS) {
      throw new IllegalArgumentException(
          "a greeting has at most " + DistanceVector.MAX_STATIONS + " routes");
    }
    routes = List.copyOf(routes);
  }

  /** The next greeting of the same node. */
  public Greeting withRoutes(List<Reach> newRoutes) {
    return new Greeting(profile, instance, host, port, relayPort, serial + 1, newRoutes, spare);
  }

  public Greeting asSpare() {
    return new Greeting(profile, instance, host, port, relayPort, serial, routes, true);
  }
}
