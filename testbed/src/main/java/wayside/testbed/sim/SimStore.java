package wayside.testbed.sim;

import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import wayside.core.station.Holdings;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
import wayside.core.store.Entry;
import wayside.core.store.Removal;
import wayside.core.store.Store;
import wayside.core.store.StoreSettings;
import wayside.core.time.Uptime;
import wayside.workload.catalogue.Document;

/** A simulated station's store. It has no bodies, only what is known of them. */
final class SimStore implements Holdings {
  private final Store<Held> store;
  private final StoreSettings settings;
  private final Uptime uptime;
  private final SimCounters counters;
  private final int originHops;

  /** What stands for a body. */
  static final class Held {
    final Document document;
    final long version;
    private boolean unusedPush;

    private Held(SimResponse response) {
      document = response.document();
      version = response.version();
    }
  }

  /** Hears of changes, while the store is in the midst of a call. */
  interface Watcher {
    void stored(Copy copy);

    void dropped(DocumentId document);
  }

  SimStore(
      StoreSettings settings,
      int originHops,
      Uptime uptime,
      RandomGenerator random,
      SimCounters counters,
      Watcher watcher) {
    this.settings = settings;
    this.originHops = originHops;
    this.uptime = uptime;
    this.counters = counters;
    Store.Listener<Held> listener =
        new Store.Listener<>() {
          @Override
          public void added(Entry<Held> entry) {
            watcher.stored(entry.copy());
          }

          @Override
          public void removed(Entry<Held> entry, Removal cause) {
            DocumentId id = entry.copy().id();

            if (cause != Removal.REPLACED || !holds(id)) {
              watcher.dropped(id);
            }
          }
        };
    this.store = new Store<>(settings, uptime, random, listener);
  }

  /** The entry, fresh or stale. */
  @Nullable Entry<Held> peek(DocumentId id) {
    return store.peek(id);
  }

  /** What the store would know of a response that has come this far. */
  Copy copyOf(DocumentId id, SimResponse response) {
    int hops = response.meshHops() + (response.source() == null ? originHops : 0);
    return new Copy(id, response.document().sizeBytes(), response.expiresAtNanos(), hops);
  }

  void put(Copy copy, SimResponse response) {
    store.put(copy, new Held(response));
  }

  /** Stores what no client has asked for. */
  void putUnasked(Copy copy, SimResponse response, List<Long> accessAgesNanos) {
    store.put(copy, new Held(response), accessAgesNanos);
  }

  void putPushed(Copy copy, SimResponse response, List<Long> accessAgesNanos) {
    Held held = new Held(response);
    held.unusedPush = true;
    if (store.put(copy, held, accessAgesNanos)) {
      counters.pushedBytes += copy.sizeBytes();
    }
  }

  void regrade(DocumentId id, boolean secondary) {
    store.regrade(id, secondary, held -> held);
  }

  /** Counts a hit. */
  void use(Entry<Held> entry, boolean byOwnClient) {
    touch(entry.copy().id());
    if (byOwnClient && entry.value().unusedPush) {
      entry.value().unusedPush = false;
      counters.pushedBytesUsed += entry.copy().sizeBytes();
    }
  }

  /** Counts a request that shared a fetch. */
  void touch(DocumentId id) {
    store.touch(id);
  }

  @Override
  public @Nullable Copy fresh(DocumentId document) {
    Entry<Held> entry = store.peek(document);
    return entry != null && entry.copy().isFreshAt(uptime.nanos()) ? entry.copy() : null;
  }

  @Override
  public boolean holds(DocumentId document) {
    return store.peek(document) != null;
  }

  @Override
  public boolean hasRoomFor(long sizeBytes) {
    return store.hasRoomFor(sizeBytes);
  }

  @Override
  public List<Long> accessAgesNanos(DocumentId document) {
    return store.accessAgesNanos(document);
  }

  @Override
  public boolean fits(long sizeBytes) {
    return sizeBytes <= settings.capacityBytes() - settings.entryOverheadBytes();
  }
}
