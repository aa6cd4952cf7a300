package wayside.node.ahead;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import wayside.core.message.ClientId;
import wayside.core.piece.Extent;
import wayside.core.piece.Piece;
import wayside.node.ahead.Follower.Source;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;
import wayside.node.http.Url;
import wayside.node.playlist.Playlist;
import wayside.node.rules.Vary;
import wayside.node.rules.Versions;
import wayside.node.store.CacheKey;
import wayside.node.store.CachedDocument;
import wayside.node.uplink.LocalOnly;

/**
 * Picks playlists, segments and downloads out of the responses to clients. It runs on the event
 * loops, for hits too, so it only looks at types and names, and leaves the rest to another thread.
 */
public final class ResponseWatcher {
  private static final Set<String> MEDIA_ENDINGS =
      Set.of("aac", "cmfa", "cmfv", "m4a", "m4s", "m4v", "mp4", "ts", "webm");
  private static final Pattern FIRST_BYTE = Pattern.compile("(?i)bytes=(\\d{1,18})-");
  private static final int MAX_ENDING_CHARS = 4;
  private static final int MAX_URL_CHARS = 1800;
  private static final int MAX_FIELD_BYTES = 512;

  private final ClientLists lists;
  private final KnownPlaylists playlists;
  private final PlaylistBodies bodies;
  private final FollowingThread thread;
  private final InFlight inFlight;

  ResponseWatcher(
      ClientLists lists,
      KnownPlaylists playlists,
      PlaylistBodies bodies,
      FollowingThread thread,
      InFlight inFlight) {
    this.lists = lists;
    this.playlists = playlists;
    this.bodies = bodies;
    this.thread = thread;
    this.inFlight = inFlight;
  }

  /** A request was no hit in memory. The client is null if it is not to be followed here. */
  public void missed(@Nullable ClientId client, RequestHead request, CacheKey key) {
    wanted(request, key);
    Url url = request.url();
    if (client != null && lists.isViewer(client) && url.target().length() <= MAX_URL_CHARS) {
      thread.offer(() -> lists.missed(client, url));
    }
  }

  /** Ends the yielding of any fetch ahead that this request may wait for. */
  public void wanted(RequestHead request, CacheKey key) {
    if (!inFlight.isEmpty()) {
      inFlight.promote(key.resource(), firstByteOf(request));
    }
  }

  /**
   * Gives the body to send in place of the response's own.
   *
   * @param local whether the client is on this machine
   * @param stored null if the response may not be stored
   */
  public Body watch(
      ClientId client,
      boolean local,
      RequestHead request,
      Response response,
      @Nullable CachedDocument stored) {
    int status = response.head().status();
    if ((status != 200 && status != 206 && status != 304)
        || !request.method().equals("GET")
        || request.url().target().length() > MAX_URL_CHARS) {
      return response.body();
    }
    String type = Objects.requireNonNullElse(response.head().fields().first("Content-Type"), "");
    type = type.toLowerCase(Locale.ROOT);
    String ending = endingOf(request.url().target());
    boolean viewer = lists.isViewer(client);
    if (type.contains("mpegurl")
        || type.startsWith("application/dash+xml")
        || ending.equals("m3u8")
        || ending.equals("mpd")
        || (viewer && playlists.isRendition(request.url()))) {
      return watchPlaylist(client, local, request, response, stored);
    }
    boolean media =
        type.startsWith("video/") || type.startsWith("audio/") || MEDIA_ENDINGS.contains(ending);
    boolean opaque =
        viewer && (type.isEmpty() || type.contains("octet-stream") || type.contains("mp4"));
    return stored != null
            && (media || opaque || stored.content().length() > Piece.LARGEST_WHOLE_BYTES)
        ? watchMedia(client, request, response, stored, media)
        : response.body();
  }

  private Body watchPlaylist(
      ClientId client,
      boolean local,
      RequestHead request,
      Response response,
      @Nullable CachedDocument stored) {
    Fields fields = repeatable(request, stored == null ? Vary.NONE : stored.head().vary());
    if (fields == null || PlaylistBodies.isPersonal(request, response, stored)) {
      return response.body();
    }
    Source source = new Source(request.url(), local, "", fields);
    Body copying =
        bodies.copying(request, response, stored, client, () -> lists.read(client, source));
    if (copying != null) {
      return copying;
    }
    if (response.body().length() <= Playlist.MAX_BODY_BYTES) {
      thread.offer(() -> lists.readUnseen(client, source));
    }
    return response.body();
  }

  private Body watchMedia(
      ClientId client,
      RequestHead request,
      Response response,
      CachedDocument stored,
      boolean looksLikeMedia) {
    Body body = response.body();
    Fields fields = repeatable(request, stored.head().vary());
    Versions.Part part = Versions.partIn(response.head());
    if (fields == null
        || request.fields().has("Authorization")
        || stored.head().isPersonal()
        || (response.head().status() == 206 && part == null)) {
      return body;
    }
    Extent extent =
        part != null ? part.extent() : body.length() > 0 ? new Extent(0, body.length()) : null;
    MediaRequest asked =
        new MediaRequest(
            request.url(),
            extent,
            extent == null ? 0 : extent.start(),
            stored.version(),
            fields,
            stored.head().vary(),
            LocalOnly.isMarked(stored.head().head().fields()),
            looksLikeMedia);
    thread.offer(() -> lists.asked(client, asked, asked.position()));
    // What is whole in memory is handed to the socket at once, and shows no progress.
    boolean flows = body instanceof Body.Lent || body instanceof Body.Streamed;
    return flows && body.length() > Piece.LARGEST_WHOLE_BYTES
        ? Progress.reported(
            body, asked.position(), (from, to) -> progressed(client, asked, stored.key(), from, to))
        : body;
  }

  private void progressed(ClientId client, MediaRequest asked, CacheKey key, long from, long to) {
    inFlight.promote(key.resource(), to);
    thread.offer(() -> lists.asked(client, asked.at(to), from));
  }

  /**
   * The fields that make a fetch ahead get what this client would. Origins often answer Origin and
   * Accept-Encoding without saying so in Vary. Null if it would take a cookie or the like.
   */
  private static @Nullable Fields repeatable(RequestHead request, Vary vary) {
    List<String> lines = new ArrayList<>();
    for (String name : Locator.FIELDS) {
      String value = request.fields().joined(name);
      if (value != null
          && (name.equals("origin")
              || name.equals("accept-encoding")
              || vary.names().contains(name))) {
        lines.addAll(List.of(name, value));
      }
    }
    Fields fields = Fields.of(lines);
    // A field that neither request has chooses the same variant for both.
    boolean same = vary.key(fields).equals(vary.key(request.fields()));
    return same && fields.wireBytes() <= MAX_FIELD_BYTES ? fields : null;
  }

  private static String endingOf(String target) {
    int query = target.indexOf('?');
    int end = query < 0 ? target.length() : query;
    int dot = target.lastIndexOf('.', end - 1);
    return dot < 0 || end - dot > MAX_ENDING_CHARS + 1
        ? ""
        : target.substring(dot + 1, end).toLowerCase(Locale.ROOT);
  }

  private static long firstByteOf(RequestHead request) {
    Matcher range = FIRST_BYTE.matcher(String.valueOf(request.fields().first("Range")));
    return range.lookingAt() ? Long.parseLong(range.group(1)) : 0;
  }
}
