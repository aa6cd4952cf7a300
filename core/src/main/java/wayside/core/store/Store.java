package wayside.core.store;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import wayside.core.eviction.Foresight;
import wayside.core.eviction.Policies;
import wayside.core.eviction.Policy;
import wayside.core.time.Uptime;

/**
 * The documents that a station holds, fresh or stale, within a number of bytes.
 *
 * <p>Thread-safe: there is one short lock, which {@link #peek} and {@link #recordHit} never wait
 * for. The store has no thread of its own.
 */
public final class Store<V> {
  /**
   * Hears exactly once of every entry that enters or leaves, in order, under the store's lock. What
   * made room for an entry is removed before that entry is added.
   */
  public interface Listener<V> {
    default void added(Entry<V> entry) {}

    default void removed(Entry<V> entry, Removal cause) {}

    /** Names another entry to evict in place of the policy's victim, or null to evict that. */
    default @Nullable DocumentId evictInPlaceOf(Entry<V> victim) {
      return null;
    }
  }

  private static final int HITS_PER_BATCH = 64;

  private final ReentrantLock lock = new ReentrantLock();
  private final HitBuffer<V> hits = new HitBuffer<>();
  private final StoreSettings settings;
  private final int maxEntries;
  private final Uptime uptime;
  private final Policy policy;
  private final Listener<V> listener;
  private final StoreAccounts<V> accounts;
  private final SlotTable<V> table;
  private final GhostQueue<V> ghosts;
  private long recency;

  public Store(
      StoreSettings settings, Uptime uptime, RandomGenerator random, Listener<V> listener) {
    this(settings, Integer.MAX_VALUE, uptime, random, listener);
  }

  /** A store that also evicts to stay within a number of entries, however small they are. */
  public Store(
      StoreSettings settings,
      int maxEntries,
      Uptime uptime,
      RandomGenerator random,
      Listener<V> listener) {
    this(new CompactSlotTable<>(), settings, maxEntries, uptime, random, null, listener);
  }

  /** A store whose entries are held by Caffeine. It evicts exactly as any other does. */
  public static <V> Store<V> onCaffeine(
      StoreSettings settings, Uptime uptime, RandomGenerator random, Listener<V> listener) {
    return new Store<>(
        new CaffeineSlotTable<>(), settings, Integer.MAX_VALUE, uptime, random, null, listener);
  }

  /** A store whose future is known, so that it can use any of {@link Policies#allNames}. */
  public static <V> Store<V> foreseeing(
      StoreSettings settings,
      Foresight foresight,
      Uptime uptime,
      RandomGenerator random,
      Listener<V> listener) {
    return new Store<>(
        new CompactSlotTable<>(), settings, Integer.MAX_VALUE, uptime, random, foresight, listener);
  }

  Store(
      SlotTable<V> table,
      StoreSettings settings,
      int maxEntries,
      Uptime uptime,
      RandomGenerator random,
      @Nullable Foresight foresight,
      Listener<V> listener) {
    if (maxEntries < 1) {
      throw new IllegalArgumentException("a store needs room for one entry: " + maxEntries);
    }
    this.table = table;
    this.settings = settings;
    this.maxEntries = maxEntries;
    this.uptime = uptime;
    this.listener = listener;
    Policies.Context context =
        new Policies.Context(settings.capacityBytes(), maxEntries, random, foresight);
    policy = Policies.create(settings.policy(), settings.expiredFirst(), context);
    accounts = new StoreAccounts<>(listener);
    ghosts = new GhostQueue<>(table, settings.rememberedHistories());
  }

  /** The entry, fresh or stale. Looking does not count as use. */
  public @Nullable Entry<V> peek(DocumentId id) {
    Slot<V> slot = table.find(id);
    return slot == null ? null : slot.peek();
  }

  /** Counts a client's hit, unless the entry has left in the meantime. */
  public void touch(DocumentId id) {
    lock.lock();
    try {
      applyHits();
      Slot<V> slot = held(id);
      if (slot != null) {
        slot.use(++recency, uptime.nanos());
      }
    } finally {
      lock.unlock();
    }
  }

  /**
   * Like {@link #touch}, but never waits. The hit is buffered, and reaches the policy with a batch
   * of others or before the store's next operation. If the buffer fills while another thread has
   * the lock, further hits are {@linkplain #shedHits shed}. Not for a {@link #foreseeing} store,
   * whose foresight would be asked too late.
   */
  public void recordHit(DocumentId id) {
    Slot<V> slot = table.find(id);
    if (slot == null || slot.peek() == null) {
      return;
    }
    hits.offer(slot, uptime.nanos());
    if (hits.size() >= HITS_PER_BATCH && lock.tryLock()) {
      try {
        applyHits();
      } finally {
        lock.unlock();
      }
    }
  }

  /** How many recorded hits found the buffer full, and so never reached the policy. */
  public long shedHits() {
    return hits.shed();
  }

  /**
   * Keeps a copy that a client missed, which counts as an access. It replaces any entry with its id
   * and keeps that entry's standing.
   *
   * @return false if the copy cannot be kept; no older entry with its id remains either way
   */
  public boolean put(Copy copy, V value) {
    return put(new Entry<>(copy, value), null);
  }

  /**
   * Like {@link #put(Copy, Object)} for a pushed copy, which is itself no access.
   *
   * @param accessAgesNanos the sender's {@link #accessAgesNanos}
   * @throws IllegalArgumentException if the ages are negative or not latest first
   */
  public boolean put(Copy copy, V value, List<Long> accessAgesNanos) {
    return put(new Entry<>(copy, value), AccessHistory.usable(accessAgesNanos));
  }

  private boolean put(Entry<V> entry, @Nullable List<Long> pushedAgesNanos) {
    Copy copy = entry.copy();
    if (copy.sizeBytes() < 0) {
      throw new IllegalArgumentException("a copy's size cannot be negative: " + copy.sizeBytes());
    }
    lock.lock();
    try {
      applyHits();
      long nowNanos = uptime.nanos();
      Slot<V> slot = slotFor(entry);
      if (pushedAgesNanos == null) {
        slot.use(++recency, nowNanos);
      } else {
        slot.adopt(pushedAgesNanos, nowNanos);
      }
      boolean kept = admit(slot, nowNanos);
      accounts.notifyListener();
      return kept;
    } finally {
      lock.unlock();
    }
  }

  /**
   * Replaces an entry by one that is, or is not, a spare copy. That counts as no access.
   *
   * @param regraded gives the new entry's value from the old
   */
  public void regrade(DocumentId id, boolean secondary, UnaryOperator<V> regraded) {
    locked(
        () -> {
          Entry<V> entry = peek(id);
          if (entry == null || entry.copy().secondary() == secondary) {
            return false;
          }
          Copy old = entry.copy();
          Copy copy = new Copy(id, old.sizeBytes(), old.expiresAtNanos(), old.hops(), secondary);
          return put(copy, regraded.apply(entry.value()), List.of());
        });
  }

  /** How long ago the document's last two accesses were, latest first, even if it has left. */
  public List<Long> accessAgesNanos(DocumentId id) {
    Slot<V> slot = table.find(id);
    return slot == null ? List.of() : locked(() -> slot.agesAt(uptime.nanos()));
  }

  /** Returns whether there was such an entry. */
  public boolean remove(DocumentId id) {
    return locked(
        () -> {
          Slot<V> slot = held(id);
          if (slot != null) {
            discard(slot, Removal.REMOVED);
          }
          accounts.notifyListener();
          return slot != null;
        });
  }

  /** The entries' sizes and overhead, each entry counting as at least one byte. */
  public long usedBytes() {
    return locked(accounts::usedBytes);
  }

  /** Whether a copy of this size could be put without displacing another. */
  public boolean hasRoomFor(long sizeBytes) {
    long limitBytes = settings.capacityBytes() - settings.entryOverheadBytes();
    return locked(
        () -> sizeBytes <= limitBytes - accounts.usedBytes() && accounts.size() < maxEntries);
  }

  public int size() {
    return locked(accounts::size);
  }

  public long capacityBytes() {
    return settings.capacityBytes();
  }

  /**
   * Visits a snapshot of the entries. The action runs without the lock and may change the store.
   */
  public void forEach(Consumer<Entry<V>> action) {
    locked(this::snapshot).forEach(action);
  }

  private List<Entry<V>> snapshot() {
    List<Entry<V>> entries = new ArrayList<>(accounts.size());
    table.forEach(
        slot -> {
          if (slot.isRanked()) {
            entries.add(slot.entry());
          }
        });
    return entries;
  }

  private <T> T locked(Supplier<T> operation) {
    lock.lock();
    try {
      applyHits();
      return operation.get();
    } finally {
      lock.unlock();
    }
  }

  /** Takes only the hits that are there now, so that other threads cannot keep this one here. */
  private void applyHits() {
    for (int left = hits.size(); left > 0; left--) {
      HitBuffer.Hit<V> hit = hits.poll();
      if (hit != null && hit.slot().isRanked()) {
        // Threads may enqueue in another order than they read the time, and a history must not go
        // back.
        hit.slot().use(++recency, Math.max(hit.atNanos(), hit.slot().latestAccessNanos()));
      }
    }
  }

  private @Nullable Slot<V> held(DocumentId id) {
    Slot<V> slot = table.find(id);
    return slot != null && slot.isRanked() ? slot : null;
  }

  private Slot<V> slotFor(Entry<V> entry) {
    Slot<V> slot = table.find(entry.copy().id());
    if (slot == null) {
      slot = new Slot<>(entry.copy().id());
      table.add(slot);
    } else if (slot.isRanked()) {
      accounts.removed(slot, Removal.REPLACED);
    } else {
      ghosts.remove(slot);
    }
    slot.fill(entry, settings.chargeBytes(entry.copy()));
    return slot;
  }

  /** The newcomer is not in the accounts until it is sure to stay. */
  private boolean admit(Slot<V> newcomer, long nowNanos) {
    boolean kept = newcomer.sizeBytes() <= settings.capacityBytes() && rank(newcomer, nowNanos);
    for (Slot<V> surplus = overflow(); surplus != null; surplus = overflow()) {
      if (surplus == newcomer) {
        kept = false;
      } else if (surplus.isRanked()) {
        discard(surplus, Removal.EVICTED);
      }
    }
    if (kept) {
      accounts.added(newcomer);
    } else {
      vacate(newcomer);
    }
    return kept;
  }

  private @Nullable Slot<V> overflow() {
    return Slot.of(policy.overflow());
  }

  /** Gives the newcomer its place in the policy, unless it is a spare copy that finds no room. */
  private boolean rank(Slot<V> newcomer, long nowNanos) {
    if (!newcomer.isRanked() || !fits(newcomer)) {
      newcomer.leavePolicy(); // An entry that has grown must not be its own victim.
      makeRoomFor(newcomer, nowNanos);
      if (newcomer.isSecondary() && !fits(newcomer)) {
        return false;
      }
      newcomer.enter(policy, ++recency, nowNanos);
    }
    return true;
  }

  private boolean fits(Slot<V> newcomer) {
    return newcomer.sizeBytes() <= settings.capacityBytes() - accounts.usedBytes()
        && accounts.size() < maxEntries;
  }

  private void makeRoomFor(Slot<V> newcomer, long nowNanos) {
    while (!fits(newcomer)) {
      Slot<V> victim = Slot.of(policy.victim(newcomer, nowNanos));
      if (victim == null) {
        return;
      }
      DocumentId other = listener.evictInPlaceOf(victim.entry());
      Slot<V> substitute = other == null ? null : held(other);
      victim = substitute == null ? victim : substitute;
      boolean expired = settings.expiredFirst() && !victim.entry().copy().isFreshAt(nowNanos);
      discard(victim, expired ? Removal.EXPIRED : Removal.EVICTED);
    }
  }

  private void discard(Slot<V> slot, Removal cause) {
    accounts.removed(slot, cause);
    vacate(slot);
  }

  private void vacate(Slot<V> slot) {
    slot.vacate();
    ghosts.add(slot);
  }
}
