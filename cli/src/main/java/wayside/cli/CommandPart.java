package wayside.cli;

import java.io.PrintWriter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** What a command, or a mixin of one, needs in order to talk to its user. */
abstract class CommandPart {
  @Spec private CommandSpec spec;

  final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  final PrintWriter err() {
    return spec.commandLine().getErr();
  }

  final ParseResult parsed() {
    return spec.commandLine().getParseResult();
  }

  /** Prints a line that is no result, and so goes to standard error. */
  final void tell(String note) {
    ErrorReporter.print(note, err());
  }

  /** Wrong usage, which is reported with a pointer to the command's help. */
  final ParameterException wrong(String reason) {
    return new ParameterException(spec.commandLine(), reason);
  }
}
