package wayside.core.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.core.eviction.Policies;

@ParameterizedClass
@EnumSource(StoreKind.class)
class StoreTest {
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);
  private static final long FOREVER = Long.MAX_VALUE;

  @Parameter StoreKind kind;

  private final List<String> removals = new ArrayList<>();
  private Runnable onRemoval = () -> {};
  private Store<String> store;
  private long nowNanos;

  static List<String> policies() {
    return Policies.names();
  }

  @Test
  void aTouchCountsAsUseAndAPeekDoesNot() {
    open("lru", 20);
    put("a", 10);
    put("b", 10);
    kind.hit(store, id("a"));
    assertThat(store.peek(id("b"))).isNotNull();
    put("c", 10);
    assertThat(removals).containsExactly("b EVICTED");
  }

  @Test
  void secondaryCopiesGiveWayFirstAndNeverDisplaceAPrimary() {
    open("lru", 20);
    put("primary", 10);
    store.put(new Copy(id("spare"), 10, FOREVER, 1, true), "spare");
    store.put(new Copy(id("other spare"), 10, FOREVER, 1, true), "other spare");
    put("second primary", 10);

    assertThat(store.put(new Copy(id("late"), 10, FOREVER, 1, true), "late")).isFalse();
    assertThat(removals).containsExactly("spare EVICTED", "other spare EVICTED");
    assertThat(store.usedBytes()).isEqualTo(20);
  }

  @Test
  void aReplacementKeepsItsStanding() {
    open("lfu", 20);
    put("a", 10);
    put("a", 10);
    put("b", 10);
    put("c", 10);
    assertThat(removals).containsExactly("a REPLACED", "b EVICTED");
  }

  @ParameterizedTest
  @MethodSource("policies")
  void aCopyThatCannotBeKeptEvictsNothingButEndsTheOldOne(String policy) {
    open(new StoreSettings(100, policy, 10, false));
    put("a", 10);
    put("b", 10);
    assertThat(put("a", 91)).isFalse();
    assertThat(put("c", Long.MAX_VALUE)).isFalse();
    assertThat(store.peek(id("a"))).isNull();
    assertThat(removals).containsExactly("a REPLACED");
  }

  @ParameterizedTest
  @MethodSource("policies")
  void emptyEntriesAreBounded(String policy) {
    open(policy, 50);
    IntStream.range(0, 200).forEach(i -> put("empty" + i, 0));
    assertThat(store.size()).isEqualTo(50);
  }

  @ParameterizedTest
  @MethodSource("policies")
  void sizesMayExceedAnInt(String policy) {
    open(policy, 12L << 30);
    assertThat(put("a", 5L << 30)).isTrue();
    assertThat(put("b", 5L << 30)).isTrue();
    put("c", 5L << 30);
    assertThat(store.usedBytes()).isEqualTo(10L << 30);
  }

  @ParameterizedTest
  @MethodSource("policies")
  void expiredEntriesCanGoFirst(String policy) {
    open(new StoreSettings(20, policy, 0, true));
    put("idle", 10);
    store.put(new Copy(id("busy"), 10, SECOND, 9), "busy");
    kind.hit(store, id("busy"));
    nowNanos = SECOND;
    put("new", 10);
    assertThat(removals).containsExactly("busy EXPIRED");
  }

  @ParameterizedTest
  @MethodSource("policies")
  void theLastTwoAccessesOutliveTheEntry(String policy) {
    open(policy, 20);
    put("a", 10);
    for (nowNanos = 10; nowNanos <= 30; nowNanos += 10) {
      kind.hit(store, id("a"));
    }
    store.remove(id("a"));
    assertThat(store.accessAgesNanos(id("a"))).containsExactly(10L, 20L);
    assertThat(store.accessAgesNanos(id("unknown"))).isEmpty();
  }

  @Test
  void onlySoManyHistoriesAreRemembered() {
    open(new StoreSettings(10, "lru", 0, false, 2));
    List.of("a", "b", "c", "d").forEach(name -> put(name, 10));
    assertThat(store.accessAgesNanos(id("a"))).isEmpty();
    assertThat(store.accessAgesNanos(id("b"))).hasSize(1);
  }

  @Test
  void aRepeatedPushAddsNoAccess() {
    open("luv", 20);
    Copy copy = new Copy(id("a"), 10, FOREVER, 1);
    store.put(copy, "a", List.of(5 * SECOND));
    store.put(copy, "a", List.of(5 * SECOND));
    assertThat(store.accessAgesNanos(id("a"))).containsExactly(5 * SECOND);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"lfu", "lfu-min", "luv", "least-profit", "gdsf", "sieve", "s3-fifo", "tinylfu"})
  void aScanDoesNotDisplaceAPopularDocument(String policy) {
    open(policy, 1000);
    nowNanos = 1000 * SECOND;
    IntStream.range(0, 99).forEach(i -> put("filler" + i, 10));
    put("popular", 10);
    for (int i = 0; i < 4; i++) {
      nowNanos += SECOND;
      kind.hit(store, id("popular"));
    }
    for (int i = 0; i < 200; i++) {
      nowNanos += SECOND;
      put("once" + i, 10);
    }
    assertThat(store.peek(id("popular"))).isNotNull();
  }

  @Test
  void leastProfitSamplesALargeCacheWellAndRepeatably() {
    List<String> victims = victimsAmongNearAndFar();
    assertThat(victims).hasSize(200).allMatch(victim -> victim.startsWith("near"));
    assertThat(victimsAmongNearAndFar()).isEqualTo(victims);
  }

  private List<String> victimsAmongNearAndFar() {
    removals.clear();
    open("least-profit", 2000);
    for (int i = 0; i < 2200; i++) {
      String name = (i % 2 == 0 ? "near" : "far") + i;
      store.put(new Copy(id(name), 1, FOREVER, i % 2 == 0 ? 1 : 20), name);
    }
    return List.copyOf(removals);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lru-min", "lfu-min"})
  void aLargeCacheFilledInOrderOfSizeStillGivesTheExactVictim(String policy) {
    int entries = 50_000;
    open(policy, (long) entries * (entries + 1) / 2);
    for (int size = 1; size <= entries; size++) {
      store.put(new Copy(new DocumentId(0, size), size, FOREVER, 1), "size " + size);
    }
    put("new", 31_337);
    assertThat(removals).containsExactly("size 31337 EVICTED");
  }

  @Test
  void aPeekDoesNotWaitForTheLock() {
    open("lru", 10);
    put("a", 10);
    List<Entry<String>> seen = new ArrayList<>();
    onRemoval =
        () ->
            seen.add(
                CompletableFuture.supplyAsync(() -> store.peek(id("b")))
                    .orTimeout(30, TimeUnit.SECONDS)
                    .join());
    put("b", 10);
    assertThat(seen).extracting(Entry::value).containsExactly("b");
  }

  @Test
  void aListenerThatThrowsLeavesTheStoreWholeAndMissesNothing() {
    open("lru", 20);
    put("a", 10);
    put("b", 10);
    onRemoval =
        () -> {
          onRemoval = () -> {};
          throw new IllegalStateException();
        };
    assertThatIllegalStateException().isThrownBy(() -> put("c", 20));
    assertThat(store.remove(id("c"))).isTrue();
    assertThat(removals).containsExactly("a EVICTED", "b EVICTED", "c REMOVED");
    assertThat(store.usedBytes()).isZero();
  }

  @Test
  void badInputIsNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> open("mru", 10))
        .withMessageContainingAll("'mru'", "lru, fifo, lfu, lru-min, lfu-min, luv, least-profit");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> open("belady", 10))
        .withMessageContainingAll("belady", "requests to come");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> open("lru", -1))
        .withMessageContaining("cache size");
    open("lru", 10);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> put("a", -1))
        .withMessageContaining("size");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.put(new Copy(id("a"), 1, FOREVER, 1), "a", List.of(2L, 1L)))
        .withMessageContaining("latest first");
  }

  private void open(String policy, long capacityBytes) {
    open(new StoreSettings(capacityBytes, policy, 0, false));
  }

  private void open(StoreSettings settings) {
    Store.Listener<String> listener =
        new Store.Listener<>() {
          @Override
          public void removed(Entry<String> entry, Removal cause) {
            removals.add(entry.value() + " " + cause);
            onRemoval.run();
          }
        };
    store = kind.open(settings, () -> nowNanos, new Random(1), listener);
  }

  private boolean put(String name, long sizeBytes) {
    return store.put(new Copy(id(name), sizeBytes, FOREVER, 1), name);
  }

  private static DocumentId id(String name) {
    return DocumentId.of(name);
  }
}
