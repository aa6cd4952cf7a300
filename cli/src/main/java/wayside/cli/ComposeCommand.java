package wayside.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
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
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class ComposeCommand implements Callable<Integer> {
  @Spec private CommandSpec command;
  @Mixin private ScenarioChoice scenario;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = command.commandLine().getErr();
    String file = ComposeFile.of(scenario.read(), note -> ErrorReporter.print(note, err));
    command.commandLine().getOut().print(file);
    return ExitCode.OK;
  }
}
