package wayside.core.scheme.adaptive;

import java.util.Arrays;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A set of fingerprints, perhaps with a number for each. It probes linearly in plain arrays, since
 * a Pi keeps a table of 100,000 for every station nearby, and boxed they would fill its heap.
 */
final class FingerprintTable {
  private static final int FIRST_SLOTS = 16;
  private static final int FREE = 0;

  /** Odd, and random so that no order or choice of fingerprints makes long runs. */
  private final long multiplier;

  private int[] prints = new int[FIRST_SLOTS];
  private long @Nullable [] values;
  private int size;

  private FingerprintTable(RandomGenerator random, long @Nullable [] values) {
    this.multiplier = random.nextLong() | 1;
    this.values = values;
  }

  static FingerprintTable set(RandomGenerator random) {
    return new FingerprintTable(random, null);
  }

  static FingerprintTable withValues(RandomGenerator random) {
    return new FingerprintTable(random, new long[FIRST_SLOTS]);
  }

  int size() {
    return size;
  }

  boolean contains(int print) {
    return prints[slotOf(print)] != FREE;
  }

  /** The number that goes with a fingerprint that is in the table. */
  long valueOf(int print) {
    return Objects.requireNonNull(values)[slotOf(print)];
  }

  boolean add(int print) {
    return put(print, 0);
  }

  /** Returns whether the fingerprint is new. */
  boolean put(int print, long value) {
    if (size >= prints.length - prints.length / 5) {
      grow();
    }
    int slot = slotOf(print);
    boolean isNew = prints[slot] == FREE;
    prints[slot] = storable(print);
    if (values != null) {
      values[slot] = value;
    }
    size += isNew ? 1 : 0;
    return isNew;
  }

  /** Returns whether it was there. Later members of its run move up, so no slot is left dead. */
  boolean remove(int print) {
    int gap = slotOf(print);
    if (prints[gap] == FREE) {
      return false;
    }
    int mask = prints.length - 1;
    for (int slot = (gap + 1) & mask; prints[slot] != FREE; slot = (slot + 1) & mask) {
      if (((slot - homeOf(prints[slot])) & mask) >= ((slot - gap) & mask)) {
        prints[gap] = prints[slot];
        if (values != null) {
          values[gap] = values[slot];
        }
        gap = slot;
      }
    }
    prints[gap] = FREE;
    size--;
    return true;
  }

  /** The table must not change until the stream is used up. */
  IntStream stream() {
    return Arrays.stream(prints).filter(print -> print != FREE);
  }

  private int slotOf(int print) {
    int wanted = storable(print);
    int slot = homeOf(wanted);
    while (prints[slot] != FREE && prints[slot] != wanted) {
      slot = (slot + 1) & (prints.length - 1);
    }
    return slot;
  }

  private int homeOf(int print) {
    return (int) ((print * multiplier) >>> Long.numberOfLeadingZeros(prints.length - 1));
  }

  /** The fingerprint that marks a free slot shares its place with another. */
  private static int storable(int print) {
    return print == FREE ? 1 : print;
  }

  private void grow() {
    int[] oldPrints = prints;
    long[] oldValues = values;
    prints = new int[2 * oldPrints.length];
    values = oldValues == null ? null : new long[prints.length];
    size = 0;
    for (int slot = 0; slot < oldPrints.length; slot++) {
      if (oldPrints[slot] != FREE) {
        put(oldPrints[slot], oldValues == null ? 0 : oldValues[slot]);
      }
    }
  }
}
