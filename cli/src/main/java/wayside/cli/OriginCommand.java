package wayside.cli;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import wayside.origin.OriginServer;
import wayside.origin.OriginSettings.Content;
import wayside.origin.OriginSettings.Faults;

@Command(
    name = "origin",
    description = {
      "Run an origin server for experiments.",
      "",
      "Serves generated documents, the URLs of an access log or a folder, with ETag, Last-Modified"
          + " and ranges. Its request and byte counts are at "
          + OriginServer.COUNTS_TARGET
          + ", and are printed when it is stopped.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  wayside origin",
      "  wayside origin --trace access.log.gz --delay 80ms --bandwidth 1MB",
      "  wayside origin --folder site --ttl 30s"
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class OriginCommand implements Runnable {
  static final String DEFAULT_HOST = "127.0.0.1";
  static final String DEFAULT_PORT = "8080";

  @Spec private CommandSpec command;

  @Option(
      names = "--listen",
      paramLabel = "ADDRESS",
      defaultValue = DEFAULT_HOST,
      description = "The address to listen on; 0.0.0.0 for all.")
  private String host;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      defaultValue = DEFAULT_PORT,
      description = "The port to listen on; 0 picks a free one.")
  private int port;

  @Option(
      names = "--folder",
      paramLabel = "DIR",
      description = "Serve the files under this folder, hidden ones too, and nothing else.")
  private @Nullable Path folder;

  @Mixin private CatalogueOptions catalogue;
  @Mixin private OriginOptions behaviour;

  @Option(
      names = "--cut-after",
      paramLabel = "SIZE",
      defaultValue = "0",
      converter = SizeConverter.class,
      description = "Close the connection after this much of any longer body; 0 for never.")
  private long cutAfterBytes;

  @Option(
      names = "--ignore-ranges",
      description = "Answer a request for a range with the whole document.")
  private boolean ignoresRanges;

  @Option(
      names = "--seed",
      paramLabel = "N",
      defaultValue = "1",
      description = "The same seed gives the same TTLs and update times.")
  private long seed;

  @Mixin private Output output;

  @Override
  public void run() {
    Conflicts.refuse(command, "--folder", "--trace", "--documents", "--size", "--update-every");
    if (port < 0 || port > 65_535) {
      throw new ParameterException(command.commandLine(), "--port must be 0 to 65535, not " + port);
    }
    Content content =
        folder == null ? new Content.Generated(catalogue.read()) : new Content.Folder(folder);
    OriginServer origin =
        OriginServer.start(
            behaviour
                .settings(new InetSocketAddress(host, port), content, seed)
                .with(new Faults(cutAfterBytes, ignoresRanges)));
    String served =
        content instanceof Content.Generated generated
            ? generated.catalogue().description()
            : "the files of " + folder;
    Foreground.untilStopped(
        () ->
            ErrorReporter.print(
                "serving " + served + " at " + origin.url(), command.commandLine().getErr()),
        () -> stop(origin));
  }

  private void stop(OriginServer origin) {
    origin.close();
    OriginServer.Counts counts = origin.counts();
    Row row = new Row().with("requests", counts.requests()).with("body_bytes", counts.bodyBytes());
    output.print(List.of(row), command.commandLine().getOut());
  }
}
