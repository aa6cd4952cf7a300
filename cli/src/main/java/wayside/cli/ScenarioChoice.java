package wayside.cli;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import wayside.testbed.scenario.Scenario;
import wayside.testbed.scenario.Scenarios;

/** A mixin that names a scenario, and changes its keys. */
final class ScenarioChoice extends CommandPart {
  @Parameters(
      paramLabel = "SCENARIO",
      arity = "0..1",
      completionCandidates = BuiltIn.class,
      description = "A YAML file, or one of ${COMPLETION-CANDIDATES}.")
  private @Nullable String name;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "Overrules a key of the scenario, as in cache=2MB or 'scheme=[simple, zone]'. Repeatable.")
  private @Nullable List<String> assignments;

  boolean isMade() {
    return name != null;
  }

  Scenario read() throws IOException {
    if (name == null) {
      throw wrong("give a SCENARIO");
    }
    return Scenarios.read(name, Objects.requireNonNullElse(assignments, List.of()));
  }

  static final class BuiltIn implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Scenarios.BUILT_IN.iterator();
    }
  }
}
