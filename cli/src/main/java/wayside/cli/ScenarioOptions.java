package wayside.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import wayside.testbed.report.ExperimentResult;
import wayside.testbed.scenario.Scenario;
import wayside.testbed.sweep.Mode;
import wayside.testbed.sweep.Shard;
import wayside.testbed.sweep.Sweep;

/** A mixin for the commands that run a scenario. */
final class ScenarioOptions extends CommandPart {
  @Mixin private ScenarioChoice choice;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the results go. An interrupted sweep goes on from what is there.")
  private @Nullable Path dir;

  boolean namesAScenario() {
    return choice.isMade();
  }

  /** Runs the scenario, writes its results, and gives a row of means for each point. */
  List<Row> run(Mode mode, boolean everyMeasure) throws IOException, InterruptedException {
    Scenario scenario = choice.read();
    Path out = folder();
    Sweep sweep = new Sweep(scenario, mode, this::tell);
    ExperimentResult experiment;
    try (Progress progress = Progress.start("runs", scenario.runs(), err())) {
      experiment = sweep.runInto(out, progress::update);
    }
    tell("the report is " + out.resolve("report.html"));
    return ExperimentRows.of(experiment, everyMeasure);
  }

  /** Runs a part of the scenario, and gives a row that says where it is. */
  Row runShard(Mode mode, Shard shard) throws IOException, InterruptedException {
    Scenario scenario = choice.read();
    Path out = folder();
    Sweep sweep = new Sweep(scenario, mode, this::tell);
    int runs = shard.shareOf(scenario.runs());
    Path file;
    try (Progress progress = Progress.start("runs", runs, err())) {
      file = sweep.runShardInto(out, shard, progress::update);
    }
    tell("when every shard is there, run: wayside merge " + out);
    return new Row().with("runs", runs).with("file", file.toString());
  }

  private Path folder() {
    if (dir == null) {
      throw wrong("give --out DIR for the results");
    }
    return dir;
  }
}
