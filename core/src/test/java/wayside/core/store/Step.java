package wayside.core.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;

/** One thing that happens to a store, and the uptime at which it does. */
record Step(Kind kind, long nowNanos, Copy copy, List<Long> agesNanos) {
  enum Kind {
    PUT,
    PUSH,
    TOUCH,
    REMOVE
  }

  /**
   * Skewed traffic with what trips policies up: equal times and sizes, empty and outsized copies,
   * copies that change size, and lifetimes from already over to endless.
   */
  static List<Step> random(long seed, int count, long capacityBytes) {
    Random random = new Random(seed);
    int documents = 5 + random.nextInt(200);
    long typicalBytes = Math.max(2, capacityBytes >> (1 + random.nextInt(6)));
    List<Step> steps = new ArrayList<>();
    long nowNanos = 0;
    for (int i = 0; i < count; i++) {
      nowNanos += random.nextBoolean() ? 0 : millis(random.nextInt(700));
      int document = random.nextInt(1 + random.nextInt(documents));
      long sizeBytes =
          switch (random.nextInt(40)) {
            case 0 -> 0;
            case 1 -> random.nextInt(4) > 0 ? capacityBytes + 1 : capacityBytes - random.nextInt(9);
            case 2, 3, 4, 5, 6, 7, 8, 9 -> random.nextLong(typicalBytes);
            default -> typicalBytes / (1 + document % 7);
          };
      long expiresAtNanos =
          random.nextInt(4) == 0
              ? Long.MAX_VALUE
              : nowNanos + millis(random.nextInt(-2, 60) * 500L);
      Copy copy = new Copy(new DocumentId(0, document), sizeBytes, expiresAtNanos, document % 4);
      Kind kind =
          switch (random.nextInt(12)) {
            case 0 -> Kind.REMOVE;
            case 1, 2 -> Kind.PUSH;
            case 3, 4, 5, 6 -> Kind.TOUCH;
            default -> Kind.PUT;
          };
      List<Long> ages =
          random.longs(random.nextInt(3), 0, millis(20_000)).sorted().boxed().toList();
      steps.add(new Step(kind, nowNanos, copy, ages));
    }
    return steps;
  }

  /** Returns what the store answered, and true for a touch. */
  <V> boolean applyTo(StoreKind storeKind, Store<V> store, V value) {
    return switch (kind) {
      case PUT -> store.put(copy, value);
      case PUSH -> store.put(copy, value, agesNanos);
      case REMOVE -> store.remove(copy.id());
      case TOUCH -> {
        storeKind.hit(store, copy.id());
        yield true;
      }
    };
  }

  private static long millis(long millis) {
    return TimeUnit.MILLISECONDS.toNanos(millis);
  }
}
