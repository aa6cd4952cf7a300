package wayside.testbed.world;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import wayside.testbed.play.Play;
import wayside.testbed.sim.SimMesh;
import wayside.testbed.sim.Simulated;

/** Every 1,000 s a bus drives from n0 east to n1, and turns north-west to n2. It takes 200 s. */
class RecordedTopologyTest {
  private static final String BUSES = "topology: {type: recorded, file: buses.csv}\n";

  @TempDir Path folder;

  @BeforeEach
  void writeTheBuses() throws IOException {
    Files.writeString(
        folder.resolve("buses.csv"),
        IntStream.range(0, 30)
            .mapToObj(i -> "b,%d000,0,0\nb,%<d100,100,0\nb,%<d200,50,87\n".formatted(i + 1))
            .collect(Collectors.joining("", "id,time,x,y\n", "")));
  }

  @Test
  void eachTripIsAClientThatAsksOnlyWhileItIsUnderWay() throws IOException {
    World world = world(BUSES + "traffic.interval: 2s");
    List<ScheduledRequest> calls = calls(world);

    assertThat(world.specs().count()).isEqualTo(3);
    assertThat(calls).hasSizeBetween(2_800, 3_200).allMatch(call -> seconds(call) % 1_000 <= 200);
    assertThat(calls.stream().map(ScheduledRequest::client).distinct()).hasSize(30);
    assertThat(calls.stream().filter(call -> seconds(call) % 1_000 / 50 == 2))
        .allMatch(call -> call.station() == 1);
  }

  @Test
  void someTripsCanBeStartedCloseTogether() throws IOException {
    String yaml = BUSES + "clients: {trips: 10, start-within: 5m}";
    List<ScheduledRequest> calls = calls(world(yaml));

    assertThat(calls.stream().map(ScheduledRequest::client).distinct()).hasSize(10);
    assertThat(seconds(calls.get(calls.size() - 1))).isBetween(300L, 500L);
    assertThat(calls(world(yaml))).isEqualTo(calls);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> world(BUSES + "clients.trips: 31"))
        .withMessageContaining("clients.trips: the file has only 30");
  }

  @Test
  void aTracesClientsSetOutWithTheirFirstRequest() throws IOException {
    Files.writeString(
        folder.resolve("log.csv"),
        "time,client,id,size\n0,a,x,1\n100,a,x,1\n100,b,x,1\n200,b,x,1\n900,a,x,1\n");

    assertThat(calls(world(BUSES + "traffic.trace: log.csv")))
        .map(ScheduledRequest::station)
        .containsExactly(0, 1, 0, 1, 2);
  }

  @Test
  void aLogsStationsKeepTheirNamesAndHaveNoPositions() throws IOException {
    Files.writeString(folder.resolve("ap.csv"), "id,time,station\na,0,gym\na,9,hall\nb,0,shed\n");
    World world = world("topology: {type: recorded, file: ap.csv}\nstations.gym.cache: 1KB");

    assertThat(world.specs().get(0).cacheBytes()).isEqualTo(1_024);
    assertThat(world.specs().all()).allMatch(spec -> spec.position() == null);
    assertThat(world.topology().graphAt(0).neighboursOf(0)).containsExactly(1);
  }

  @Test
  void theItinerariesNameTheStationOfEachClientsNextStay() throws IOException {
    for (String yaml : List.of(BUSES, "clients: {count: 3, movement: walker}\nduration: 5m")) {
      World world = world(yaml);
      Itineraries future = world.itineraries();
      List<ScheduledRequest> calls = calls(world);
      for (ScheduledRequest call : calls) {
        OptionalInt next =
            calls.stream()
                .filter(
                    later ->
                        later.client() == call.client() && later.timeNanos() > call.timeNanos())
                .mapToInt(ScheduledRequest::station)
                .filter(station -> station != call.station())
                .findFirst();
        assertThat(future.nextStationOf(call.client(), call.timeNanos())).isEqualTo(next);
      }
    }
  }

  @Test
  void theScenarioChoosesThePredictor() throws IOException, InterruptedException {
    Files.writeString(
        folder.resolve("buses.csv"), "c,0,100,0\nc,100,200,0\n", StandardOpenOption.APPEND);

    assertThat(predictionHits(BUSES)).isZero();
    assertThat(predictionHits(BUSES + "predictor: learned")).isGreaterThan(0.8);
  }

  private double predictionHits(String yaml) throws IOException, InterruptedException {
    return Play.run(world(yaml), SimMesh::new).get("prediction_hit_ratio");
  }

  private World world(String yaml) throws IOException {
    return Simulated.world(folder, yaml, 1);
  }

  private static long seconds(ScheduledRequest call) {
    return NANOSECONDS.toSeconds(call.timeNanos());
  }

  private static List<ScheduledRequest> calls(World world) {
    List<ScheduledRequest> calls = new ArrayList<>();
    try (RequestSchedule demand = world.demand()) {
      for (ScheduledRequest call = demand.next(); call != null; call = demand.next()) {
        calls.add(call);
      }
    }
    return calls;
  }
}
