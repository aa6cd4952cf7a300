package wayside.node;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import wayside.core.time.Uptime;
import wayside.node.disk.WallClock;
import wayside.node.https.Expiry;
import wayside.node.https.SiteCa;
import wayside.node.wire.EventLoops;

/** What the site's certificate covers and when it ends, in the log, the metrics and health. */
@Configuration(proxyBeanMethods = false)
class HttpsBeans {
  private static final long CHECK_SECONDS = 10;

  @Bean
  @Nullable Expiry expiry(
      NodeSettings settings,
      WallClock clock,
      Uptime uptime,
      EventLoops loops,
      MeterRegistry registry) {
    Logger log = LoggerFactory.getLogger(Expiry.class);
    List<String> tunnelled = settings.tunnelledRecipeHosts();
    if (!tunnelled.isEmpty()) {
      log.info(
          "Recipes apply only to plain HTTP for {}. To cache their HTTPS, name them in 'wayside ca --for', and give its site.pem as --site-ca",
          String.join(", ", tunnelled));
    }
    SiteCa ca = settings.siteCa;
    if (ca == null) {
      return null;
    }
    log.info("The site certificate covers {} until {}", String.join(", ", ca.hosts()), ca.end());
    Gauge.builder("wayside.site.certificate.end.seconds", () -> ca.end().getEpochSecond())
        .description("When the site certificate ends, in Unix time")
        .register(registry);
    Expiry expiry = new Expiry(ca.end(), clock, uptime, log::warn);
    var unused =
        loops.group().scheduleWithFixedDelay(expiry::check, 0, CHECK_SECONDS, TimeUnit.SECONDS);
    return expiry;
  }

  @Bean
  HealthIndicator siteCaHealthIndicator(@Nullable Expiry expiry) {
    return () ->
        Optional.ofNullable(expiry)
            .flatMap(Expiry::check)
            .map(trouble -> Health.status(StoreBeans.DEGRADED).withDetail("trouble", trouble))
            .orElse(Health.up())
            .build();
  }
}
