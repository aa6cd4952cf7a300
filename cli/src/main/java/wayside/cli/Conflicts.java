package wayside.cli;

import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Refuses options that would have no effect, rather than ignore them. */
final class Conflicts {
  private Conflicts() {}

  /** Fails if the user gave {@code option} and also one of {@code others}. */
  static void refuse(CommandSpec command, String option, String... others) {
    ParseResult given = command.commandLine().getParseResult();
    for (String other : others) {
      if (given.hasMatchedOption(option) && given.hasMatchedOption(other)) {
        throw new ParameterException(
            command.commandLine(), other + " cannot be used with " + option);
      }
    }
  }
}
