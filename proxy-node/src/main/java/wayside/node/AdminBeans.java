package wayside.node;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.autoconfigure.endpoint.EndpointAutoConfiguration;
import org.springframework.boot.actuate.autoconfigure.endpoint.jackson.JacksonEndpointAutoConfiguration;
import org.springframework.boot.actuate.autoconfigure.endpoint.web.WebEndpointAutoConfiguration;
import org.springframework.boot.actuate.autoconfigure.web.server.ManagementContextAutoConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.health.autoconfigure.actuate.endpoint.HealthEndpointAutoConfiguration;
import org.springframework.boot.health.autoconfigure.registry.HealthContributorRegistryAutoConfiguration;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.http.codec.autoconfigure.CodecsAutoConfiguration;
import org.springframework.boot.jackson.autoconfigure.JacksonAutoConfiguration;
import org.springframework.boot.micrometer.metrics.autoconfigure.MetricsAutoConfiguration;
import org.springframework.boot.micrometer.metrics.autoconfigure.export.prometheus.PrometheusMetricsExportAutoConfiguration;
import org.springframework.boot.micrometer.metrics.autoconfigure.jvm.JvmMetricsAutoConfiguration;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.boot.web.server.context.WebServerInitializedEvent;
import org.springframework.boot.webflux.autoconfigure.HttpHandlerAutoConfiguration;
import org.springframework.boot.webflux.autoconfigure.WebFluxAutoConfiguration;
import org.springframework.boot.webflux.autoconfigure.actuate.endpoint.web.WebFluxHealthEndpointExtensionAutoConfiguration;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.ServerResponse;
import wayside.core.time.Uptime;
import wayside.node.accesslog.AccessLog;
import wayside.node.admin.AdminGate;
import wayside.node.admin.AdminRoutes;
import wayside.node.admin.EntriesApi;
import wayside.node.admin.OfflineApi;
import wayside.node.admin.StatusApi;
import wayside.node.disk.DiskTier;
import wayside.node.disk.WallClock;
import wayside.node.listener.ClientListener;
import wayside.node.metrics.Meters;
import wayside.node.proxy.CertificateRefusals;
import wayside.node.proxy.RequestLog;
import wayside.node.store.DocumentListing;
import wayside.node.store.MemoryTier;
import wayside.node.store.Tiers;
import wayside.node.uplink.Destinations;
import wayside.node.uplink.Uplink;
import wayside.node.wire.EventLoops;

/**
 * The admin port, which is Boot's own server. It opens last, so a node that answers there is ready.
 * Auto-configurations are named one by one, which keeps the start short.
 */
@Configuration(proxyBeanMethods = false)
@ImportAutoConfiguration({
  CodecsAutoConfiguration.class,
  EndpointAutoConfiguration.class,
  HealthContributorRegistryAutoConfiguration.class,
  HealthEndpointAutoConfiguration.class,
  HttpHandlerAutoConfiguration.class,
  JacksonAutoConfiguration.class,
  JacksonEndpointAutoConfiguration.class,
  JvmMetricsAutoConfiguration.class,
  ManagementContextAutoConfiguration.class,
  MetricsAutoConfiguration.class,
  PrometheusMetricsExportAutoConfiguration.class,
  WebEndpointAutoConfiguration.class,
  WebFluxAutoConfiguration.class,
  WebFluxHealthEndpointExtensionAutoConfiguration.class
})
class AdminBeans {
  private static final int MAX_CONNECTIONS = 256;
  private static final Duration IDLE_TIMEOUT = Duration.ofSeconds(60);

  /** An SD card is better off with one write than with many small ones. */
  private static final Duration LOG_INTERVAL = Duration.ofSeconds(5);

  @Bean
  NettyReactiveWebServerFactory adminServer(NodeSettings settings, EventLoops loops) {
    NettyReactiveWebServerFactory factory =
        new NettyReactiveWebServerFactory(settings.adminAddress.getPort());
    factory.setAddress(settings.adminAddress.getAddress());
    factory.addServerCustomizers(
        server ->
            server.runOn(loops.group()).maxConnections(MAX_CONNECTIONS).idleTimeout(IDLE_TIMEOUT));
    return factory;
  }

  @Bean
  ApplicationListener<WebServerInitializedEvent> adminPortCloser(Destinations destinations) {
    return event -> destinations.close(event.getWebServer().getPort());
  }

  @Bean
  RequestLog requestLog(NodeSettings settings, WallClock clock, MeterRegistry registry) {
    if (settings.accessLog == null) {
      return RequestLog.NONE;
    }
    AccessLog log = AccessLog.open(settings.accessLog, clock::now, LOG_INTERVAL);
    FunctionCounter.builder("wayside.access.log.dropped", log, AccessLog::droppedLines)
        .description("Lines that the access log could not write")
        .register(registry);
    return log;
  }

  @Bean
  HealthIndicator accessLogHealthIndicator(RequestLog requestLog) {
    return () ->
        requestLog
            .trouble()
            .map(trouble -> Health.status(StoreBeans.DEGRADED).withDetail("trouble", trouble))
            .orElse(Health.up())
            .build();
  }

  @Bean
  Stopping proxyHealthIndicator() {
    return new Stopping();
  }

  @Bean
  AdminGate adminGate(NodeSettings settings, Stopping stopping) {
    return new AdminGate(settings.adminAddress, settings.adminToken, stopping::hasBegun);
  }

  @Bean
  RouterFunction<ServerResponse> adminRoutes(
      NodeSettings settings,
      ClientListener clients,
      MeshService mesh,
      Tiers tiers,
      MemoryTier memory,
      @Nullable DiskTier disk,
      Uplink uplink,
      CertificateRefusals refusals,
      Meters meters,
      Uptime uptime) {
    return AdminRoutes.of(
        new StatusApi(
            clients.address(),
            settings.origin,
            settings.siteCa == null ? List.of() : settings.siteCa.hosts(),
            mesh.station(),
            mesh.membership(),
            memory,
            disk,
            uplink,
            refusals,
            meters),
        new EntriesApi(
            new DocumentListing(tiers.pieces(), memory, disk, uptime),
            mesh.purges(),
            settings.recipes()),
        new OfflineApi(uplink));
  }
}
