package wayside.cli;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import wayside.node.Node;

@Command(
    name = "node",
    description = {
      "Run one proxy node.",
      "",
      "Each option can also be a line of the --config file (cache: 128MB) or a variable"
          + " (WAYSIDE_CACHE=128MB). The command line goes before variables, and they before the"
          + " file.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  wayside node",
      "  wayside node --id east --at 100,0 --port 3138 --peer http://127.0.0.1:3129",
      "  wayside node --origin http://127.0.0.1:8080 --data cache --disk 8GB"
    })
final class NodeCommand extends CommandPart implements Callable<Integer> {
  /** How long transfers may go on once the node has been told to stop. */
  private static final Duration GRACE = Duration.ofSeconds(20);

  @Option(names = "--config", paramLabel = "FILE", description = "A YAML file of settings.")
  private @Nullable Path file;

  @SuppressWarnings("unused") // For the help and the first parse; Configuration does the second.
  @Mixin
  private NodeOptions given;

  @Override
  public Integer call() throws IOException {
    NodeOptions options = gather(System.getenv());
    Node node = Node.start(options.settings());
    Foreground.untilStopped(
        () ->
            tell(
                "node %s is ready: proxy on %s, peers on %s, admin on http://%s/v1/status"
                    .formatted(
                        options.id(),
                        NetUtil.toSocketAddressString(node.clientAddress()),
                        NetUtil.toSocketAddressString(node.peerAddress()),
                        NetUtil.toSocketAddressString(node.adminAddress()))),
        () -> {
          tell("stopping; transfers have " + GRACE.toSeconds() + " s to finish");
          node.shutDown(GRACE);
        });
    return ExitCode.OK;
  }

  private NodeOptions gather(Map<String, String> environment) throws IOException {
    Configuration configuration = new Configuration();
    String named = environment.getOrDefault(Configuration.FILE_VARIABLE, "");
    Path path = file == null && !named.isBlank() ? Path.of(named) : file;
    if (path != null) {
      configuration.addFile(ConfigFile.read(path));
    }
    configuration.addVariables(environment);
    configuration.addCommandLine(parsed());
    return configuration.options();
  }
}
