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

  /** Null if the client must ask its station. */
  @Nullable RequestResult look(ScheduledRequest call) {
    if (settings.capacityBytes() == 0) {
      return null;
    }
    Store<Long> store =
        versionsByClient.computeIfAbsent(
            call.client(),
            client ->
                new Store<>(
                    settings, uptime, new SplittableRandom(client), new Store.Listener<>() {}));
    Document document = call.document();
    DocumentId id = DocumentId.of(document.target());
    Entry<Long> held = store.peek(id);
    long now = uptime.nanos();
    if (held != null && held.copy().isFreshAt(now)) {
      store.touch(id);
      return new RequestResult(RequestResult.From.CLIENT, 0, held.value());
    }
    Copy copy = new Copy(id, document.sizeBytes(), now + world.ttlNanos(document), 1);
    store.put(copy, world.lifetimes().versionAt(document.target(), now));
    return null;
  }
}
