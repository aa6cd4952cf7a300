package wayside.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import wayside.workload.trace.ColumnMap;
import wayside.workload.trace.TraceFile;
import wayside.workload.trace.TraceFormat;

/** A mixin that names a trace file and says how to read it. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class TraceOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description =
          "An access log, a table of requests or an oracleGeneral file; plain, gzip or zstd. Only"
              + " GETs with status 200 and a size above 0 count.")
  private @Nullable Path path;

  @Option(
      names = "--trace-format",
      paramLabel = "NAME",
      converter = FormatName.class,
      completionCandidates = FormatName.class,
      description = {"One of ${COMPLETION-CANDIDATES}.", "  Default: what the file holds"})
  private @Nullable TraceFormat format;

  @Option(
      names = "--trace-columns",
      paramLabel = "LIST",
      converter = Columns.class,
      description =
          "A table's columns by heading or number, such as time=1,id=url,size=4,client=2.")
  private @Nullable ColumnMap columns;

  /** Empty if no trace was named. */
  Optional<TraceFile> file() {
    if (path != null) {
      return Optional.of(
          TraceFile.of(path, format, Objects.requireNonNullElse(columns, ColumnMap.NONE)));
    } else if (format != null || columns != null) {
      throw new ParameterException(
          command.commandLine(), "--trace-format and --trace-columns need a --trace");
    }
    return Optional.empty();
  }

  boolean is(Path other) throws IOException {
    return path != null && Files.exists(other) && Files.isSameFile(path, other);
  }

  void warn(List<String> warnings) {
    warnings.forEach(warning -> ErrorReporter.print(warning, command.commandLine().getErr()));
  }

  static final class FormatName implements ITypeConverter<TraceFormat>, Iterable<String> {
    @Override
    public TraceFormat convert(String text) {
      return TraceFormat.named(text);
    }

    @Override
    public Iterator<String> iterator() {
      return TraceFormat.names().iterator();
    }
  }

  static final class Columns implements ITypeConverter<ColumnMap> {
    @Override
    public ColumnMap convert(String text) {
      return ColumnMap.parse(text);
    }
  }
}
