package wayside.node;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import wayside.core.time.Uptime;
import wayside.node.store.Budget;
import wayside.node.wire.ConnectionBudget;
import wayside.node.wire.Overload;

/** The parts of the memory budget, their meters and their health. */
@Configuration(proxyBeanMethods = false)
class MemoryBeans {
  @Bean
  Overload overload(Uptime uptime, MeterRegistry registry) {
    Overload overload = new Overload(uptime);
    for (Overload.Action action : Overload.Action.values()) {
      FunctionCounter.builder("wayside.overload", overload, counts -> (double) counts.count(action))
          .description("What was given up for want of memory, or past a client's share")
          .tag("action", action.label())
          .register(registry);
    }
    return overload;
  }

  @Bean
  ConnectionBudget connectionBudget(
      NodeSettings settings, Overload overload, MeterRegistry registry) {
    long bytes = settings.memoryBudget().connectionBytes();
    ConnectionBudget budget = new ConnectionBudget(bytes, overload);
    measure(registry, "connections", budget::spentBytes, bytes);
    return budget;
  }

  @Bean
  Budget bodyBudget(NodeSettings settings, Overload overload, MeterRegistry registry) {
    MemoryBudget parts = settings.memoryBudget();
    if (!parts.offHeap()) {
      LoggerFactory.getLogger(Node.class)
          .warn("The cache is on the heap, because -XX:MaxDirectMemorySize is too small for it");
    }
    Budget budget =
        new Budget(
            parts.bodyBytes(),
            settings.cacheBytes,
            parts.offHeap(),
            () -> overload.note(Overload.Action.NOT_KEPT, "no room to keep a body in memory"));
    measure(registry, "bodies", budget::spentBytes, parts.bodyBytes());
    return budget;
  }

  @Bean
  HealthIndicator memoryHealthIndicator(Overload overload, ConnectionBudget connections) {
    return () ->
        overload
            .trouble()
            .or(
                () ->
                    Optional.of("memory is short, so transfers get small buffers")
                        .filter(text -> connections.isShort()))
            .map(trouble -> Health.status(StoreBeans.DEGRADED).withDetail("trouble", trouble))
            .orElse(Health.up())
            .build();
  }

  private static void measure(
      MeterRegistry registry, String part, Supplier<Number> usedBytes, long capacityBytes) {
    Gauge.builder("wayside.buffers.used.bytes", usedBytes).tag("part", part).register(registry);
    Gauge.builder("wayside.buffers.capacity.bytes", () -> capacityBytes)
        .tag("part", part)
        .register(registry);
  }
}
