package wayside.core.store;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Slots in Caffeine, with no size bound or expiry, so that only the store's policy evicts. */
final class CaffeineSlotTable<V> implements SlotTable<V> {
  private final Cache<DocumentId, Slot<V>> cache = Caffeine.newBuilder().build();

  @Override
  public @Nullable Slot<V> find(DocumentId id) {
    return cache.getIfPresent(id);
  }

  @Override
  public void add(Slot<V> slot) {
    cache.put(slot.key(), slot);
  }

  @Override
  public void remove(Slot<V> slot) {
    cache.invalidate(slot.key());
  }

  @Override
  public void forEach(Consumer<Slot<V>> action) {
    cache.asMap().values().forEach(action);
  }
}
