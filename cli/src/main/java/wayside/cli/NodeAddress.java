package wayside.cli;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import wayside.testbed.text.Units;
import wayside.workload.movement.Position;
import wayside.workload.movement.Stations;

/** A node's client port, and where its station stands if the user said so. */
record NodeAddress(String host, int port, @Nullable Position position) {
  private static final double SPACING_METRES = 100;
  private static final Pattern FORM =
      Pattern.compile(
          "(?:http://)?(?<host>[\\w.-]+|\\[[\\w:.%]+\\]):(?<port>\\d{1,5})/?(?:@(?<at>.*))?",
          Pattern.CASE_INSENSITIVE);

  /** The stations as placed, or in hexagonal rings if none is. */
  static Stations stations(List<NodeAddress> nodes) {
    List<Position> placed =
        nodes.stream().map(NodeAddress::position).filter(Objects::nonNull).toList();
    if (placed.isEmpty()) {
      return Stations.hexagonal(nodes.size(), SPACING_METRES);
    }
    if (placed.size() < nodes.size()) {
      throw new IllegalArgumentException("give every --node a position (@X,Y), or none");
    }
    return new Stations(placed);
  }

  InetSocketAddress resolve() {
    return new InetSocketAddress(host, port);
  }

  static final class Converter implements ITypeConverter<NodeAddress> {
    @Override
    public NodeAddress convert(String text) {
      Matcher parts = FORM.matcher(text.strip());
      int port = parts.matches() ? Integer.parseInt(parts.group("port")) : 0;
      if (port < 1 || port > 65_535) {
        throw new IllegalArgumentException(
            "'" + text + "' is not a node such as 127.0.0.1:3128 or http://127.0.0.1:3128@100,0");
      }
      String at = parts.group("at");
      return new NodeAddress(parts.group("host"), port, at == null ? null : Units.position(at));
    }
  }
}
