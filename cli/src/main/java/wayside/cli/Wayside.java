package wayside.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;
import wayside.testbed.sweep.Shard;
import wayside.testbed.text.Units;
import wayside.workload.movement.Position;

/** The entry point. Results go to standard output; progress, logs and errors to standard error. */
@Command(
    name = "wayside",
    description = "A cooperative HTTP cache for edge devices, and its testbed.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Wayside.Version.class,
    showDefaultValues = true,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100)
public final class Wayside implements Callable<Integer> {
  static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          NodeCommand.class,
          KeygenCommand.class,
          CaCommand.class,
          ListCommand.class,
          PurgeCommand.class,
          PrefetchCommand.class,
          OriginCommand.class,
          LoadCommand.class,
          SimCommand.class,
          MergeCommand.class,
          RunCommand.class,
          PredictCommand.class,
          ComposeCommand.class,
          ModelCommand.class);

  @Spec private CommandSpec spec = CommandSpec.create();

  private Wayside() {}

  public static void main(String[] args) {
    System.exit(
        run(
            args,
            new PrintWriter(System.out, true, UTF_8),
            new PrintWriter(System.err, true, UTF_8)));
  }

  /** Runs one command. Returns 0 if it is done, 1 if it failed, 2 for wrong usage or input. */
  public static int run(String[] args, PrintWriter out, PrintWriter err) {
    CommandLine commands = new CommandLine(new Wayside());
    for (Class<?> command : commandsFor(args)) {
      commands.addSubcommand(new CommandLine(command)); // Given a class, it skips a transformer.
    }
    return run(commands, args, out, err);
  }

  static int run(CommandLine commands, String[] args, PrintWriter out, PrintWriter err) {
    try {
      return configured(commands)
          .setOut(out)
          .setErr(err)
          .setParameterExceptionHandler((wrong, unused) -> ErrorReporter.reportUsage(wrong, err))
          .setExecutionExceptionHandler(
              (failure, command, parsed) -> ErrorReporter.report(failure, err))
          .execute(args);
    } catch (OutOfMemoryError full) {
      return ErrorReporter.report(full, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** Only the one that is named, if any: reading every command's options would slow each start. */
  private static List<Class<?>> commandsFor(String[] args) {
    for (Class<?> command : COMMANDS) {
      if (args.length > 0 && command.getAnnotation(Command.class).name().equals(args[0])) {
        return List.of(command);
      }
    }
    return COMMANDS;
  }

  /** How every command reads its arguments. */
  static CommandLine configured(CommandLine commands) {
    return commands
        .registerConverter(Duration.class, Units::duration)
        .registerConverter(Position.class, Units::position)
        .registerConverter(Shard.class, Shard::parse)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false);
  }

  @Override
  public Integer call() {
    throw new ParameterException(
        spec.commandLine(), "name a command: " + String.join(", ", spec.subcommands().keySet()));
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Wayside.class.getPackage().getImplementationVersion();
      return new String[] {"wayside " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
