package wayside.node;

import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.beans.BeansException;
import org.springframework.boot.Banner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.web.context.reactive.StandardReactiveWebEnvironment;
import org.springframework.boot.web.server.context.WebServerApplicationContext;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.MutablePropertySources;
import wayside.node.listener.ClientListener;
import wayside.node.metrics.Counts;
import wayside.node.metrics.Meters;
import wayside.node.peer.PeerServer;
import wayside.node.relay.RelayPort;

/** A running node. Any number can share a JVM. */
public final class Node implements AutoCloseable {
  private static final Map<String, Object> BOOT_PROPERTIES =
      Map.of(
          "management.endpoints.web.exposure.include", "health,prometheus",
          "management.endpoint.health.show-details", "always",
          "management.endpoint.health.status.order", "down," + StoreBeans.DEGRADED + ",up",
          "management.endpoints.web.discovery.enabled", "false",
          "management.metrics.use-global-registry", "false",
          "spring.web.resources.add-mappings", "false");

  private final ConfigurableApplicationContext context;
  private final ClientListener clients;
  private final InetSocketAddress peerAddress;
  private final InetSocketAddress adminAddress;
  private final Meters meters;

  private Node(NodeSettings settings, ConfigurableApplicationContext context) {
    this.context = context;
    this.clients = context.getBean(ClientListener.class);
    this.peerAddress = context.getBean(PeerServer.class).address();
    int adminPort =
        Objects.requireNonNull(((WebServerApplicationContext) context).getWebServer()).getPort();
    this.adminAddress = new InetSocketAddress(settings.adminAddress.getAddress(), adminPort);
    this.meters = context.getBean(Meters.class);
  }

  /**
   * Returns once the node listens on its three ports.
   *
   * @throws IllegalArgumentException if the peer or admin port would be open to strangers
   * @throws UncheckedIOException if a port or a file cannot be used
   */
  public static Node start(NodeSettings settings) {
    ExposureCheck.requireGuarded(settings);
    Ports.requireFree(settings);
    SpringApplication application = new SpringApplication(NodeApplication.class);
    application.setWebApplicationType(WebApplicationType.REACTIVE);
    application.setBannerMode(Banner.Mode.OFF);
    application.setLogStartupInfo(false);
    application.setRegisterShutdownHook(false);
    application.setDefaultProperties(BOOT_PROPERTIES);
    // Boot would reset the JVM's logging, and take settings from files and variables.
    application.setListeners(List.of());
    application.setEnvironment(
        new StandardReactiveWebEnvironment() {
          @Override
          protected void customizePropertySources(MutablePropertySources sources) {}
        });
    ApplicationContextInitializer<GenericApplicationContext> configured =
        context -> context.registerBean(NodeSettings.class, () -> settings);
    application.setInitializers(List.of(configured));
    try {
      return new Node(settings, application.run());
    } catch (BeansException failure) {
      throw unwrapped(failure);
    }
  }

  public InetSocketAddress clientAddress() {
    return clients.address();
  }

  public InetSocketAddress peerAddress() {
    return peerAddress;
  }

  public InetSocketAddress adminAddress() {
    return adminAddress;
  }

  /** A response that a client has in full is always included. */
  public Counts counts() {
    return meters.counts();
  }

  /** Takes no more clients, gives transfers to clients and peers some time to end, and closes. */
  public void shutDown(Duration grace) {
    long startNanos = System.nanoTime();
    context.getBean(Stopping.class).begin();
    clients.drain(grace);
    context.getBean(RelayPort.class).drain(grace.minusNanos(System.nanoTime() - startNanos));
    context.getBean(PeerServer.class).drain(grace.minusNanos(System.nanoTime() - startNanos));
    close();
  }

  /** Frees the ports and cuts any transfer that is under way. */
  @Override
  public void close() {
    context.close();
  }

  ApplicationContext parts() {
    return context;
  }

  private static RuntimeException unwrapped(BeansException failure) {
    Throwable cause = failure;
    while (cause instanceof BeansException && cause.getCause() != null) {
      cause = cause.getCause();
    }
    return cause instanceof RuntimeException own ? own : failure;
  }
}
