package wayside.node;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import wayside.core.station.Parameter;
import wayside.core.store.StoreSettings;
import wayside.core.time.Uptime;
import wayside.node.disk.DiskTier;
import wayside.node.disk.Dropped;
import wayside.node.disk.WallClock;
import wayside.node.store.Budget;
import wayside.node.store.DecryptionMark;
import wayside.node.store.DiskDocuments;
import wayside.node.store.MemoryTier;
import wayside.node.store.Sharing;
import wayside.node.store.TierHoldings;
import wayside.node.store.Tiers;

/** The tiers, their gauges and their health. */
@Configuration(proxyBeanMethods = false)
class StoreBeans {
  /** The node still serves, so a supervisor that restarts what is down must leave it alone. */
  static final String DEGRADED = "DEGRADED";

  @Bean
  MemoryTier memoryTier(NodeSettings settings, Uptime uptime, MeterRegistry registry) {
    Experiment experiment = settings.experiment;
    MemoryTier memory =
        experiment == null
            ? new MemoryTier(settings.cacheBytes, settings.memoryPolicy(), uptime)
            : MemoryTier.plain(
                new StoreSettings(
                    settings.cacheBytes,
                    settings.memoryPolicy(),
                    experiment.entryOverheadBytes(),
                    experiment.expiredFirst()),
                uptime,
                settings.seed());
    measure(registry, "memory", memory::size, memory::usedBytes, memory::capacityBytes);
    countEvictions(registry, "memory", memory, MemoryTier::evictions);
    countShed(registry, "memory-use", memory, MemoryTier::shedHits);
    return memory;
  }

  @Bean
  @Nullable DiskTier diskTier(NodeSettings settings, WallClock clock, MeterRegistry registry) {
    if (settings.disk == null) {
      return null;
    }
    long bufferBytes = settings.memoryBudget().diskBytes();
    DiskTier disk =
        DiskTier.open(settings.disk.withReadBuffers(bufferBytes), clock, settings.medium);
    measure(registry, "disk", disk::size, disk::usedBytes, disk::capacityBytes);
    countEvictions(registry, "disk", disk, DiskTier::evictions);
    for (Dropped kind : Dropped.values()) {
      countShed(registry, kind.label(), disk, tier -> (double) tier.dropped(kind));
    }
    return disk;
  }

  @Bean
  Tiers tiers(
      NodeSettings settings,
      MemoryTier memory,
      @Nullable DiskTier disk,
      CacheRulesByUrl rules,
      Budget budget,
      Uptime uptime) {
    int originHops = settings.tuning.count(Parameter.ORIGIN_HOPS);
    return new Tiers(
        memory,
        disk == null ? null : new DiskDocuments(disk, rules, uptime, originHops),
        budget,
        uptime);
  }

  @Bean
  Sharing sharing(NodeSettings settings, Tiers tiers, MemoryTier memory, @Nullable DiskTier disk) {
    boolean keyed = settings.meshKey != null;
    boolean decrypts = settings.siteCa != null;
    if (settings.disk != null) {
      DecryptionMark mark = new DecryptionMark(settings.disk.directory());
      if (decrypts) {
        mark.set(tiers, keyed);
      }
      decrypts |= mark.exists();
    }
    return new Sharing(keyed, decrypts, tiers, memory, disk);
  }

  @Bean
  TierHoldings holdings(
      Tiers tiers, MemoryTier memory, @Nullable DiskTier disk, Sharing sharing, Uptime uptime) {
    return new TierHoldings(tiers, memory, disk, sharing, uptime);
  }

  @Bean
  HealthIndicator diskHealthIndicator(@Nullable DiskTier disk) {
    return () ->
        Optional.ofNullable(disk)
            .flatMap(DiskTier::trouble)
            .map(trouble -> Health.status(DEGRADED).withDetail("trouble", trouble))
            .orElse(Health.up())
            .build();
  }

  private static <T> void countEvictions(
      MeterRegistry registry, String name, T tier, ToDoubleFunction<T> evictions) {
    FunctionCounter.builder("wayside.evictions", tier, evictions)
        .description("Documents given up to make room")
        .tag("tier", name)
        .register(registry);
  }

  private static <T> void countShed(
      MeterRegistry registry, String what, T tier, ToDoubleFunction<T> count) {
    FunctionCounter.builder("wayside.shed", tier, count)
        .description("Work that was skipped because a queue was full")
        .tag("what", what)
        .register(registry);
  }

  private static void measure(
      MeterRegistry registry,
      String tier,
      Supplier<Number> documents,
      Supplier<Number> usedBytes,
      Supplier<Number> capacityBytes) {
    Gauge.builder("wayside.store.documents", documents).tag("tier", tier).register(registry);
    Gauge.builder("wayside.store.used.bytes", usedBytes).tag("tier", tier).register(registry);
    Gauge.builder("wayside.store.capacity.bytes", capacityBytes)
        .tag("tier", tier)
        .register(registry);
  }
}
