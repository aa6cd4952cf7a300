package wayside.cli;

import io.netty.util.NetUtil;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import wayside.node.Node;
import wayside.testbed.live.Trial;
import wayside.workload.catalogue.Document;
import wayside.workload.traffic.Requests;
import wayside.workload.traffic.Traffic;
import wayside.workload.traffic.ZipfTraffic;

/** Where to watch the demo's mesh, and commands that walk a client through it. */
final class DemoTour {
  private static final int CENTRE = 0;
  private static final int EAST = 1;
  private static final int WEST = 4;

  private DemoTour() {}

  static void print(Trial trial, Traffic traffic, PrintWriter out) {
    List<Node> nodes = trial.nodes();
    String url = trial.origin().url() + documentFor(traffic).target();
    String admin = "http://" + NetUtil.toSocketAddressString(nodes.get(CENTRE).adminAddress());
    out.printf(
        """

        The fuzzy mesh is still running and its clients keep moving; Ctrl-C stops it.

          Dashboard: %s/

        Walk a client of your own from west to east, and watch Cache-Status and the middle
        node's reasons:

          %s
          %s
          curl -s %s/v1/clients/me
          %s

        The middle node's state and metrics:

          curl -s %s/v1/status
          curl -s %s/actuator/prometheus
        """,
        admin,
        fetch(nodes.get(WEST), url),
        fetch(nodes.get(CENTRE), url),
        admin,
        fetch(nodes.get(EAST), url),
        admin,
        admin);
    out.flush();
  }

  /**
   * One that nobody else asks for, since what every node has is never pushed. A trace has no such
   * document, so its first must do.
   */
  static Document documentFor(Traffic traffic) {
    if (traffic instanceof ZipfTraffic generated) {
      return generated.catalogue().own(generated.clients(), 0);
    }
    try (Requests requests = traffic.open()) {
      return Objects.requireNonNull(requests.next()).document();
    }
  }

  /** The URL may come from a log, so it is quoted for the shell and kept from curl's globbing. */
  private static String fetch(Node node, String url) {
    return "curl -sg -D- -o /dev/null --noproxy '' -x %s -H 'Wayside-Client: me' '%s'"
        .formatted(NetUtil.toSocketAddressString(node.clientAddress()), url.replace("'", "'\\''"));
  }
}
