package wayside.cli;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import wayside.node.NodeSettings;

/** A mixin with every setting of a node. This class has its name and its ports. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class NodeOptions {
  private static final String LOOPBACK = "127.0.0.1";
  private static final int HIGHEST_PORT = 65_535;
  private static final int MAX_HOST_NAME_IN_ID = 48;

  @Option(
      names = "--id",
      paramLabel = "NAME",
      description = {"The node's name, unique in its mesh.", "  Default: HOSTNAME-PORT"})
  private @Nullable String id;

  @Option(
      names = "--listen",
      paramLabel = "ADDRESS",
      defaultValue = LOOPBACK,
      description = "The address for clients; 0.0.0.0 for all.")
  private String clientHost;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      defaultValue = "3128",
      description = "The port for clients. With 0, all three ports are picked freely.")
  private int port;

  @Option(
      names = "--peer-listen",
      paramLabel = "ADDRESS",
      defaultValue = LOOPBACK,
      description =
          "The address of the peer API. Off loopback it needs --mesh-key or --open-peers.")
  private String peerHost;

  @Option(
      names = "--peer-port",
      paramLabel = "PORT",
      description = {"The port of the peer API.", "  Default: --port + 1"})
  private @Nullable Integer peerPort;

  @Option(
      names = "--admin-listen",
      paramLabel = "ADDRESS",
      defaultValue = LOOPBACK,
      description =
          "The address of the admin API and metrics. Off loopback it needs --admin-token-file.")
  private String adminHost;

  @Option(
      names = "--admin-port",
      paramLabel = "PORT",
      description = {"The port of the admin API and metrics.", "  Default: --port + 2"})
  private @Nullable Integer adminPort;

  @Mixin private SecurityOptions security;
  @Mixin private MeshOptions mesh;
  @Mixin private StoreOptions store;
  @Mixin private ProxyOptions proxy;

  NodeSettings settings() {
    NodeSettings settings =
        new NodeSettings(id())
            .listen(
                address(clientHost, "--listen", "--port", port),
                address(
                    peerHost,
                    "--peer-listen",
                    "--peer-port",
                    peerPort == null ? after(1) : peerPort),
                address(
                    adminHost,
                    "--admin-listen",
                    "--admin-port",
                    adminPort == null ? after(2) : adminPort));
    security.applyTo(settings);
    mesh.applyTo(settings);
    store.applyTo(settings);
    proxy.applyTo(settings);
    return settings;
  }

  String id() {
    if (id == null) {
      // Nodes on free ports of one machine must not share a name.
      id = hostName() + "-" + (port == 0 ? "p" + ProcessHandle.current().pid() : port);
    }
    return id;
  }

  private int after(int places) {
    return port == 0 ? 0 : port + places;
  }

  private static InetSocketAddress address(
      String host, String hostOption, String portOption, int port) {
    if (host.matches("(\\[.*]|[^:]*):\\d+")) {
      throw new IllegalArgumentException(
          "%s takes an address alone, not '%s'; give the port as %s"
              .formatted(hostOption, host, portOption));
    }
    if (port < 0 || port > HIGHEST_PORT) {
      throw new IllegalArgumentException(portOption + " must be 0 to 65535, not " + port);
    }
    return new InetSocketAddress(host, port);
  }

  private static String hostName() {
    String name;
    try {
      // Java's own way asks the name service, which can take many seconds with the uplink down.
      name = Files.readString(Path.of("/proc/sys/kernel/hostname"));
    } catch (IOException notLinux) {
      name = "";
    }
    name = name.replaceAll("[^A-Za-z0-9.-]", "").replaceFirst("^[.-]+", "");
    return name.isEmpty()
        ? "node"
        : name.substring(0, Math.min(name.length(), MAX_HOST_NAME_IN_ID));
  }
}
