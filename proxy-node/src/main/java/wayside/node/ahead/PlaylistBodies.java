package wayside.node.ahead;

import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import wayside.core.message.ClientId;
import wayside.core.time.Uptime;
import wayside.node.ahead.KnownPlaylists.Arrival;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;
import wayside.node.playlist.Playlist;
import wayside.node.rules.HttpDate;
import wayside.node.rules.Versions;
import wayside.node.store.CachedDocument;
import wayside.node.uplink.LocalOnly;

/** Copies playlists as they pass, within one budget, and has them read off the event loop. */
final class PlaylistBodies {
  private static final int BUDGET_BYTES = 2 * Playlist.MAX_BODY_BYTES;

  private final Semaphore budget = new Semaphore(BUDGET_BYTES);
  private final KnownPlaylists playlists;
  private final FollowingThread thread;
  private final Uptime uptime;
  private final Runnable countShed;

  PlaylistBodies(
      KnownPlaylists playlists, FollowingThread thread, Uptime uptime, Runnable countShed) {
    this.playlists = playlists;
    this.thread = thread;
    this.uptime = uptime;
    this.countShed = countShed;
  }

  /**
   * Whether it may have been made for one user, so that the URLs in it may be that user's alone.
   */
  static boolean isPersonal(
      RequestHead request, Response response, @Nullable CachedDocument stored) {
    Fields asked = request.fields();
    Fields sent = response.head().fields();
    if (stored != null) {
      return stored.head().isPersonal()
          || !Locator.FIELDS.containsAll(stored.head().vary().names());
    }
    return asked.has("Authorization")
        || asked.has("Cookie")
        || sent.has("Set-Cookie")
        || String.valueOf(sent.joined("Cache-Control"))
            .toLowerCase(Locale.ROOT)
            .contains("private");
  }

  /**
   * The response's body, which is also copied as it is read. Null if it is not all of a playlist
   * that may be read here.
   *
   * @param reader null for a request of the node's own
   * @param onLearned run on the following thread
   */
  @Nullable Body copying(
      RequestHead request,
      Response response,
      @Nullable CachedDocument stored,
      @Nullable ClientId reader,
      Runnable onLearned) {
    Body body = response.body();
    Fields fields = response.head().fields();
    Versions.Part part = Versions.partIn(response.head());
    boolean whole =
        response.head().status() == 200
            || (part != null && part.extent().length() == part.length());
    String coding = fields.first("Content-Encoding");
    if (!whole
        || (coding != null && !coding.equalsIgnoreCase("gzip"))
        || isPersonal(request, response, stored)) {
      return null;
    }
    if (body.length() > Playlist.MAX_BODY_BYTES) {
      countShed.run();
      return null;
    }
    // The origin's clock has gone on from Date by the age of the copy.
    String date = fields.first("Date");
    long ageNanos = stored == null ? 0 : Math.min(stored.head().ageNanos(uptime.nanos()), 1L << 60);
    Arrival arrival =
        new Arrival(
            request.url(),
            stored != null,
            LocalOnly.isMarked(fields),
            date == null ? null : HttpDate.parse(date).orElse(null),
            uptime.nanos() - ageNanos);
    Flux<byte[]> chunks =
        Flux.defer(
            () -> {
              Copy copy = new Copy(body.length(), arrival, reader, onLearned);
              return body.chunks()
                  .doOnNext(copy::add)
                  .doOnComplete(copy::finish)
                  .doFinally(signal -> copy.drop());
            });
    return new Body.Streamed(chunks, body.length(), body::discard);
  }

  private final class Copy {
    private final long expectedBytes;
    private final Arrival arrival;
    private final @Nullable ClientId reader;
    private final Runnable onLearned;

    /** All of it is charged to the budget. Null once it has been handed on or given up. */
    private byte @Nullable [] buffer = new byte[0];

    private int length;

    Copy(long expectedBytes, Arrival arrival, @Nullable ClientId reader, Runnable onLearned) {
      this.expectedBytes = expectedBytes;
      this.arrival = arrival;
      this.reader = reader;
      this.onLearned = onLearned;
    }

    synchronized void add(byte[] chunk) {
      if (buffer == null) {
        return;
      }
      int needed = length + chunk.length;
      if (needed > buffer.length) {
        int capacity = Math.min(Playlist.MAX_BODY_BYTES, Math.max(needed, 2 * buffer.length));
        if (needed > capacity || !budget.tryAcquire(capacity - buffer.length)) {
          countShed.run();
          drop();
          return;
        }
        buffer = Arrays.copyOf(buffer, capacity);
      }
      System.arraycopy(chunk, 0, buffer, length, chunk.length);
      length = needed;
      // The player asks for a segment as soon as it has the last byte, so this must come first.
      if (length == expectedBytes) {
        finish();
      }
    }

    synchronized void finish() {
      byte[] bytes = buffer;
      int count = length;
      if (bytes != null && thread.offer(() -> learn(bytes, count))) {
        buffer = null;
      }
    }

    synchronized void drop() {
      if (buffer != null) {
        budget.release(buffer.length);
        buffer = null;
      }
    }

    private void learn(byte[] bytes, int count) {
      budget.release(bytes.length);
      if (playlists.learn(arrival, reader, Arrays.copyOf(bytes, count))) {
        onLearned.run();
      }
    }
  }
}
