package wayside.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import wayside.testbed.report.ExperimentResult;
import wayside.testbed.scenario.Scenario;
import wayside.testbed.sweep.Mode;
import wayside.testbed.sweep.Shard;
import wayside.testbed.sweep.Sweep;

/** A mixin for the commands that run a scenario. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class ScenarioOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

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
    Path out = out();
    Sweep sweep = new Sweep(scenario, mode, this::tell);
    ExperimentResult experiment;
    try (Progress progress = progressOf(scenario.runs())) {
      experiment = sweep.runInto(out, progress::update);
    }
    tell("the report is " + out.resolve("report.html"));
    return ExperimentRows.of(experiment, everyMeasure);
  }

  /** Runs a part of the scenario, and gives a row that says where it is. */
  Row runShard(Mode mode, Shard shard) throws IOException, InterruptedException {
    Scenario scenario = choice.read();
    Path out = out();
    Sweep sweep = new Sweep(scenario, mode, this::tell);
    int runs = shard.shareOf(scenario.runs());
    Path file;
    try (Progress progress = progressOf(runs)) {
      file = sweep.runShardInto(out, shard, progress::update);
    }
    tell("when every shard is there, run: wayside merge " + out);
    return new Row().with("runs", runs).with("file", file.toString());
  }

  private Path out() {
    if (dir == null) {
      throw new ParameterException(command.commandLine(), "give --out DIR for the results");
    }
    return dir;
  }

  private Progress progressOf(int runs) {
    return Progress.start("runs", runs, command.commandLine().getErr());
  }

  private void tell(String note) {
    ErrorReporter.print(note, command.commandLine().getErr());
  }
}
