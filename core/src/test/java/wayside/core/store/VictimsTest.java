package wayside.core.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/** Each policy picks the victims that a plain scan would, in the same order. */
@PropertyDefaults(tries = 60, shrinking = ShrinkingMode.OFF)
class VictimsTest {
  @Property(seed = "1")
  void lru(@ForAll long seed) {
    assertMatchesScan("lru", seed);
  }

  @Property(seed = "2")
  void lfu(@ForAll long seed) {
    assertMatchesScan("lfu", seed);
  }

  @Property(seed = "3")
  void lruMin(@ForAll long seed) {
    assertMatchesScan("lru-min", seed);
  }

  @Property(seed = "4")
  void lfuMin(@ForAll long seed) {
    assertMatchesScan("lfu-min", seed);
  }

  @Property(seed = "5")
  void luv(@ForAll long seed) {
    assertMatchesScan("luv", seed);
  }

  @Property(seed = "6")
  void leastProfit(@ForAll long seed) {
    assertMatchesScan("least-profit", seed);
  }

  @Property(seed = "7")
  void fifo(@ForAll long seed) {
    assertMatchesScan("fifo", seed);
  }

  @Property(seed = "8")
  void gdsf(@ForAll long seed) {
    assertMatchesScan("gdsf", seed);
  }

  @Property(seed = "9")
  void sieve(@ForAll long seed) {
    assertMatchesScan("sieve", seed);
  }

  @Property(seed = "10")
  void s3Fifo(@ForAll long seed) {
    assertMatchesScan("s3-fifo", seed);
  }

  @Property(seed = "11")
  void belady(@ForAll long seed) {
    assertMatchesScan("belady", seed);
  }

  private static void assertMatchesScan(String policy, long seed) {
    for (StoreKind kind : StoreKind.values()) {
      assertMatchesScan(kind, policy, seed);
    }
  }

  private static void assertMatchesScan(StoreKind kind, String policy, long seed) {
    Random random = new Random(seed);
    StoreSettings settings =
        new StoreSettings(
            random.nextInt(20, 200) * (random.nextBoolean() ? 1L : 100_000L),
            policy,
            random.nextInt(3),
            random.nextInt(3) == 0,
            random.nextInt(3) == 0 ? 0 : 1000);
    List<DocumentId> victims = new ArrayList<>();
    Store.Listener<String> listener =
        new Store.Listener<>() {
          @Override
          public void removed(Entry<String> entry, Removal cause) {
            if (cause == Removal.EVICTED || cause == Removal.EXPIRED) {
              victims.add(entry.copy().id());
            }
          }
        };
    AtomicLong uptime = new AtomicLong();
    AtomicLong nextUse = new AtomicLong();
    Store<String> store =
        kind.open(settings, Integer.MAX_VALUE, nextUse::get, uptime::get, random, listener);
    ScanningCache scan = new ScanningCache(settings, nextUse::get);

    for (Step step : Step.random(seed, 600, settings.capacityBytes())) {
      uptime.set(step.nowNanos());
      nextUse.set(random.nextInt(4) == 0 ? Long.MAX_VALUE : random.nextInt(100));
      victims.clear();
      step.applyTo(kind, store, "body");

      DocumentId id = step.copy().id();
      assertThat(victims).as("victims of %s", step).isEqualTo(scan.apply(step));
      assertThat(store.accessAgesNanos(id)).as("ages after %s", step).isEqualTo(scan.agesOf(id));
    }
  }
}
