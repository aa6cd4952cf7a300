package wayside.cli;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import wayside.testbed.live.ScenarioMesh;
import wayside.testbed.sweep.Mode;

@Command(
    name = "run",
    description = {
      "Run a scenario on live nodes.",
      "",
      "Starts an origin and a real node for each station, on free ports of this machine, and plays"
          + " the scenario over HTTP with its time scaled. Every body is verified.",
      ""
    },
    footer = {"", "Examples:", "  wayside run agreement --set scheme=coop --out live"})
final class RunCommand extends CommandPart implements Callable<Integer> {
  private static final double MAX_TIME_SCALE = 10_000;

  @Mixin private ScenarioOptions scenario;

  @Option(
      names = "--time-scale",
      paramLabel = "N",
      defaultValue = "10",
      description =
          "How much faster than real time the scenario runs. The nodes' own work is stretched by as much.")
  private double timeScale;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (!(timeScale >= 1 && timeScale <= MAX_TIME_SCALE)) {
      throw wrong("--time-scale must be from 1 to 10000");
    }
    Set<String> told = ConcurrentHashMap.newKeySet();
    Consumer<String> notes =
        note -> {
          if (told.add(note)) {
            tell(note);
          }
        };
    Mode live =
        new Mode(
            "live, time scale "
                + BigDecimal.valueOf(timeScale).stripTrailingZeros().toPlainString(),
            1,
            (world, timeline) -> new ScenarioMesh(world, timeline, timeScale, notes),
            world -> ScenarioMesh.check(world, notes));
    try (QuietLog quiet = new QuietLog()) {
      output.print(scenario.run(live, output.isJson()), out());
    }
    return ExitCode.OK;
  }
}
