package wayside.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import wayside.node.NodeSettings;
import wayside.node.keys.AdminToken;
import wayside.node.keys.MeshKey;

/** A mixin that says who may use a node's peer and admin ports, and what it decrypts. */
final class SecurityOptions {
  @Option(
      names = "--mesh-key",
      paramLabel = "FILE",
      description =
          "From wayside keygen. Speak TLS to neighbours, and only to those with this key.")
  private @Nullable Path keyFile;

  @Option(
      names = "--open-peers",
      description = "Let the peer API leave loopback with no key. Only for a closed lab.")
  private boolean openPeers;

  @Option(
      names = "--admin-token-file",
      paramLabel = "FILE",
      description = "Holds the password of the admin port: 16 to 256 characters.")
  private @Nullable Path tokenFile;

  @Option(
      names = "--site-ca",
      paramLabel = "FILE",
      description = "The site.pem from wayside ca. Cache HTTPS for its hosts, and tunnel the rest.")
  private @Nullable Path siteCaFile;

  void applyTo(NodeSettings settings) {
    if (siteCaFile != null) {
      settings.siteCa(siteCaFile);
    }
    settings.openPeers(openPeers);
    if (keyFile != null) {
      settings.meshKey(MeshKey.read(keyFile));
    }
    if (tokenFile != null) {
      settings.adminToken(AdminToken.read(tokenFile));
    }
  }
}
