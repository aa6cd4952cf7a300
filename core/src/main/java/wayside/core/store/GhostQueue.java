package wayside.core.store;

import java.util.Objects;
import wayside.core.eviction.Chain;

/** The vacant slots of the documents that left most recently, kept for their access histories. */
final class GhostQueue<V> {
  private final SlotTable<V> table;
  private final int limit;
  private final Chain slots = new Chain();
  private int size;

  /** Slots beyond the limit are taken out of the table, the oldest first. */
  GhostQueue(SlotTable<V> table, int limit) {
    this.table = table;
    this.limit = limit;
  }

  void add(Slot<V> slot) {
    if (limit == 0) {
      table.remove(slot);
      return;
    }
    slots.append(slot);
    if (++size > limit) {
      Slot<V> forgotten = Objects.requireNonNull(Slot.of(slots.oldest()));
      remove(forgotten);
      table.remove(forgotten);
    }
  }

  void remove(Slot<V> slot) {
    slots.remove(slot);
    size--;
  }
}
