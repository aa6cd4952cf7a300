package wayside.core.store;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Slots in a table that needs no further object for each, for simulations and the disk's index.
 *
 * <p>A hash table of buckets with seven places. Each bucket has a summary of eight bytes: a tag
 * from the hash for each place that is taken, and a count of the slots that found the bucket full
 * and went on to the next. Most misses therefore read one word. A slot never moves within a table,
 * so a reader finds it in whichever version of a summary it sees.
 */
final class CompactSlotTable<V> implements SlotTable<V> {
  private static final int PLACES = 7;
  private static final int MAX_MEAN_TAKEN = 5;
  private static final long EACH_PLACE = 0x0001_0101_0101_0101L;
  private static final long TAKEN = 0x80;
  private static final long ONE_PASSED = 1L << (PLACES * Byte.SIZE);

  /** A count that reaches this may have overflowed, so it is never lowered again. */
  private static final long MANY_PASSED = 0xff;

  private volatile Buckets<V> table = new Buckets<>(2);
  private int size;

  @Override
  public @Nullable Slot<V> find(DocumentId id) {
    return table.find(id.high(), id.low());
  }

  @Override
  public void add(Slot<V> slot) {
    int buckets = table.summaries.length;
    if (++size > buckets * MAX_MEAN_TAKEN) {
      Buckets<V> larger = new Buckets<>(2 * buckets);
      forEach(larger::add);
      table = larger;
    }
    table.add(slot);
  }

  @Override
  public void remove(Slot<V> slot) {
    table.remove(slot);
    size--;
  }

  @Override
  public void forEach(Consumer<Slot<V>> action) {
    for (Slot<V> slot : table.slots) {
      if (slot != null) {
        action.accept(slot);
      }
    }
  }

  private static final class Buckets<V> {
    final long[] summaries;
    final @Nullable Slot<V>[] slots;

    @SuppressWarnings("unchecked") // Only slots of V are put in.
    Buckets(int buckets) {
      summaries = new long[buckets];
      slots = (Slot<V>[]) new Slot<?>[buckets * PLACES];
    }

    @Nullable Slot<V> find(long high, long low) {
      long hash = hash(high, low);
      int bucket = home(hash);
      for (int tried = 0; tried < summaries.length; tried++) {
        long summary = summaries[bucket];
        for (long places = matches(summary, hash); places != 0; places &= places - 1) {
          Slot<V> slot = slots[bucket * PLACES + first(places)];
          if (slot != null && slot.high == high && slot.low == low) {
            return slot;
          }
        }
        if (passed(summary) == 0) {
          break;
        }
        bucket = after(bucket);
      }
      return null;
    }

    void add(Slot<V> slot) {
      long hash = hash(slot.high, slot.low);
      int bucket = home(hash);
      while (free(summaries[bucket]) == 0) {
        countPassing(bucket, 1);
        bucket = after(bucket);
      }
      int place = first(free(summaries[bucket]));
      slots[bucket * PLACES + place] = slot;
      summaries[bucket] |= tag(hash) << (place * Byte.SIZE);
    }

    void remove(Slot<V> slot) {
      long hash = hash(slot.high, slot.low);
      for (int bucket = home(hash); ; bucket = after(bucket)) {
        for (long places = matches(summaries[bucket], hash); places != 0; places &= places - 1) {
          int place = first(places);
          if (slots[bucket * PLACES + place] == slot) {
            slots[bucket * PLACES + place] = null;
            summaries[bucket] &= ~(0xffL << (place * Byte.SIZE));
            return;
          }
        }
        countPassing(bucket, -1);
      }
    }

    private void countPassing(int bucket, int change) {
      if (passed(summaries[bucket]) != MANY_PASSED) {
        summaries[bucket] += change * ONE_PASSED;
      }
    }

    private int home(long hash) {
      return (int) (hash >>> Byte.SIZE) & (summaries.length - 1);
    }

    private int after(int bucket) {
      return (bucket + 1) & (summaries.length - 1);
    }
  }

  /** A node's ids are hashes already, but those of a trace are consecutive numbers. */
  private static long hash(long high, long low) {
    long mixed = (high * 31 + low) * 0x9e37_79b9_7f4a_7c15L;
    return mixed ^ (mixed >>> Integer.SIZE);
  }

  private static long tag(long hash) {
    return (hash & 0xff) | TAKEN;
  }

  /** A bit in the byte of each place that has the hash's tag, and seldom in another. */
  private static long matches(long summary, long hash) {
    long differences = summary ^ (tag(hash) * EACH_PLACE);
    return (differences - EACH_PLACE) & ~differences & (TAKEN * EACH_PLACE);
  }

  private static long free(long summary) {
    return ~summary & (TAKEN * EACH_PLACE);
  }

  private static int first(long places) {
    return Long.numberOfTrailingZeros(places) / Byte.SIZE;
  }

  private static long passed(long summary) {
    return summary >>> (PLACES * Byte.SIZE);
  }
}
