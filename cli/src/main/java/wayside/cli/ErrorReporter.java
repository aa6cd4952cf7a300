package wayside.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;
import wayside.testbed.text.Spelling;

/**
 * Turns whatever a command throws into one line and an exit status.
 *
 * <p>An {@link IllegalArgumentException} or a {@link FileSystemException} is wrong input (2), and
 * anything else a failure (1). Wrappers, such as a framework's, are looked through.
 */
final class ErrorReporter {
  private static final int MAX_CAUSES = 20;

  private ErrorReporter() {}

  static int reportUsage(ParameterException wrong, PrintWriter err) {
    String command = wrong.getCommandLine().getCommandSpec().qualifiedName();
    print(describeUsage(wrong) + " (see " + command + " --help)", err);
    return ExitCode.USAGE;
  }

  static String describeUsage(ParameterException wrong) {
    if (wrong instanceof UnmatchedArgumentException unmatched) {
      return describeUnmatched(unmatched);
    }
    List<String> stray = wrong.getCommandLine().getUnmatchedArguments();
    if (wrong instanceof MissingParameterException && !stray.isEmpty()) {
      // What is missing was probably mistyped.
      return describeUnmatched(new UnmatchedArgumentException(wrong.getCommandLine(), stray));
    }
    String message = message(wrong).replaceFirst("^Error: ", "");
    if (wrong.getCause() instanceof IllegalArgumentException cause && wrong.getArgSpec() != null) {
      // Picocli puts the names of Java classes between the option and a converter's own words.
      message = message.split(": ", 2)[0] + ": " + message(cause);
    }
    return message
        .replaceFirst("is not (an int|a long)$", "is not a whole number, or is too large")
        .replaceFirst("is not a double$", "is not a number");
  }

  private static String describeUnmatched(UnmatchedArgumentException wrong) {
    CommandLine command = wrong.getCommandLine();
    String typed = wrong.getUnmatched().get(0);
    if (wrong.isUnknownOption()) {
      return unknown(
          "option", typed.split("=", 2)[0], command.getCommandSpec().optionsMap().keySet());
    }
    return command.getParent() == null
        ? unknown("command", typed, command.getSubcommands().keySet())
        : "Unexpected argument: '" + typed + "'";
  }

  private static String unknown(String kind, String typed, Set<String> names) {
    String hint =
        Spelling.meant(typed, names).map(name -> "; did you mean " + name + "?").orElse("");
    return "Unknown " + kind + ": '" + typed + "'" + hint;
  }

  static int report(Throwable failure, PrintWriter err) {
    LoggerFactory.getLogger(ErrorReporter.class).debug("The command failed", failure);
    List<Throwable> chain =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(MAX_CAUSES).toList();
    Throwable cause = chain.stream().filter(ErrorReporter::explains).findFirst().orElse(failure);
    print(describe(cause), err);
    return cause instanceof IllegalArgumentException || cause instanceof FileSystemException
        ? ExitCode.USAGE
        : ExitCode.SOFTWARE;
  }

  /** Prints a line that stays one line, whatever a file name or a server put into it. */
  static void print(String message, PrintWriter err) {
    err.println("wayside: " + oneLine(message));
  }

  static String oneLine(String text) {
    return text.replaceAll("[\\p{Cc}\\u2028\\u2029]+", " ").strip();
  }

  private static boolean explains(Throwable failure) {
    if (failure instanceof UncheckedIOException) {
      return !message(failure).equals(String.valueOf(failure.getCause()));
    }
    return failure instanceof IllegalArgumentException || failure instanceof IOException;
  }

  static String describe(Throwable failure) {
    if (failure instanceof NoSuchFileException missing) {
      return missing.getFile() + ": no such file or directory";
    } else if (failure instanceof AccessDeniedException denied) {
      return denied.getFile() + ": permission denied";
    } else if (failure instanceof NotDirectoryException file) {
      return file.getFile() + ": not a directory";
    } else if (failure instanceof OutOfMemoryError) {
      return "out of memory; allow more with JAVA_OPTS=-Xmx4g, for example";
    }
    return message(failure);
  }

  private static String message(Throwable failure) {
    return Objects.requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName());
  }
}
