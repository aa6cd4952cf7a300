package wayside.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import wayside.testbed.report.ExperimentResult;
import wayside.testbed.sweep.Merge;

@Command(
    name = "merge",
    description = {
      "Join the shards of a simulation.",
      "",
      "Writes the tables, plots and report that 'wayside sim' would have written without --shard.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  wayside sim roaming --out results --shard 0/2",
      "  wayside sim roaming --out results --shard 1/2",
      "  wayside merge results"
    })
final class MergeCommand extends CommandPart implements Callable<Integer> {
  @Parameters(
      paramLabel = "DIR",
      description = "Holds every shard's shard-I-of-N.json. The results go there too.")
  private Path dir;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    ExperimentResult experiment = Merge.inPlace(dir);
    tell("the report is " + dir.resolve("report.html"));
    output.print(ExperimentRows.of(experiment, output.isJson()), out());
    return ExitCode.OK;
  }
}
