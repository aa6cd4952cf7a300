package wayside.testbed.sweep;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import wayside.core.store.DocumentId;
import wayside.testbed.play.Play;
import wayside.testbed.report.ExperimentResult;
import wayside.testbed.report.Run;
import wayside.testbed.report.publish.Folder;
import wayside.testbed.scenario.Keys;
import wayside.testbed.scenario.Point;
import wayside.testbed.scenario.Scenario;
import wayside.testbed.world.Traces;
import wayside.testbed.world.World;

/** One scenario, run to the end. The results do not depend on how many threads did it. */
public final class Sweep {
  private record Task(Point point, long seed, String key) {
    Run with(Map<String, Map<String, Double>> values) {
      return new Run(point.label(), seed, Objects.requireNonNull(values.get(key)));
    }
  }

  private record Finished(Task task, Map<String, Double> values) {}

  private final Scenario scenario;
  private final Mode mode;
  private final Consumer<String> notes;
  private final Traces traces;
  private final String build = Build.fingerprint();
  private final List<Task> tasks = new ArrayList<>();

  /** Checks every point, so that a mistake in the last does not show only after hours. */
  public Sweep(Scenario scenario, Mode mode, Consumer<String> notes) {
    this.scenario = scenario;
    this.mode = mode;
    this.notes = notes;
    this.traces = new Traces(notes);
    for (Point point : scenario.points()) {
      World world = new World(point, scenario.seeds().get(0), traces);
      world.demand().close();
      mode.check().accept(world);
      String files = filesOf(point).map(Build::stampOf).collect(Collectors.joining());
      for (long seed : scenario.seeds()) {
        String inputs =
            String.join("\n", build, mode.name(), point.identity(), files, Long.toString(seed));
        tasks.add(new Task(point, seed, DocumentId.of(inputs).toString()));
      }
    }
    scenario.hiddenPolicies().ifPresent(notes);
  }

  /**
   * Makes the runs that an interrupted sweep in this directory has not made, and writes the
   * results.
   *
   * @param progress hears how many runs are done
   */
  public ExperimentResult runInto(Path dir, LongConsumer progress)
      throws IOException, InterruptedException {
    Folder.create(dir);
    try (Journal journal = Journal.open(dir)) {
      ExperimentResult experiment = resultsOf(tasks, journal, progress).publish(dir);
      journal.delete();
      return experiment;
    }
  }

  /** The same for one shard's runs, which it leaves for {@link Merge} in the file that it names. */
  public Path runShardInto(Path dir, Shard shard, LongConsumer progress)
      throws IOException, InterruptedException {
    Folder.create(dir);
    List<String> inputs =
        scenario.points().stream()
            .flatMap(Sweep::filesOf)
            .distinct()
            .map(Build::checksumOf)
            .toList();
    try (Journal journal = Journal.open(dir, shard)) {
      Results results = resultsOf(shard.pickFrom(tasks), journal, progress);
      Path file =
          new ShardFile(ShardFile.FORMAT_VERSION, shard, tasks.size(), build, inputs, results)
              .writeInto(dir);
      journal.delete();
      return file;
    }
  }

  private static Stream<Path> filesOf(Point point) {
    return Stream.of(Keys.TRACE, Keys.MOVEMENT_FILE)
        .flatMap(key -> point.find(key).stream())
        .map(Path::of);
  }

  private Results resultsOf(List<Task> chosen, Journal journal, LongConsumer progress)
      throws IOException, InterruptedException {
    Map<String, Map<String, Double>> values = new HashMap<>();
    chosen.forEach(task -> values.compute(task.key(), (key, none) -> journal.find(key)));
    if (!values.isEmpty()) {
      notes.accept("resuming: %s of %s runs are done".formatted(values.size(), chosen.size()));
    }
    runTheRest(chosen, values, journal, progress);
    return new Results(
        scenario.name(),
        scenario.description(),
        scenario.resolved(),
        scenario.seeds(),
        mode.name(),
        Build.version(),
        Runtime.version().toString(),
        chosen.stream().map(task -> task.with(values)).toList());
  }

  private void runTheRest(
      List<Task> chosen,
      Map<String, Map<String, Double>> results,
      Journal journal,
      LongConsumer progress)
      throws IOException, InterruptedException {
    ExecutorService threads = Executors.newFixedThreadPool(mode.threads());
    try {
      CompletionService<Finished> runs = new ExecutorCompletionService<>(threads);
      List<Future<Finished>> pending =
          chosen.stream()
              .filter(task -> !results.containsKey(task.key()))
              .map(task -> runs.submit(() -> run(task)))
              .toList();
      for (int i = 0; i < pending.size(); i++) {
        progress.accept(results.size());
        Finished finished = runs.take().get();
        journal.add(finished.task().key(), finished.values());
        results.put(finished.task().key(), finished.values());
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } finally {
      threads.shutdownNow();
      threads.awaitTermination(1, TimeUnit.MINUTES);
    }
  }

  private Finished run(Task task) throws InterruptedException {
    try {
      return new Finished(
          task, Play.run(new World(task.point(), task.seed(), traces), mode.stage()));
    } catch (IllegalArgumentException | UncheckedIOException explained) {
      throw explained;
    } catch (RuntimeException e) {
      StackTraceElement[] trace = e.getStackTrace();
      throw new IllegalStateException(
          "the run of %s with seed %s failed: %s%s"
              .formatted(
                  task.point().label(), task.seed(), e, trace.length == 0 ? "" : " at " + trace[0]),
          e);
    }
  }
}
