package wayside.core.store;

import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Counts what enters and leaves a store, and tells the listener once the operation is complete. A
 * listener therefore never sees the store half changed, and cannot leave it so by throwing.
 */
final class StoreAccounts<V> {
  private record Change<V>(Entry<V> entry, @Nullable Removal removal) {}

  private final Queue<Change<V>> pending = new ArrayDeque<>();
  private final Store.Listener<V> listener;
  private long usedBytes;
  private int size;

  StoreAccounts(Store.Listener<V> listener) {
    this.listener = listener;
  }

  void added(Slot<V> slot) {
    usedBytes += slot.sizeBytes();
    size++;
    pending.add(new Change<>(slot.entry(), null));
  }

  void removed(Slot<V> slot, Removal cause) {
    usedBytes -= slot.sizeBytes();
    size--;
    pending.add(new Change<>(slot.entry(), cause));
  }

  void notifyListener() {
    for (Change<V> change = pending.poll(); change != null; change = pending.poll()) {
      if (change.removal() == null) {
        listener.added(change.entry());
      } else {
        listener.removed(change.entry(), change.removal());
      }
    }
  }

  long usedBytes() {
    return usedBytes;
  }

  int size() {
    return size;
  }
}
