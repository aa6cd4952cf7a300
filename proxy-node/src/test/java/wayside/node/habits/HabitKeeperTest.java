package wayside.node.habits;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.core.message.Journey;
import wayside.core.message.NodeId;
import wayside.core.prediction.Habit;
import wayside.core.prediction.Outlook;
import wayside.core.prediction.Predictor;
import wayside.core.prediction.Predictors;
import wayside.core.station.Neighbours;
import wayside.core.station.Profile;
import wayside.core.station.Tuning;
import wayside.node.metrics.Meters;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawOrigin;
import wayside.node.thread.StationThread;
import wayside.node.wire.EventLoops;

class HabitKeeperTest {
  private static final NodeId EAST = new NodeId("east");

  @TempDir Path data;
  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  @Test
  void aNodeWithoutPositionsRemembersWhereClientsWent() {
    RawOrigin origin = nodes.origin((request, out) -> out.respond(200, "page"));
    LiveNode east = nodes.node("east");
    LiveNode side = nodes.node("side");
    LiveNode middle = middle(east, side);
    middle.get(origin.url("/"), "Wayside-Client: ann");
    soon().until(() -> middle.admin("/v1/clients/ann").status() == 200);
    east.get(origin.url("/"), "Wayside-Client: ann");
    soon().until(() -> east.counts().handOffs() == 1);
    middle.close();

    LiveNode restarted = middle(east, side);
    restarted.get(origin.url("/"), "Wayside-Client: bob");
    soon().until(() -> restarted.admin("/v1/clients/bob").status() == 200);
    assertThat(restarted.adminJson("/v1/clients/bob").at("/neighbours/0/membership").asDouble())
        .as("the chance of east, which would be a half without the habit")
        .isGreaterThan(0.55);
  }

  @Test
  void newsIsWrittenWhileRunningAndNothingElseIs() throws IOException {
    Path file = data.resolve("habits.json");
    EventLoops loops = nodes.closedAfterwards(new EventLoops("test", 1));
    StationThread thread =
        nodes.closedAfterwards(
            new StationThread("test", () -> 0, 1, loops, new Meters(new SimpleMeterRegistry())));
    Profile self = new Profile(new NodeId("middle"), null, 1, null);
    Predictor learned =
        Predictors.create("learned", new Outlook(self, new Neighbours(), Tuning.STANDARD));
    try (HabitKeeper listener = new HabitKeeper(data, thread, learned, Duration.ofMillis(5))) {
      thread.execute(() -> learned.learn(Journey.NOT_BEGUN, EAST));
      soon().until(() -> Files.exists(file));
      Files.setLastModifiedTime(file, FileTime.fromMillis(0));
    }

    assertThat(Files.getLastModifiedTime(file).toMillis()).isZero();
    assertThat(new HabitFile(data).read()).containsExactly(new Habit(List.of(), Map.of(EAST, 1.0)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "null",
        "{'version':1}",
        "{'version':1,'habits':[{'came_from':[],'exits':{'east':1",
        "{'version':1,'habits':[{'came_from':[],'exits':{'east':-1}}]}",
        "{'version':2,'habits':[{'came_from':[],'exits':{'east':1}}]}"
      })
  void aDamagedOrNewerFileIsIgnored(String text) throws IOException {
    Files.writeString(data.resolve("habits.json"), text.replace('\'', '"'));

    assertThat(new HabitFile(data).read()).isEmpty();
  }

  private LiveNode middle(LiveNode... peers) {
    return nodes.node(
        "middle", settings -> settings.predictor("learned").disk(data, 16 << 20, 0), peers);
  }
}
