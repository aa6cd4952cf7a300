package wayside.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import wayside.node.http.Url;
import wayside.node.keys.AdminToken;

/** A mixin that says which running node a command is for. */
final class AdminOption {
  @Option(
      names = "--admin",
      paramLabel = "HOST:PORT",
      defaultValue = "127.0.0.1:3130",
      converter = Address.class,
      description = "The node's admin port.")
  private Url address;

  @Option(
      names = "--admin-token-file",
      paramLabel = "FILE",
      defaultValue = "${env:WAYSIDE_ADMIN_TOKEN_FILE}",
      showDefaultValue = Visibility.NEVER,
      description = {
        "The node's admin token, if it has one.",
        "  Default: WAYSIDE_ADMIN_TOKEN_FILE"
      })
  private @Nullable String tokenFile;

  RemoteNode connect() {
    return new RemoteNode(
        address,
        tokenFile == null || tokenFile.isBlank() ? null : AdminToken.read(Path.of(tokenFile)));
  }

  static final class Address implements ITypeConverter<Url> {
    @Override
    public Url convert(String text) {
      if (!text.matches("(?i)(http://)?[^/]+:\\d+(/.*)?")) {
        throw new IllegalArgumentException(
            "'" + text + "' is not an address and port such as 127.0.0.1:3130");
      }
      return new UrlConverter().convert(text);
    }
  }
}
