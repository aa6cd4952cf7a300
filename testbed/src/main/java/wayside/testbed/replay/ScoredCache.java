package wayside.testbed.replay;

import java.util.SplittableRandom;
import wayside.core.eviction.Policies;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
import wayside.core.store.Entry;
import wayside.core.store.Store;
import wayside.core.store.StoreSettings;
import wayside.workload.trace.NextUses;

/** The store that a node uses, with no bodies and no overhead, counting its hits. */
final class ScoredCache {
  private static final long FOREVER = Long.MAX_VALUE;
  private static final long SEED = 1;
  private static final int HOPS = 1;
  private static final Object NO_BODY = new Object();

  private final Setup setup;
  private final long ttlNanos;
  private final Store<Object> store;
  private long nowNanos;
  private long requests;
  private long hits;

  // Exact up to 9 PB, and beyond that they round where a long would overflow.
  private double bytes;
  private double hitBytes;

  /** {@code future} is asked only if the policy needs foresight. */
  ScoredCache(Setup setup, NextUses future) {
    this.setup = setup;
    ttlNanos = setup.ttl() == null ? FOREVER : setup.ttl().toNanos();
    store =
        Store.foreseeing(
            settings(setup),
            () -> future.after((int) requests),
            () -> nowNanos,
            new SplittableRandom(SEED),
            new Store.Listener<>() {});
  }

  void play(Batch batch) {
    for (int i = 0; i < batch.requests; i++) {
      nowNanos = batch.timesNanos[i];
      request(batch.objects[i], batch.sizesBytes[i]);
    }
  }

  CacheScore score() {
    return new CacheScore(setup, requests, hits, hitBytes / bytes);
  }

  private void request(int object, long sizeBytes) {
    Entry<Object> held = store.peek(id(object));
    if (held != null && (ttlNanos == FOREVER || held.copy().isFreshAt(nowNanos))) {
      store.touch(id(object));
      hits++;
      hitBytes += (double) sizeBytes;
    } else {
      long expiresAtNanos = nowNanos + Math.min(ttlNanos, FOREVER - nowNanos);
      store.put(new Copy(id(object), sizeBytes, expiresAtNanos, HOPS), NO_BODY);
    }
    requests++;
    bytes += (double) sizeBytes;
  }

  /** Made for each call, so that the compiler can do without those that are not kept. */
  private static DocumentId id(int object) {
    return new DocumentId(0, object);
  }

  /** As on a node, a stale copy stays until the policy gives it up or a fetch replaces it. */
  private static StoreSettings settings(Setup setup) {
    return Policies.readsHistory(setup.policy())
        ? new StoreSettings(setup.capacityBytes(), setup.policy(), 0, false)
        : new StoreSettings(setup.capacityBytes(), setup.policy(), 0, false, 0);
  }
}
