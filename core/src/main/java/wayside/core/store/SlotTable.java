package wayside.core.store;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A store's slots by document id. It never drops one of its own accord. One thread at a time
 * changes it, while any thread may call {@link #find}, which takes no lock.
 */
interface SlotTable<V> {
  @Nullable Slot<V> find(DocumentId id);

  /** Adds a slot whose id is not here yet. */
  void add(Slot<V> slot);

  /** Removes a slot that is here. */
  void remove(Slot<V> slot);

  void forEach(Consumer<Slot<V>> action);
}
