package wayside.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import wayside.testbed.live.ScenarioMesh;
import wayside.testbed.play.Play;
import wayside.testbed.scenario.Keys;
import wayside.testbed.scenario.Point;
import wayside.testbed.scenario.Scenario;
import wayside.testbed.scenario.Scenarios;
import wayside.testbed.world.Traces;
import wayside.testbed.world.World;

/** The demo's second part: the scenario {@code crossing} on live nodes, all its meshes at once. */
final class DemoViewer {
  private static final int TIME_SCALE = 15;

  private DemoViewer() {}

  static void show(Output output, PrintWriter out, Consumer<String> notes)
      throws InterruptedException {
    Scenario scenario = Scenarios.builtIn("crossing");
    notes.accept("playing a video along a row of nodes, at " + TIME_SCALE + " times the speed");
    List<Callable<Row>> runs = new ArrayList<>();
    for (Point point : scenario.points()) {
      runs.add(() -> play(new World(point, scenario.seeds().get(0), new Traces(notes)), notes));
    }
    List<Row> rows = new ArrayList<>();
    ExecutorService threads = Executors.newFixedThreadPool(runs.size());
    try {
      for (Future<Row> run : threads.invokeAll(runs)) {
        rows.add(run.get());
      }
    } catch (ExecutionException failure) {
      if (failure.getCause() instanceof RuntimeException cause) {
        throw cause;
      }
      throw new IllegalStateException(failure.getCause());
    } finally {
      threads.shutdownNow();
    }
    out.println();
    out.println("A viewer drives past six nodes. Its video needs 1.5 Mbit, and each uplink has 1.");
    out.println("Under adaptive, the next node fetches segments before the viewer gets there.");
    out.println();
    output.printSideways(rows, out);
    out.flush();
  }

  private static Row play(World world, Consumer<String> notes) throws InterruptedException {
    Map<String, Double> values =
        Play.run(
            world, (played, timeline) -> new ScenarioMesh(played, timeline, TIME_SCALE, notes));
    Row row = new Row().with("scheme", world.point().get(Keys.SCHEME));
    for (String key : List.of("stalled_ratio", "local_hit_ratio", "uplink_per_used_byte")) {
      row.with(key, Objects.requireNonNull(values.get(key)), 3);
    }
    return row;
  }
}
