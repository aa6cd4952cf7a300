package wayside.node.thread;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Hands updates to one thread without ever refusing any. An update replaces a waiting one with the
 * same key, so the queue is bounded by the number of keys and not by the rate of updates.
 */
public final class CoalescingQueue<K, V> {
  /** After so many updates in a row, the thread's other work gets its turn. */
  private static final int MAX_BATCH = 1_000;

  private final Map<K, V> waiting = new LinkedHashMap<>();
  private final Executor thread;
  private final Consumer<V> consumer;
  private boolean drainDue;

  public CoalescingQueue(Executor thread, Consumer<V> consumer) {
    this.thread = thread;
    this.consumer = consumer;
  }

  public void put(K key, V update) {
    synchronized (this) {
      waiting.put(key, update);
      if (drainDue) {
        return;
      }
      drainDue = true;
    }
    thread.execute(this::drain);
  }

  public synchronized int size() {
    return waiting.size();
  }

  private void drain() {
    try {
      V update;
      for (int done = 0; done < MAX_BATCH && (update = poll()) != null; done++) {
        consumer.accept(update);
      }
    } finally {
      if (staysDue()) {
        thread.execute(this::drain);
      }
    }
  }

  private synchronized @Nullable V poll() {
    Iterator<V> updates = waiting.values().iterator();
    if (!updates.hasNext()) {
      return null;
    }
    V oldest = updates.next();
    updates.remove();
    return oldest;
  }

  private synchronized boolean staysDue() {
    drainDue = !waiting.isEmpty();
    return drainDue;
  }
}
