package wayside.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class MovementCommandsTest {
  private String walk;

  @BeforeEach
  void writeAWalkOf400MetresEast(@TempDir Path folder) throws IOException {
    String rows = "id,time,x,y\na,0,5000,0\na,1,0,0\na,200,5400,0\n";
    walk = Files.writeString(folder.resolve("walk.csv"), rows).toString();
  }

  @Test
  void predictPrintsARowForEachPredictor() {
    Outcome outcome = Outcome.of("predict", "--movement", walk, "--spacing", "100", "--json");

    assertThat(outcome.err()).contains("wild fixes dropped: 1", "trips: 1, stations: 5");
    assertThat(outcome.json()).hasSize(3);
    assertThat(outcome.json().get(0).toString())
        .isEqualTo("{\"predictor\":\"arrses\",\"handoffs\":3,\"top1\":1.0,\"top2\":1.0}");
  }

  @Test
  void predictSaysWhatIsWrong() {
    Outcome.of("predict", "--movment", walk).assertOneLine(2, "did you mean --movement?");
    Outcome.of("predict", "--movement", "fly").assertOneLine(2, "walker", "no such file");
    Outcome.of("predict", "--movement", walk, "--spacing", "0").assertOneLine(2, "spacing");
    Outcome.of("predict", "--movement", "still").assertOneLine(0, "nothing to score");
    Outcome.of("node", "--predictor", "oracle")
        .assertOneLine(2, "only in the simulator", "arrses, straight, learned");
  }

  @Test
  void loadMovesItsClientsAlongTheFile() {
    try (RunningOrigin origin = new RunningOrigin()) {
      String node = "--node=" + origin.url().getAuthority();
      String[] fitted = {"load", "--json", "--reverse", "--movement", walk, node, node};
      JsonNode row = Outcome.of(fitted).json().get(0);
      assertThat(row.get("clients").asInt()).isEqualTo(1);
      assertThat(row.get("requests").asInt()).isBetween(70, 130);
      assertThat(row.get("station_changes").asInt()).isEqualTo(1);

      Outcome misplaced =
          Outcome.of("load", "--reverse", "--movement", walk, node + "@0,0", node + "@100,0");
      assertThat(misplaced.err()).contains("no trip changes node");
    }
  }
}
