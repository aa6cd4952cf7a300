package wayside.node;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.handler.ssl.OptionalSslHandler;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.DependsOn;
import wayside.core.time.Uptime;
import wayside.node.disk.WallClock;
import wayside.node.https.Expiry;
import wayside.node.keys.MeshKey;
import wayside.node.listener.ClientListener;
import wayside.node.listener.ListenerLimits;
import wayside.node.listener.RequestHandler;
import wayside.node.metrics.Meters;
import wayside.node.peer.RelayFrames;
import wayside.node.proxy.CertificateRefusals;
import wayside.node.proxy.Interceptor;
import wayside.node.proxy.Proxy;
import wayside.node.proxy.ProxyParts;
import wayside.node.proxy.ProxySettings;
import wayside.node.proxy.RequestLog;
import wayside.node.relay.RelayVerifier;
import wayside.node.setup.PacFile;
import wayside.node.setup.SetupRoutes;
import wayside.node.store.Tiers;
import wayside.node.uplink.Destinations;
import wayside.node.uplink.MeshRelay;
import wayside.node.uplink.OriginMap;
import wayside.node.uplink.Throttle;
import wayside.node.uplink.Uplink;
import wayside.node.upstream.UpstreamClient;
import wayside.node.upstream.UpstreamLimits;
import wayside.node.wire.EventLoops;

/** The client port and the way to the origins. */
@Configuration(proxyBeanMethods = false)
class ProxyBeans {
  /** Apt gives up after 30 s of silence, and people sooner. */
  private static final Duration STALE_FALLBACK_DELAY = Duration.ofSeconds(10);

  /** The admin port opens after the client port, so it is closed here already if it is known. */
  @Bean
  Destinations destinations(NodeSettings settings) {
    Destinations destinations = new Destinations();
    destinations.close(settings.adminAddress.getPort());
    return destinations;
  }

  @Bean
  UpstreamClient originClient(NodeSettings settings, EventLoops loops) {
    UpstreamLimits limits =
        UpstreamLimits.DEFAULT
            .withResponseTimeout(settings.originTimeout)
            .withStallTimeout(settings.originTimeout);
    return new UpstreamClient(loops, limits, settings.trust, settings.parent);
  }

  @Bean
  Uplink uplink(
      NodeSettings settings,
      UpstreamClient client,
      MeshRelay mesh,
      Destinations destinations,
      Uptime uptime,
      WallClock wallClock,
      Meters meters) {
    OriginMap originMap = new OriginMap(destinations, settings.origin, settings.mappings);
    Long rate = settings.uplinkBytesPerSecond;
    Throttle throttle = rate == null ? null : new Throttle(rate, System::nanoTime);
    return new Uplink(
        client,
        mesh,
        originMap,
        settings.recipes(),
        throttle,
        settings.offlineMode,
        uptime,
        wallClock,
        meters);
  }

  @Bean
  HealthIndicator uplinkHealthIndicator(Uplink uplink, MeterRegistry registry) {
    Gauge.builder("wayside.uplink.portal", () -> uplink.portal().trouble() == null ? 0 : 1)
        .description("1 while a captive portal answers in place of the origins")
        .register(registry);
    return () -> {
      String trouble = uplink.portal().trouble();
      return trouble == null
          ? Health.up().build()
          : Health.status(StoreBeans.DEGRADED).withDetail("trouble", trouble).build();
    };
  }

  @Bean
  Proxy proxy(
      NodeSettings settings,
      Tiers tiers,
      Uplink uplink,
      MeshService mesh,
      CacheRulesByUrl rules,
      RequestLog requestLog,
      Meters meters,
      Uptime uptime) {
    return new Proxy(
        new ProxySettings(
            settings.memberName(),
            settings.origin,
            settings.mappedNames(),
            rules,
            settings.recipes(),
            settings.tunnelPorts,
            STALE_FALLBACK_DELAY,
            settings.offlineOverrulesOrigin),
        new ProxyParts(
            tiers,
            mesh.pieces(),
            uplink,
            mesh.station(),
            new RelayVerifier(mesh.membership(), settings.meshKey != null),
            mesh.purges(),
            meters,
            requestLog,
            uptime));
  }

  @Bean
  CertificateRefusals certificateRefusals(Uptime uptime, MeterRegistry registry) {
    CertificateRefusals refusals = new CertificateRefusals(uptime);
    FunctionCounter.builder("wayside.certificate.refusals", refusals, CertificateRefusals::count)
        .description("Times that a client refused the site's certificate, and was then tunnelled")
        .register(registry);
    return refusals;
  }

  @Bean
  @DependsOn("peerServer")
  ClientListener clientListener(
      NodeSettings settings,
      EventLoops loops,
      FirstGreetings firstGreetings,
      Proxy cache,
      CertificateRefusals refusals,
      @Nullable Expiry expiry) {
    // With neither an uplink nor a key, a decrypted request could only leave in the clear.
    boolean mayDecrypt = settings.hasUplink || settings.meshKey != null;
    RequestHandler proxy = cache;
    if (settings.siteCa != null && expiry != null && mayDecrypt) {
      var interceptor = new Interceptor(cache, settings.siteCa, settings.tunnelPorts, refusals);
      proxy = request -> (expiry.hasEnded() ? cache : interceptor).handle(request);
    }
    // A reverse proxy's paths are all its origin's.
    if (settings.origin != null) {
      return listen(settings.clientAddress, settings, loops, firstGreetings.before(proxy));
    }
    PacFile pac = new PacFile(settings.adminAddress.getPort(), settings.tunnelPorts);
    SetupRoutes setup = new SetupRoutes(proxy, settings.mappedNames(), pac, settings.siteCa);
    ClientListener listener =
        listen(settings.clientAddress, settings, loops, firstGreetings.before(setup));
    setup.listeningOn(listener.address());
    return listener;
  }

  static ClientListener listen(
      InetSocketAddress address, NodeSettings settings, EventLoops loops, RequestHandler handler) {
    MeshKey key = settings.meshKey;
    return ClientListener.start(
        address,
        loops,
        settings.memberName(),
        ListenerLimits.DEFAULT,
        settings.allowedClients::contains,
        pipeline -> {
          if (key != null) { // Neighbours begin with mutual TLS where clients speak plainly.
            pipeline.addFirst(new OptionalSslHandler(key.answering()));
          }
        },
        RelayFrames.around(handler));
  }
}
