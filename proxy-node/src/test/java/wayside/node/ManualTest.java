package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.web.reactive.function.server.RouterFunction;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;
import wayside.core.message.Message;
import wayside.core.movement.Position;
import wayside.node.http.Url;
import wayside.node.metrics.Meters;
import wayside.node.peer.PeerRoutes;
import wayside.node.store.CacheKey;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.OpenApi;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.TestCa;

/** Holds the reference pages to what a running node does. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ManualTest {
  private static final Path DOCS = Path.of("..", "docs");

  private final OpenApi api = OpenApi.read(DOCS.resolve("openapi.yaml"));
  private final LiveNodes nodes = new LiveNodes();
  private final RawOrigin origin =
      nodes.origin((request, out) -> out.respond(200, "text", "Cache-Control: max-age=600"));
  private LiveNode node;

  @BeforeAll
  void start(@TempDir Path folder) {
    node =
        nodes.node(
            "west",
            settings ->
                settings
                    .at(Position.metres(0, 0))
                    .siteCa(TestCa.in(folder.resolve("ca"), "example.org").sitePem())
                    .disk(folder, 16 << 20, 0)
                    .accessLog(folder.resolve("access.log")),
            nodes.nodeAt("east", 100, 0));
  }

  @AfterAll
  void stop() {
    nodes.afterEach(null);
  }

  @Test
  void openApiListsExactlyTheRoutes() {
    var parts = node.node().parts();
    PeerRoutes peer = new PeerRoutes(parts.getBean(MeshService.class), parts.getBean(Meters.class));

    assertThat(documented("peer")).isEqualTo(routesOf(peer.router()));
    assertThat(documented("admin")).isEqualTo(routesOf(parts.getBean(RouterFunction.class)));
  }

  @Test
  void openApiListsEveryKindOfMessage() {
    assertThat(api.schema("Message").at("/discriminator/mapping").propertyNames())
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(Message.class.getPermittedSubclasses())
                .map(kind -> kind.getSimpleName().toLowerCase(Locale.ROOT))
                .toList());
  }

  @Test
  void everyExampleIsAcceptedAndAnsweredAsDescribed() {
    // The node greets back, which must not reach whatever has the example's port.
    ((ObjectNode) api.root().at("/paths/~1v1~1greetings/post/requestBody/content"))
        .withObject("/application~1json/example")
        .put("port", origin.port());
    String url = origin.url("/a");
    Map<String, String> ids =
        Map.of("/v1/documents/{id}", CacheKey.of(Url.parse(url)).id().toString());
    for (OpenApi.Operation operation : api.operations()) {
      node.get(url, "Wayside-Client: tablet-7");
      InetSocketAddress port =
          operation.tag().equals("peer") ? node.node().peerAddress() : node.node().adminAddress();
      try (RawClient client = RawClient.to(port)) {
        client.send(operation.exampleRequest(ids.get(operation.path())));
        RawMessage answer = client.read();

        assertThat(answer.status()).as(operation.name() + ": " + answer.body()).isIn(200, 204);
        JsonNode described = api.resolved(operation.response(answer.status()));
        assertThat(described.isObject()).as(operation.name()).isTrue();
        JsonNode schema = described.at("/content/application~1json/schema");
        if (!schema.isMissingNode()) {
          api.check(JsonMapper.shared().readTree(answer.body()), schema, operation.name());
        }
      }
    }
  }

  @Test
  void metricsTableListsExactlyTheMetricsWithTheirTypesAndLabels() throws IOException {
    node.node().parts().getBean(Meters.class).pushed("any", 0, 0); // It appears with the first.
    String scrape = node.admin("/actuator/prometheus").body();

    List<String> served = new ArrayList<>();
    for (MatchResult type : matches("(?m)^# TYPE (wayside_\\w+) (\\w+)$", scrape).toList()) {
      String labels =
          matches("(?m)^" + type.group(1) + "(?:_count)?\\{(.*)}", scrape)
              .flatMap(series -> matches("(\\w+)=", series.group(1)))
              .map(label -> "`" + label.group(1) + "`")
              .distinct()
              .collect(Collectors.joining(", "));
      served.add(String.join("|", type.group(1), type.group(2), labels));
    }

    String page = Files.readString(DOCS.resolve("operating.md"));
    assertThat(matches("(?m)^\\| `(wayside_\\w+)` \\| (\\w+) \\|(.*?)\\|", page))
        .map(row -> String.join("|", row.group(1), row.group(2), row.group(3).strip()))
        .containsExactlyInAnyOrderElementsOf(served);
  }

  private Set<String> documented(String tag) {
    return api.operations().stream()
        .filter(operation -> operation.tag().equals(tag))
        .map(OpenApi.Operation::name)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** A router describes each of its routes as {@code (GET && /path) -> handler}. */
  private static Set<String> routesOf(RouterFunction<?> router) {
    return matches("\\(([A-Z]+) && (/\\S*)\\)", router.toString())
        .map(route -> route.group(1) + " " + route.group(2))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static Stream<MatchResult> matches(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results();
  }
}
