package wayside.node.ahead;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import reactor.core.publisher.Mono;
import wayside.core.store.DocumentId;
import wayside.core.table.LruTable;
import wayside.core.time.Uptime;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.Url;
import wayside.node.playlist.Playlist;
import wayside.node.store.CacheKey;
import wayside.node.uplink.LowPriority;

/** Gets playlists that a client read elsewhere, from this node's store, a peer or the origin. */
final class PlaylistFetches {
  private static final long RETRY_NANOS = Duration.ofSeconds(10).toNanos();
  private static final Duration MAX_TIME = Duration.ofSeconds(30);
  private static final int MAX_AT_ONCE = 4;
  private static final int MAX_REMEMBERED = 1024;

  private final Loader loader;
  private final InFlight inFlight;
  private final PlaylistBodies bodies;
  private final Uptime uptime;
  private final Semaphore places = new Semaphore(MAX_AT_ONCE);
  private final LruTable<DocumentId, Long> triedAtNanos = new LruTable<>(MAX_REMEMBERED);

  PlaylistFetches(Loader loader, InFlight inFlight, PlaylistBodies bodies, Uptime uptime) {
    this.loader = loader;
    this.inFlight = inFlight;
    this.bodies = bodies;
    this.uptime = uptime;
  }

  /** Does nothing if it was tried a moment ago, or others are under way: callers ask again. */
  void fetch(Follower.Source source, Runnable onLearned) {
    Url url = source.url();
    InFlight.Entry entry =
        new InFlight.Entry(CacheKey.of(url), null, new LowPriority(Playlist.MAX_BODY_BYTES, true));
    if (!takePlace(entry)) {
      return;
    }
    RequestHead request = new RequestHead("GET", url, readable(source.fields()));
    Mono.defer(() -> loader.load(request, entry.caller(source.local())))
        .flatMap(
            answer -> {
              Body copying =
                  bodies.copying(request, answer.response(), answer.document(), null, onLearned);
              if (copying == null) {
                answer.response().body().discard();
                return Mono.empty();
              }
              return copying
                  .chunks()
                  .scan(0L, (bytes, chunk) -> bytes + chunk.length)
                  .takeWhile(bytes -> bytes <= Playlist.MAX_BODY_BYTES)
                  .then();
            })
        .timeout(MAX_TIME)
        .onErrorComplete()
        .doFinally(
            signal -> {
              entry.priority().cancel();
              inFlight.end(entry);
              places.release();
            })
        .subscribe();
  }

  private synchronized boolean takePlace(InFlight.Entry entry) {
    long now = uptime.nanos();
    triedAtNanos.dropOldestWhile(then -> now - then >= RETRY_NANOS);
    if (triedAtNanos.peek(entry.key().id()) != null || !places.tryAcquire()) {
      return false;
    }
    triedAtNanos.put(entry.key().id(), now);
    boolean begun = inFlight.begin(entry);
    if (!begun) {
      places.release();
    }
    return begun;
  }

  /** The client's own fields find its variant, but of its codings only gzip can be undone here. */
  private static Fields readable(Fields fields) {
    String codings = fields.first("accept-encoding");
    return codings == null || codings.equals("identity")
        ? fields
        : fields.with("accept-encoding", "gzip");
  }
}
