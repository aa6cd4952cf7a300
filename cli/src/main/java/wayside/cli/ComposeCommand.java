package wayside.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import wayside.testbed.compose.ComposeFile;

@Command(
    name = "compose",
    description = {
      "Print a scenario as a Docker Compose file.",
      "",
      "It has an origin, a node for each station, the load generator, and optional Prometheus and"
          + " Grafana. What containers cannot play is named on standard error.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  wayside compose agreement --set scheme=coop > grid.yaml",
      "  docker compose -f grid.yaml up"
    })
final class ComposeCommand extends CommandPart implements Callable<Integer> {
  @Mixin private ScenarioChoice scenario;

  @Override
  public Integer call() throws IOException {
    out().print(ComposeFile.of(scenario.read(), this::tell));
    return ExitCode.OK;
  }
}
