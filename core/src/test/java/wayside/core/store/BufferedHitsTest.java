package wayside.core.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import wayside.core.eviction.Policies;

class BufferedHitsTest {
  private static final DocumentId A = DocumentId.of("a");
  private static final DocumentId B = DocumentId.of("b");

  private volatile long nowNanos;
  private final Store<String> store =
      Store.onCaffeine(
          new StoreSettings(3, "lru", 0, false),
          () -> nowNanos,
          new Random(1),
          new Store.Listener<>() {});

  @Test
  void aHitDoesNotWaitForTheLockAndCountsOnceItIsFree() {
    put(A);
    put(B);
    whileLocked(() -> store.recordHit(A));

    put(DocumentId.of("newcomer"));
    assertThat(store.peek(A)).isNotNull();
    assertThat(store.peek(B)).isNull();
    assertThat(store.shedHits()).isZero();
  }

  @Test
  void hitsThatOverfillTheBufferAreCountedAsShed() {
    put(A);
    whileLocked(() -> hit(A, HitBuffer.CAPACITY + 7));
    assertThat(store.shedHits()).isEqualTo(7);

    put(B);
    hit(A, 10 * HitBuffer.CAPACITY);
    assertThat(store.shedHits()).as("none is shed while the lock is free").isEqualTo(7);
  }

  @Test
  void aHitThatIsOvertakenByALaterOneDoesNotTurnTheHistoryBack() {
    put(A);
    nowNanos = 20;
    store.recordHit(A);
    nowNanos = 10;
    store.recordHit(A);
    nowNanos = 30;
    assertThat(store.accessAgesNanos(A)).containsExactly(10L, 10L);
  }

  /** Nothing else is asked of the stores between the steps, so that hits stay in the buffer. */
  @Property(seed = "1", tries = 20, shrinking = ShrinkingMode.OFF)
  void onOneThreadTheyEvictExactlyAsImmediateHitsDo(@ForAll long seed) {
    for (String policy : Policies.names()) {
      if (!policy.equals("tinylfu")) { // It has an unseeded random step.
        List<DocumentId> immediate = removals(StoreKind.SIMULATOR, policy, seed);
        assertThat(immediate).isNotEmpty();
        assertThat(removals(StoreKind.MEMORY_TIER, policy, seed)).as(policy).isEqualTo(immediate);
      }
    }
  }

  private List<DocumentId> removals(StoreKind kind, String policy, long seed) {
    List<DocumentId> removed = new ArrayList<>();
    Store.Listener<String> listener =
        new Store.Listener<>() {
          @Override
          public void removed(Entry<String> entry, Removal cause) {
            removed.add(entry.copy().id());
          }
        };
    Store<String> played =
        kind.open(
            new StoreSettings(1000, policy, 0, false), () -> nowNanos, new Random(seed), listener);
    for (Step step : Step.random(seed, 1000, 1000)) {
      nowNanos = step.nowNanos();
      step.applyTo(kind, played, "body");
    }
    return removed;
  }

  /** Runs the action to its end on another thread, while this one has the store's lock. */
  private void whileLocked(Runnable action) {
    DocumentId spare = DocumentId.of("spare");
    store.put(new Copy(spare, 1, Long.MAX_VALUE, 1, true), "spare");
    store.regrade(
        spare,
        false,
        value -> {
          assertThat(CompletableFuture.runAsync(action)).succeedsWithin(30, TimeUnit.SECONDS);
          return value;
        });
  }

  private void hit(DocumentId id, int times) {
    for (int i = 0; i < times; i++) {
      store.recordHit(id);
    }
  }

  private void put(DocumentId id) {
    store.put(new Copy(id, 1, Long.MAX_VALUE, 1), "body");
  }
}
