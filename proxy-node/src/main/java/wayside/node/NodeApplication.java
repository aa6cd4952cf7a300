package wayside.node;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.function.LongSupplier;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Primary;
import wayside.core.time.Uptime;
import wayside.node.disk.WallClock;
import wayside.node.metrics.Meters;
import wayside.node.wire.ConnectionBudget;
import wayside.node.wire.EventLoops;

/** The parts of a node, and what all of them share. Nothing is scanned for. */
@SpringBootConfiguration(proxyBeanMethods = false)
@Import({
  MemoryBeans.class,
  StoreBeans.class,
  MeshBeans.class,
  HttpsBeans.class,
  ProxyBeans.class,
  AheadBeans.class,
  RelayBeans.class,
  AdminBeans.class
})
class NodeApplication {
  @Bean
  @Primary
  Uptime uptime(NodeSettings settings) {
    LongSupplier nanoTime = settings.nanoTime;
    long startNanos = nanoTime.getAsLong();
    return () -> nanoTime.getAsLong() - startNanos;
  }

  @Bean
  WallClock wallClock(NodeSettings settings, Uptime uptime) {
    return settings.wallClock.apply(uptime);
  }

  @Bean
  EventLoops loops(NodeSettings settings, ConnectionBudget budget) {
    return new EventLoops(settings.id + "-io", settings.threads, budget);
  }

  @Bean
  Meters meters(MeterRegistry registry) {
    return new Meters(registry);
  }

  @Bean
  CacheRulesByUrl rulebook(NodeSettings settings) {
    return new CacheRulesByUrl(settings);
  }
}
