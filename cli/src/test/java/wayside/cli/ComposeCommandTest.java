package wayside.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.yaml.YAMLMapper;

class ComposeCommandTest {
  @TempDir Path folder;

  @Test
  void theShippedFileIsWhatItsScenarioGives() {
    Outcome written = Outcome.of("compose", "../docker/scenario.yaml");

    assertThat(written.err()).isEmpty();
    assertThat(Path.of("../docker/compose.yaml")).hasContent(written.out());
  }

  @ParameterizedTest
  @ValueSource(strings = {"roaming", "agreement", "paper-fuzzy", "paper-fccs", "paper-zc"})
  void waysideTakesEveryCommandThatItWrites(String scenario) {
    JsonNode services = servicesOf(Outcome.of("compose", scenario));

    List<String> commands =
        services.propertyNames().stream()
            .filter(name -> !List.of("keys", "prometheus", "grafana").contains(name))
            .map(name -> parsed(commandOf(services, name)))
            .toList();

    assertThat(commands).startsWith("origin", "node").endsWith("node", "load");
  }

  @Test
  void stationsKeepTheirLinksAndRolesUnderNamesThatHostsCanHave() throws IOException {
    // origin -- no -- St.Mary
    Outcome written =
        compose(
            """
            scheme: Hop_By_Hop
            tune.query-deadline: 500ms
            duration: 100s
            topology.type: listed
            stations:
              origin: {uplink: true, cache: 1GB, clients: false}
              no: {links: origin St.Mary, at: "0,0"}
              St.Mary: {cache: 1500}
            clients.count: 10
            """);
    JsonNode services = servicesOf(written);

    assertThat(written.err()).isEmpty();
    assertThat(commandOf(services, "station-0"))
        .contains("--id=origin", "--cache=1024MB", "--peer=no:3129")
        .doesNotContain("--no-uplink", "--peer=station-2:3129");

    assertThat(commandOf(services, "no"))
        .contains("--scheme=hop-by-hop", "--tune=query-deadline=500ms", "--at=0,0", "--no-uplink")
        .contains("--peer=station-0:3129", "--peer=station-2:3129");
    assertThat(commandOf(services, "load"))
        .contains("--node=no:3128", "--node=station-2:3128", "--rate=2", "--requests=200")
        .doesNotContain("--node=station-0:3128");
  }

  @Test
  void aTraceIsMountedAndItsNameStaysText() throws IOException {
    Files.writeString(folder.resolve("$HOME: \"a\" <<load>>.csv"), "time,url,size\n1,/a,100\n");

    JsonNode services = servicesOf(compose("traffic.trace: '$HOME: \"a\" <<load>>.csv'"));

    for (String service : List.of("origin", "load")) {
      assertThat(commandOf(services, service)).contains("--trace=/trace");
      assertThat(services.get(service).at("/volumes/0/source").asString())
          .isEqualTo(folder + "/$$HOME: \"a\" <<load>>.csv");
    }
  }

  @Test
  void recordedTripsPlaceTheStationsAndMoveTheClients() throws IOException {
    Files.writeString(folder.resolve("walk.csv"), "client,time,x,y\na,0,0,0\na,30,100,0\n");

    JsonNode services = servicesOf(compose("topology: {type: recorded, file: walk.csv}"));

    assertThat(commandOf(services, "load"))
        .contains("--movement=/movement", "--clients=1", "--requests=360")
        .anyMatch(option -> option.endsWith(":3128@100,0"));
    assertThat(services.at("/load/volumes/0/source").asString()).endsWith("/walk.csv");
    assertThat(services.get("origin").has("volumes")).isFalse();
  }

  @Test
  void whatContainersCannotPlayIsSaid() throws IOException {
    Outcome written =
        compose(
            """
            scheme: [zone, coop]
            topology: {type: moving}
            links.loss: 0.1
            stations.n1.down: 1m..2m
            """);

    assertThat(written.err())
        .contains("first of 2 points", "zone", "do not move")
        .contains("leave out links.loss, stations.n1.down\n");
  }

  @Test
  void badUseIsOneLine() throws IOException {
    Outcome.of("compose").assertOneLine(2, "SCENARIO");
    compose("topology.nodes: 251").assertOneLine(2, "mesh.yaml:1", "at most 250");
    compose("topology: {type: moving, nodes: 70, range: 5000}").assertOneLine(2, "n0", "64");
  }

  private Outcome compose(String scenario) throws IOException {
    return Outcome.of(
        "compose", Files.writeString(folder.resolve("mesh.yaml"), scenario).toString());
  }

  private static JsonNode servicesOf(Outcome written) {
    assertThat(written.status()).as(written.err()).isZero();
    return YAMLMapper.shared().readTree(written.out()).get("services");
  }

  private static List<String> commandOf(JsonNode services, String service) {
    return services.get(service).get("command").valueStream().map(JsonNode::asString).toList();
  }

  private static String parsed(List<String> command) {
    Object target =
        switch (command.get(0)) {
          case "origin" -> new OriginCommand();
          case "load" -> new LoadCommand();
          default -> new NodeCommand();
        };
    Wayside.configured(new CommandLine(target))
        .parseArgs(command.stream().skip(1).toArray(String[]::new));
    return command.get(0);
  }
}
