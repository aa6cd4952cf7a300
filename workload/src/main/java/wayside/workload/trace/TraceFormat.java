package wayside.workload.trace;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import wayside.workload.text.Cells;
import wayside.workload.text.InputFiles;

/** A kind of trace file, and the registry of them. */
public final class TraceFormat {
  /** In the order in which they are tried, the strictest first. */
  private static final List<TraceFormat> ALL =
      List.of(
          fixed(OracleGeneralReader::new, "oracleGeneral"),
          fixed(CommonLogReader::new, "common", "combined"),
          fixed(SquidLogReader::new, "squid"),
          table(Cells.CSV_SEPARATORS, "csv", "tsv"),
          table(TraceTableReader.BLANK_SEPARATORS, "plain"));

  private interface Opener {
    RecordReader open(BufferedInputStream bytes, ColumnMap columns) throws IOException;
  }

  private interface FixedOpener {
    RecordReader open(BufferedInputStream bytes) throws IOException;
  }

  private final List<String> names;
  private final boolean hasColumns;
  private final Opener opener;

  private TraceFormat(List<String> names, boolean hasColumns, Opener opener) {
    this.names = names;
    this.hasColumns = hasColumns;
    this.opener = opener;
  }

  private static TraceFormat fixed(FixedOpener opener, String... names) {
    return new TraceFormat(List.of(names), false, (bytes, columns) -> opener.open(bytes));
  }

  private static TraceFormat table(List<Character> separators, String... names) {
    return new TraceFormat(
        List.of(names), true, (bytes, columns) -> new TraceTableReader(bytes, separators, columns));
  }

  public static List<String> names() {
    return ALL.stream().flatMap(format -> format.names.stream()).toList();
  }

  /** The format with this name, in any letter case and with or without a hyphen. */
  public static TraceFormat named(String name) {
    for (TraceFormat format : ALL) {
      if (format.names.stream().map(Cells::plain).anyMatch(Cells.plain(name)::equals)) {
        return format;
      }
    }
    throw new IllegalArgumentException(
        "unknown trace format '" + name + "'; the formats are " + String.join(", ", names()));
  }

  static TraceFormat detect(Path file, ColumnMap columns) throws IOException {
    for (TraceFormat format : ALL) {
      try (BufferedInputStream bytes = InputFiles.open(file)) {
        if (format.takes(columns) && format.open(bytes, columns).fits()) {
          return format;
        }
      }
    }
    throw new IOException(
        columns.isEmpty()
            ? "it is empty, or is not in a known format (%s). If it is a table, %s"
                .formatted(String.join(", ", names()), Layout.ADVICE)
            : "it has no table with an id and a size where --trace-columns says");
  }

  boolean takes(ColumnMap columns) {
    return hasColumns || columns.isEmpty();
  }

  RecordReader open(BufferedInputStream bytes, ColumnMap columns) throws IOException {
    return opener.open(bytes, columns);
  }

  @Override
  public String toString() {
    return names.get(0);
  }
}
