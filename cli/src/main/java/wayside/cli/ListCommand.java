package wayside.cli;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import wayside.node.http.Url;

@Command(
    name = "list",
    description = {
      "List what a running node holds.",
      "",
      "Prints a row for each stored response, in order of URL. A negative fresh_seconds means that"
          + " the copy is stale.",
      ""
    },
    footer = {"", "Examples:", "  wayside list", "  wayside list --prefix http://deb.debian.org/"})
final class ListCommand extends CommandPart implements Runnable {
  @Parameters(
      arity = "0..1",
      paramLabel = "URL",
      converter = StoredUrl.class,
      description = "Only this URL, in all its variants.")
  private @Nullable Url url;

  @Option(
      names = "--prefix",
      paramLabel = "URL",
      converter = StoredUrl.class,
      description = "Only the URLs that begin with this.")
  private @Nullable Url prefix;

  @Mixin private AdminOption admin;
  @Mixin private Output output;

  @Override
  public void run() {
    String selection = selection();
    List<Row> rows;
    try (RemoteNode node = admin.connect()) {
      rows =
          node.entries(selection).stream()
              .sorted(Comparator.comparing(entry -> entry.path("url").asString()))
              .map(ListCommand::row)
              .toList();
    }
    if (rows.isEmpty() && !output.isJson()) {
      tell(selection.isEmpty() ? "the node holds nothing" : "the node holds no such URL");
    } else {
      output.print(rows, out());
    }
  }

  private String selection() {
    if (url != null && prefix != null) {
      throw wrong("give a URL or --prefix, not both");
    }
    if (prefix != null) {
      return RemoteNode.selection("prefix", prefix.toString());
    }
    return url == null ? "" : RemoteNode.selection("url", url.toString());
  }

  private static Row row(JsonNode entry) {
    return new Row()
        .with("size_bytes", entry.path("size_bytes").asLong())
        .with("age_seconds", orUnknown(entry.path("age_seconds")), 0)
        .with("fresh_seconds", orUnknown(entry.path("fresh_seconds")), 0)
        .with("tier", entry.path("tier").asString())
        .with("url", entry.path("url").asString())
        // Last, so that scripts find the released columns in their places.
        .with("held_bytes", entry.path("held_bytes").asLong(entry.path("size_bytes").asLong()));
  }

  private static double orUnknown(JsonNode number) {
    return number.isNumber() ? number.asDouble() : Double.NaN;
  }
}
