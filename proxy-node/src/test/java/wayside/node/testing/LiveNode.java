package wayside.node.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.awaitility.core.ConditionFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import wayside.node.Node;
import wayside.node.http.Url;
import wayside.node.metrics.Counts;
import wayside.node.store.CacheKey;

/** A running node, seen through its three ports. */
public record LiveNode(String id, Node node) implements AutoCloseable {
  public static ConditionFactory soon() {
    return await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(20));
  }

  public RawClient connect() {
    return RawClient.to(node.clientAddress());
  }

  /** A GET on a connection of its own. */
  public RawMessage get(String target, String... fieldLines) {
    return getFrom(node.clientAddress(), target, fieldLines);
  }

  public RawMessage admin(String target) {
    return getFrom(node.adminAddress(), target);
  }

  /** Any request to the admin port; the body is ASCII. */
  public RawMessage admin(String method, String target, String body, String... fieldLines) {
    try (RawClient client = RawClient.to(node.adminAddress())) {
      String[] lines = Arrays.copyOf(fieldLines, fieldLines.length + 1);
      lines[fieldLines.length] = "Content-Length: " + body.length();
      client.send(RawClient.request(method, target, lines) + body);
      return client.read();
    }
  }

  public JsonNode adminJson(String target) {
    RawMessage answer = admin(target);
    assertThat(answer.status()).as(answer.body()).isEqualTo(200);
    return JsonMapper.shared().readTree(answer.bytes());
  }

  public RawMessage peerApi(String target, String... fieldLines) {
    return getFrom(node.peerAddress(), target, fieldLines);
  }

  public Url peerUrl() {
    return Url.parse("http://127.0.0.1:" + node.peerAddress().getPort());
  }

  /** Whether it has a fresh copy of a URL that does not vary. Asking changes nothing. */
  public boolean holds(String url) {
    return peerApi("/v1/documents/" + CacheKey.of(Url.parse(url)).id()).status() == 200;
  }

  public Counts counts() {
    return node.counts();
  }

  /** The sum of a Prometheus metric's series that have all these labels, such as {@code a="b"}. */
  public double metric(String name, String... labels) {
    return admin("/actuator/prometheus")
        .body()
        .lines()
        .filter(line -> line.startsWith(name + " ") || line.startsWith(name + "{"))
        .filter(line -> List.of(labels).stream().allMatch(line::contains))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  public boolean isNeighbourOf(LiveNode other) {
    return adminJson("/v1/status")
        .get("peers")
        .valueStream()
        .anyMatch(peer -> peer.get("up").asBoolean() && peer.get("id").asString().equals(other.id));
  }

  /** Waits for the route to a gateway to be "none", or one such as "g via b in 2". */
  public void awaitGateway(String route) {
    soon().until(this::gatewayRoute, route::equals);
  }

  private String gatewayRoute() {
    JsonNode route = adminJson("/v1/status").get("gateway");
    return route.isNull()
        ? "none"
        : "%s via %s in %s"
            .formatted(route.get("id").asString(), route.get("via").asString(), route.get("hops"));
  }

  public void awaitNeighbour(LiveNode other) {
    soon().until(() -> isNeighbourOf(other) && other.isNeighbourOf(this));
  }

  @Override
  public void close() {
    node.close();
  }

  private static RawMessage getFrom(InetSocketAddress port, String target, String... fieldLines) {
    try (RawClient client = RawClient.to(port)) {
      return client.get(target, fieldLines);
    }
  }
}
