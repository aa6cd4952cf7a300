package wayside.core.store;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** A bounded, lock-free queue of the hits that a store's policy has yet to be told of. */
final class HitBuffer<V> {
  static final int CAPACITY = 1024;

  record Hit<V>(Slot<V> slot, long atNanos) {}

  private final Queue<Hit<V>> hits = new ConcurrentLinkedQueue<>();
  private final AtomicInteger size = new AtomicInteger();
  private final LongAdder shed = new LongAdder();

  /** Adds the hit, or counts it as shed if the buffer is full. */
  void offer(Slot<V> slot, long atNanos) {
    if (size.getAndUpdate(before -> Math.min(before + 1, CAPACITY)) < CAPACITY) {
      hits.add(new Hit<>(slot, atNanos));
    } else {
      shed.increment();
    }
  }

  @Nullable Hit<V> poll() {
    Hit<V> hit = hits.poll();
    if (hit != null) {
      size.decrementAndGet();
    }
    return hit;
  }

  int size() {
    return size.get();
  }

  long shed() {
    return shed.sum();
  }
}
