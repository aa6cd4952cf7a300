package wayside.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import wayside.node.https.CaDirectory;
import wayside.node.https.SiteCa;

@Command(
    name = "ca",
    description = {
      "Make the certificates with which nodes cache HTTPS for the hosts that you name.",
      "",
      "root.pem is for clients, site.pem for each node's --site-ca, and root.key for nobody.",
      "Running it again keeps the root and the hosts, and writes a new site.pem.",
      ""
    },
    footer = {"", "Example:", "  wayside ca --for pypi.example.org,registry.example.org --out ca"})
final class CaCommand extends CommandPart implements Callable<Integer> {
  @Option(
      names = "--for",
      paramLabel = "HOST",
      split = ",",
      showDefaultValue = Visibility.NEVER,
      description = "Hosts to add. Each covers its subdomains too.")
  private List<String> added = new ArrayList<>();

  @Option(
      names = "--drop",
      paramLabel = "HOST",
      split = ",",
      showDefaultValue = Visibility.NEVER,
      description = "Hosts of an earlier run to leave out.")
  private List<String> dropped = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder of the three files, made if it is missing.")
  private Path folder;

  @Mixin private Output output = new Output();

  @Override
  public Integer call() throws IOException {
    CaDirectory files = new CaDirectory(folder);
    boolean hadRoot = files.hasRoot();
    SiteCa site = files.issue(added, dropped, Instant.now());
    tell(
        hadRoot
            ? "kept " + files.rootCertificate() + ", so clients need no change"
            : "wrote %s for clients, and %s; keep that secret, and off the nodes"
                .formatted(files.rootCertificate(), files.rootKey()));
    tell("wrote " + files.site() + "; keep it secret, and start each node with it as --site-ca");
    Row row =
        new Row()
            .with("hosts", String.join(",", site.hosts()))
            .with("valid_until", LocalDate.ofInstant(site.end(), ZoneOffset.UTC).toString())
            .with("root_sha256", site.rootFingerprint());
    output.printSideways(List.of(row), out());
    return ExitCode.OK;
  }
}
