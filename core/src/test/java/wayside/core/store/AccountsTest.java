package wayside.core.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import wayside.core.eviction.Policies;

/** Under no policy does a store exceed its capacity or lose track of a byte. */
class AccountsTest {
  /** What a store must hold if its listener was told the truth. */
  private static final class Books implements Store.Listener<Object> {
    final Map<DocumentId, Entry<Object>> entries = new HashMap<>();
    final StoreSettings settings;
    long bytes;

    Books(StoreSettings settings) {
      this.settings = settings;
    }

    @Override
    public void added(Entry<Object> entry) {
      assertThat(entries.put(entry.copy().id(), entry)).isNull();
      bytes += charge(entry);
      assertThat(bytes).isLessThanOrEqualTo(settings.capacityBytes());
    }

    @Override
    public void removed(Entry<Object> entry, Removal cause) {
      assertThat(entries.remove(entry.copy().id())).isSameAs(entry);
      bytes -= charge(entry);
    }

    private long charge(Entry<Object> entry) {
      return Math.max(1, entry.copy().sizeBytes() + settings.entryOverheadBytes());
    }

    void assertAgreeWith(Store<Object> store) {
      List<Entry<Object>> listed = new ArrayList<>();
      store.forEach(listed::add);
      assertThat(listed).containsExactlyInAnyOrderElementsOf(entries.values());
      entries.forEach((id, entry) -> assertThat(store.peek(id)).isSameAs(entry));
      assertThat(store.usedBytes()).isEqualTo(bytes);
      assertThat(store.size()).isEqualTo(entries.size());
    }
  }

  @Property(seed = "7", tries = 60, shrinking = ShrinkingMode.OFF)
  void storeAndListenerAgreeAfterEveryStep(@ForAll long seed) {
    for (StoreKind kind : StoreKind.values()) {
      storeAndListenerAgreeAfterEveryStep(kind, seed);
    }
  }

  private static void storeAndListenerAgreeAfterEveryStep(StoreKind kind, long seed) {
    for (String policy : Policies.allNames()) {
      StoreSettings settings = settings(policy, seed);
      Books books = new Books(settings);
      AtomicLong uptime = new AtomicLong();
      Random random = new Random(seed);
      Store<Object> store =
          kind.open(
              settings, Integer.MAX_VALUE, () -> random.nextInt(100), uptime::get, random, books);
      int count = 0;

      for (Step step : Step.random(seed, 400, settings.capacityBytes())) {
        uptime.set(step.nowNanos());
        DocumentId id = step.copy().id();
        Entry<Object> before = store.peek(id);
        Object value = new Object();
        boolean answer = step.applyTo(kind, store, value);

        Entry<Object> expected =
            switch (step.kind()) {
              case PUT, PUSH -> answer ? new Entry<>(step.copy(), value) : null;
              case TOUCH -> before;
              case REMOVE -> {
                assertThat(answer).isEqualTo(before != null);
                yield null;
              }
            };
        assertThat(store.peek(id)).as("%s after %s", policy, step).isEqualTo(expected);
        assertThat(store.usedBytes()).isEqualTo(books.bytes);
        if (++count % 10 == 0) {
          books.assertAgreeWith(store);
        }
      }

      store.forEach(entry -> store.remove(entry.copy().id()));
      books.assertAgreeWith(store);
      assertThat(store.usedBytes()).isZero();
    }
  }

  @Property(seed = "9", tries = 20, shrinking = ShrinkingMode.OFF)
  void aLimitOnEntriesHoldsAndStillLetsNewcomersIn(@ForAll long seed) {
    for (StoreKind kind : StoreKind.values()) {
      aLimitOnEntriesHoldsAndStillLetsNewcomersIn(kind, seed);
    }
  }

  private static void aLimitOnEntriesHoldsAndStillLetsNewcomersIn(StoreKind kind, long seed) {
    for (String policy : Policies.names()) {
      StoreSettings settings = new StoreSettings(1 << 20, policy, 0, false);
      Books books = new Books(settings);
      Store<Object> store = kind.open(settings, 4, null, () -> 0, new Random(seed), books);

      for (Step step : Step.random(seed, 200, 1000)) {
        boolean answer = step.applyTo(kind, store, "body");
        assertThat(answer || step.kind() == Step.Kind.REMOVE).as("%s: %s", policy, step).isTrue();
        assertThat(store.size()).isLessThanOrEqualTo(4);
      }
      books.assertAgreeWith(store);
    }
  }

  @Property(seed = "8", tries = 4, shrinking = ShrinkingMode.OFF)
  void theyAgreeAfterThreadsHaveRaced(@ForAll long seed) {
    for (StoreKind kind : StoreKind.values()) {
      theyAgreeAfterThreadsHaveRaced(kind, seed);
    }
  }

  private static void theyAgreeAfterThreadsHaveRaced(StoreKind kind, long seed) {
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try {
      for (String policy : Policies.names()) {
        StoreSettings settings = settings(policy, seed);
        Books books = new Books(settings);
        AtomicLong uptime = new AtomicLong();
        Store<Object> store = kind.open(settings, uptime::get, new Random(seed), books);

        List<CompletableFuture<Void>> runs = new ArrayList<>();
        for (int thread = 0; thread < 4; thread++) {
          List<Step> steps = Step.random(seed + thread, 1500, settings.capacityBytes());
          runs.add(CompletableFuture.runAsync(() -> play(kind, steps, store, uptime), threads));
        }
        runs.forEach(CompletableFuture::join);

        books.assertAgreeWith(store);
        store.forEach(entry -> assertThat(store.accessAgesNanos(entry.copy().id())).isSorted());
      }
    } finally {
      threads.shutdownNow();
    }
  }

  private static void play(
      StoreKind kind, List<Step> steps, Store<Object> store, AtomicLong uptime) {
    for (Step step : steps) {
      uptime.accumulateAndGet(step.nowNanos(), Math::max);
      step.applyTo(kind, store, step.copy());
      Entry<Object> entry = store.peek(step.copy().id());
      if (entry != null) {
        assertThat(entry.value()).isSameAs(entry.copy());
      }
    }
  }

  private static StoreSettings settings(String policy, long seed) {
    Random random = new Random(seed);
    long[] capacities = {10, 1000, 1 << 20, Integer.MAX_VALUE, 1L << 40};
    return new StoreSettings(
        capacities[random.nextInt(capacities.length)],
        policy,
        random.nextInt(3) * 4,
        random.nextInt(3) == 0);
  }
}
