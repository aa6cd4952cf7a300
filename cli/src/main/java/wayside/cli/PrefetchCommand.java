package wayside.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import wayside.node.http.Fields;
import wayside.node.http.Url;

@Command(
    name = "prefetch",
    description = {
      "Fill a running node from a list of URLs.",
      "",
      "Fetches each URL through the node, and then checks that the node holds it. The exit status"
          + " is 1 if any is not held.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  wayside prefetch lessons.txt",
      "  wayside prefetch pages.csv --header 'Accept-Encoding: gzip, deflate'"
    })
final class PrefetchCommand extends CommandPart implements Callable<Integer> {
  private static final int MAX_PARALLEL = 64;
  private static final Pattern FIELD = Pattern.compile("([\\w-]+): *([ -~]*)");

  @Parameters(
      paramLabel = "FILE",
      description = "A URL on each line, or a CSV table with a column named url.")
  private Path file;

  @Option(
      names = "--parallel",
      paramLabel = "N",
      defaultValue = "4",
      description = "How many downloads run at once.")
  private int parallel;

  @Option(
      names = "--header",
      paramLabel = "'NAME: VALUE'",
      description = "A request field, for responses that vary by it. Repeatable.")
  private @Nullable List<String> fieldLines;

  @Mixin private AdminOption admin;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    if (parallel < 1 || parallel > MAX_PARALLEL) {
      throw wrong("--parallel must be 1 to " + MAX_PARALLEL + ", not " + parallel);
    }
    Fields fields = fields();
    List<Url> urls = UrlList.read(file, this::tell);

    List<Prefetch.Result> results;
    try (RemoteNode node = admin.connect()) {
      urls.stream()
          .filter(node::tunnels)
          .findFirst()
          .ifPresent(
              url ->
                  tell(
                      "clients tunnel https:// past the cache, and will not get those copies;"
                          + " the node's --site-ca does not cover "
                          + url.host()));
      try (Progress progress = Progress.start("prefetch", urls.size(), err())) {
        results = new Prefetch(node, fields).run(urls, parallel, progress::update);
      }
    }

    output.print(results.stream().map(PrefetchCommand::row).toList(), out());
    long missing = results.stream().filter(result -> !result.stored()).count();
    if (missing > 0) {
      tell("not stored: " + missing + " of " + results.size() + " URLs");
    }
    return missing == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private Fields fields() {
    Fields fields = Fields.NONE;
    for (String line : fieldLines == null ? List.<String>of() : fieldLines) {
      Matcher parts = FIELD.matcher(line.strip());
      if (!parts.matches()) {
        throw wrong("--header '" + line + "' is not a field such as 'Accept-Language: fr'");
      }
      fields = fields.plus(parts.group(1), parts.group(2));
    }
    return fields.has("User-Agent") ? fields : fields.plus("User-Agent", "wayside-prefetch");
  }

  private static Row row(Prefetch.Result result) {
    return new Row()
        .with("status", result.status() == 0 ? Double.NaN : result.status(), 0)
        .with("size_bytes", result.bytes())
        .with("result", result.words())
        .with("url", result.url().toString());
  }
}
