package wayside.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/** A mixin that gives a command {@code --json}, and prints its rows as a table or as JSON. */
final class Output {
  @Option(names = "--json", description = "Print the results as a JSON array of flat rows.")
  private boolean json;

  boolean isJson() {
    return json;
  }

  /** Prints a line for each row, under a line of keys. */
  void print(List<Row> rows, PrintWriter out) {
    if (json) {
      printJson(rows, out);
      return;
    }
    List<String> keys = keys(rows);
    List<List<String>> lines = new ArrayList<>(List.of(keys));
    for (Row row : rows) {
      lines.add(keys.stream().map(key -> text(row.cells().get(key))).toList());
    }
    align(
        lines,
        column -> rows.stream().noneMatch(r -> r.cells().get(keys.get(column)) instanceof String),
        out);
  }

  /** Prints a line for each key, which suits a few rows with many keys. The JSON is the same. */
  void printSideways(List<Row> rows, PrintWriter out) {
    if (json) {
      printJson(rows, out);
      return;
    }
    List<List<String>> lines = new ArrayList<>();
    for (String key : keys(rows)) {
      List<String> line = new ArrayList<>(List.of(key));
      rows.forEach(row -> line.add(text(row.cells().get(key))));
      lines.add(line);
    }
    boolean hasFigures =
        rows.stream()
            .flatMap(row -> row.cells().values().stream())
            .anyMatch(cell -> !(cell instanceof String));
    align(lines, column -> column > 0 && hasFigures, out);
  }

  private static void printJson(List<Row> rows, PrintWriter out) {
    JsonFactory json = new JsonFactory();
    List<String> objects = rows.stream().map(row -> asJson(row, json)).toList();
    out.println(objects.isEmpty() ? "[]" : "[\n  " + String.join(",\n  ", objects) + "\n]");
  }

  /** A mapper would take longer to start than many commands take to run. */
  private static String asJson(Row row, JsonFactory factory) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = factory.createGenerator(ObjectWriteContext.empty(), text)) {
      json.writeStartObject();
      row.cells()
          .forEach(
              (key, value) -> {
                json.writeName(key);
                if (value == null) {
                  json.writeNull();
                } else if (value instanceof String string) {
                  json.writeString(string);
                } else {
                  json.writeNumber(text(value));
                }
              });
      json.writeEndObject();
    }
    return text.toString();
  }

  private static List<String> keys(List<Row> rows) {
    return rows.stream().flatMap(row -> row.cells().keySet().stream()).distinct().toList();
  }

  private static String text(@Nullable Object value) {
    if (value instanceof BigDecimal figure) {
      return figure.toPlainString();
    }
    return value == null ? "-" : ErrorReporter.oneLine(value.toString());
  }

  private static void align(List<List<String>> lines, IntPredicate flushRight, PrintWriter out) {
    if (lines.isEmpty()) {
      return;
    }
    List<String> formats = new ArrayList<>();
    for (int column = 0; column < lines.get(0).size(); column++) {
      int width = 1;
      for (List<String> line : lines) {
        width = Math.max(width, line.get(column).length());
      }
      formats.add((flushRight.test(column) ? "%" : "%-") + width + "s");
    }
    String format = String.join("  ", formats);
    lines.forEach(line -> out.println(format.formatted(line.toArray()).stripTrailing()));
  }
}
