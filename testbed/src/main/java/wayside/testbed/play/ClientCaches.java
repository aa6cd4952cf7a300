package wayside.testbed.play;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
import wayside.core.store.Entry;
import wayside.core.store.Store;
import wayside.core.store.StoreSettings;
import wayside.core.time.Uptime;
import wayside.testbed.scenario.Keys;
import wayside.testbed.world.ScheduledRequest;
import wayside.testbed.world.World;
import wayside.workload.catalogue.Document;

/**
 * The clients' own LRU caches. They take a document as it is asked for and with its whole lifetime,
 * so that they pass on the same requests whatever the scheme.
 */
final class ClientCaches {
  private final World world;
  private final Uptime uptime;
  private final StoreSettings settings;
  private final Map<Integer, Store<Long>> versionsByClient = new HashMap<>();

  ClientCaches(World world, Uptime uptime) {
    this.world = world;
    this.uptime = uptime;
    this.settings = new StoreSettings(world.point().get(Keys.CLIENT_CACHE), "lru", 0, false, 0);
  }

  /** Null if the client must ask its station, and then the cache takes the document at once. */
  @Nullable RequestResult look(ScheduledRequest call) {
    RequestResult own = find(call);
    if (own == null) {
      keep(call);
    }
    return own;
  }

  @Nullable RequestResult find(ScheduledRequest call) {
    Store<Long> store = versionsByClient.isEmpty() ? null : versionsByClient.get(call.client());
    if (store == null) {
      return null;
    }
    DocumentId id = DocumentId.of(call.document().target());
    Entry<Long> held = store.peek(id);
    if (held == null || !held.copy().isFreshAt(uptime.nanos())) {
      return null;
    }
    store.touch(id);
    return new RequestResult(RequestResult.From.CLIENT, 0, held.value());
  }

  void keep(ScheduledRequest call) {
    if (settings.capacityBytes() == 0) {
      return;
    }
    Document document = call.document();
    long now = uptime.nanos();
    Copy copy =
        new Copy(
            DocumentId.of(document.target()),
            document.sizeBytes(),
            now + world.ttlNanos(document),
            1);
    versionsByClient
        .computeIfAbsent(
            call.client(),
            client ->
                new Store<>(
                    settings, uptime, new SplittableRandom(client), new Store.Listener<>() {}))
        .put(copy, world.lifetimes().versionAt(document.target(), now));
  }
}
