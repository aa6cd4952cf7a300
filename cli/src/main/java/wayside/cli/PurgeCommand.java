package wayside.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import wayside.node.http.Url;

@Command(
    name = "purge",
    description = {
      "Remove documents from a running node and its mesh.",
      "",
      "Prints how many documents this node gave up, how many of its neighbours have the purge, and"
          + " which known nodes of the mesh have not confirmed it. Those are told when they return,"
          + " for up to a day.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  wayside purge http://example.org/notes.pdf",
      "  wayside purge --prefix http://example.org/videos/",
      "  wayside purge --all"
    })
final class PurgeCommand extends CommandPart implements Runnable {
  /** As text, because picocli would call a later one that it cannot convert just unexpected. */
  @Parameters(paramLabel = "URL", description = "These URLs, in all their variants.")
  private List<String> typed = new ArrayList<>();

  @Option(
      names = "--prefix",
      paramLabel = "URL",
      converter = StoredUrl.class,
      description = "Every URL that begins with this.")
  private @Nullable Url prefix;

  @Option(names = "--all", description = "Everything.")
  private boolean all;

  @Mixin private AdminOption admin;
  @Mixin private Output output;

  @Override
  public void run() {
    List<Url> urls = typed.stream().map(new StoredUrl()::convert).toList();
    if (Stream.of(!urls.isEmpty(), prefix != null, all).filter(given -> given).count() != 1) {
      throw wrong("give one of: URLs, --prefix, --all");
    }
    List<Row> rows = new ArrayList<>();
    try (RemoteNode node = admin.connect()) {
      if (!urls.isEmpty()) {
        urls.forEach(url -> rows.add(purge(node, "url", url.toString(), url.toString())));
      } else if (prefix != null) {
        rows.add(purge(node, "prefix", prefix.toString(), prefix + "*"));
      } else {
        rows.add(purge(node, "all", "true", "*"));
      }
    }
    output.print(rows, out());
  }

  private static Row purge(RemoteNode node, String kind, String value, String shown) {
    JsonNode outcome = node.purge(RemoteNode.selection(kind, value));
    Row row = new Row();
    for (String key : List.of("documents", "peers_confirmed", "peers_pending")) {
      row.with(key, outcome.path(key).asLong());
    }
    List<String> unconfirmed =
        outcome.path("unconfirmed").valueStream().map(JsonNode::asString).toList();
    return row.with("purged", shown)
        .with("unconfirmed", unconfirmed.isEmpty() ? null : String.join(",", unconfirmed));
  }
}
