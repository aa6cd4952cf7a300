package wayside.cli;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import wayside.testbed.sweep.Mode;
import wayside.testbed.sweep.Shard;

@Command(
    name = "sim",
    description = {
      "Simulate caches, with no network.",
      "",
      "With a SCENARIO, simulates its mesh and writes tables, plots and a report to --out.",
      "With --trace, plays the file against one cache for each policy and size.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  wayside sim roaming --out results",
      "  wayside sim --trace access.log.gz --policy lru,gdsf,belady --cache 1MB,10MB"
    })
final class SimCommand extends CommandPart implements Callable<Integer> {
  @Mixin private ScenarioOptions scenarioMode;

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description = "Make only one of N parts of the runs, counted from 0, for 'wayside merge'.")
  private @Nullable Shard shard;

  @Mixin private ReplayOptions traceMode;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<String> given = parsed().matchedOptions().stream().map(OptionSpec::longestName).toList();
    if (!scenarioMode.namesAScenario() && !given.contains("--trace")) {
      throw wrong("give a SCENARIO, or --trace FILE");
    }
    given.stream().filter(option -> !option.equals("--json")).forEach(this::requireFittingMode);
    List<Row> rows = scenarioMode.namesAScenario() ? simulate() : traceMode.replay();
    output.print(rows, out());
    return ExitCode.OK;
  }

  private List<Row> simulate() throws IOException, InterruptedException {
    Mode simulated = Mode.simulated(Runtime.getRuntime().availableProcessors());
    return shard == null
        ? scenarioMode.run(simulated, output.isJson())
        : List.of(scenarioMode.runShard(simulated, shard));
  }

  private void requireFittingMode(String option) {
    boolean forScenarios = List.of("--out", "--set", "--shard").contains(option);
    if (forScenarios != scenarioMode.namesAScenario()) {
      throw wrong(
          option
              + (forScenarios
                  ? " needs a SCENARIO"
                  : " is not for a SCENARIO; change its keys with --set"));
    }
  }
}
