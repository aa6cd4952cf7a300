package wayside.core.store;

import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import wayside.core.eviction.Foresight;
import wayside.core.time.Uptime;

/** The table and the way of counting hits that each user of a store has. All must act alike. */
enum StoreKind {
  SIMULATOR,
  MEMORY_TIER,
  DISK_INDEX;

  <V> SlotTable<V> newTable() {
    return this == MEMORY_TIER ? new CaffeineSlotTable<>() : new CompactSlotTable<>();
  }

  <V> Store<V> open(
      StoreSettings settings, Uptime uptime, RandomGenerator random, Store.Listener<V> listener) {
    return this == MEMORY_TIER
        ? Store.onCaffeine(settings, uptime, random, listener)
        : new Store<>(settings, uptime, random, listener);
  }

  <V> Store<V> open(
      StoreSettings settings,
      int maxEntries,
      @Nullable Foresight foresight,
      Uptime uptime,
      RandomGenerator random,
      Store.Listener<V> listener) {
    return new Store<>(newTable(), settings, maxEntries, uptime, random, foresight, listener);
  }

  void hit(Store<?> store, DocumentId id) {
    if (this == SIMULATOR) {
      store.touch(id);
    } else {
      store.recordHit(id);
    }
  }
}
