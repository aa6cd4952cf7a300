package wayside.cli;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import wayside.node.NodeSettings;
import wayside.node.access.AddressList;
import wayside.node.http.Url;
import wayside.node.uplink.OfflineMode;

/** A mixin that says whom a node serves, and how it deals with origins. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class ProxyOptions {
  @Option(
      names = "--origin",
      paramLabel = "URL",
      converter = UrlConverter.class,
      description = "Also be a reverse proxy for this server.")
  private @Nullable Url origin;

  @Option(
      names = "--allow",
      paramLabel = "CIDR",
      description = {
        "Addresses that may be clients. Repeatable; it replaces the default.",
        "  Default: loopback, private and link-local addresses"
      })
  private @Nullable List<String> allowed;

  @Option(
      names = "--connect-port",
      paramLabel = "PORT",
      defaultValue = "443",
      description = "A port that CONNECT may reach. Repeatable; it replaces the default.")
  private List<Integer> tunnelPorts;

  @Option(
      names = "--origin-timeout",
      paramLabel = "DURATION",
      defaultValue = "60s",
      description = "How long an origin may be silent, before its response or within it.")
  private Duration originTimeout;

  @Option(
      names = "--offline",
      paramLabel = "MODE",
      arity = "0..1",
      defaultValue = "auto",
      fallbackValue = "on",
      converter = ModeName.class,
      description =
          "When to serve stale copies. auto: when an origin cannot be reached. on (or no value):"
              + " always, and ask no origin. off: only under stale-if-error.")
  private OfflineMode offline;

  @Option(
      names = "--offline-ignore-must-revalidate",
      description = "Offline, serve even stale copies whose origin forbade that.")
  private boolean overruleOrigin;

  @Mixin private UplinkOptions uplink;

  void applyTo(NodeSettings settings) {
    uplink.applyTo(settings);
    if (origin != null) {
      settings.origin(origin);
    }
    if (allowed != null) {
      settings.allowedClients(AddressList.parse(allowed));
    }
    settings
        .tunnelPorts(Set.copyOf(tunnelPorts))
        .originTimeout(originTimeout)
        .offline(offline, overruleOrigin);
  }

  static final class ModeName implements ITypeConverter<OfflineMode> {
    @Override
    public OfflineMode convert(String text) {
      return switch (text.toLowerCase(Locale.ROOT)) {
        case "auto" -> OfflineMode.AUTO;
        case "on", "true" -> OfflineMode.ON;
        case "off", "false" -> OfflineMode.OFF;
        default -> throw new IllegalArgumentException("'" + text + "' is not auto, on or off");
      };
    }
  }
}
