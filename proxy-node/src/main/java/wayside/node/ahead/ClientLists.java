package wayside.node.ahead;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import wayside.core.message.ClientId;
import wayside.core.message.Upcoming;
import wayside.core.piece.Piece;
import wayside.core.store.DocumentId;
import wayside.core.time.Uptime;
import wayside.node.ahead.Follower.Listed;
import wayside.node.ahead.Follower.Source;
import wayside.node.ahead.KnownPlaylists.Known;
import wayside.node.http.Url;
import wayside.node.station.LiveStation;

/**
 * Keeps each client's list of upcoming documents current, and tells the scheme of each change. But
 * for {@link #isViewer}, all of it is for the following thread.
 */
final class ClientLists {
  private static final long MAX_CLIENT_BYTES = 4 << 20;
  private static final int MAX_RANGES = 2048;
  private static final int MAX_RENDITIONS = 12;

  /** A client's first requests come before the hand-off that they cause. */
  private static final long HAND_OFF_NANOS = Duration.ofSeconds(2).toNanos();

  private final KnownPlaylists playlists;
  private final @Nullable PlaylistFetches fetches;
  private final MeshTrust trust;
  private final Uptime uptime;
  private final LiveStation station;

  private final Cache<ClientId, Follower> clients =
      Caffeine.newBuilder()
          .maximumWeight(MAX_CLIENT_BYTES)
          .<ClientId, Follower>weigher((id, client) -> client.sizeBytes())
          .executor(Runnable::run)
          .build();

  /** Ranges that were fetched ahead, by their URL and start. The proxy reports only documents. */
  private final Cache<DocumentId, DocumentId> ranges =
      Caffeine.newBuilder().maximumSize(MAX_RANGES).executor(Runnable::run).build();

  /** Without {@code fetches}, only the playlists that pass through are known. */
  ClientLists(
      KnownPlaylists playlists,
      @Nullable PlaylistFetches fetches,
      MeshTrust trust,
      Uptime uptime,
      LiveStation station) {
    this.playlists = playlists;
    this.fetches = fetches;
    this.trust = trust;
    this.uptime = uptime;
    this.station = station;
  }

  /** Whether the client has read a playlist, or has brought upcoming documents. */
  boolean isViewer(ClientId client) {
    Follower follower = clients.getIfPresent(client);
    return follower != null && follower.isViewer();
  }

  void read(ClientId client, Source playlist) {
    update(client, follower -> follower.uses(playlist));
  }

  /** The client was told that its own copy is good, or got the playlist in an unknown coding. */
  void readUnseen(ClientId client, Source playlist) {
    read(client, playlist);
    fetchIfUnknown(client, playlist);
  }

  /** The client has been sent the bytes from an offset up to the request's position. */
  void asked(ClientId client, MediaRequest request, long from) {
    for (long piece = from / Piece.BYTES; piece < request.position() / Piece.BYTES; piece++) {
      noteUse(client, request.url(), piece * Piece.BYTES);
    }
    update(
        client,
        follower -> {
          MediaRequest before = follower.latest();
          if (before != null) {
            noteUse(client, before.url(), before.position());
          }
          follower.asked(request, uptime.nanos());
        });
    fetchMissing(client);
  }

  /** The scheme must hear of a miss before its response, or it would take that for a hit. */
  void missed(ClientId client, Url url) {
    Follower known = clients.getIfPresent(client);
    if (known != null) {
      known
          .expected(url)
          .ifPresent(
              request -> update(client, follower -> follower.asked(request, uptime.nanos())));
    }
  }

  void arrived(ClientId client, List<Upcoming> documents) {
    List<Listed> listed =
        documents.stream()
            .flatMap(
                document ->
                    Stream.ofNullable(Locator.parse(document.locator(), trust))
                        .map(locator -> new Listed(locator, document)))
            .toList();
    long now = uptime.nanos();
    update(client, follower -> follower.arrived(listed, now, now - HAND_OFF_NANOS));
    fetchMissing(client);
  }

  /** A client is expected here, and this is the time when the uplink is idle for its playlist. */
  void fetchedAhead(Upcoming document, Locator locator) {
    if (locator.location().range() != null) {
      ranges.put(rangeKey(locator.url(), locator.location().range().start()), document.document());
    }
    locator.sources().stream().limit(1).forEach(source -> fetchIfUnknown(null, source));
  }

  private void noteUse(ClientId client, Url url, long start) {
    DocumentId range =
        ranges.asMap().isEmpty() ? null : ranges.asMap().remove(rangeKey(url, start));
    if (range != null) {
      station.clientUsed(client, range);
    }
  }

  private void update(ClientId client, Consumer<Follower> change) {
    Follower follower = clients.get(client, Follower::new);
    change.accept(follower);
    List<Upcoming> news =
        follower.recent().isEmpty()
            ? null
            : follower.news(new Sequences(follower, playlists, trust, uptime).upcoming());
    clients.put(client, follower);
    if (news != null) {
      station.clientNeeds(client, news);
    }
  }

  /** Looks for the playlist of a viewer's latest segment, if none that is known here has it. */
  private void fetchMissing(ClientId client) {
    Follower follower = clients.getIfPresent(client);
    MediaRequest latest = follower == null ? null : follower.latest();
    if (follower == null
        || latest == null
        || new Sequences(follower, playlists, trust, uptime).isInPlaylist(latest)) {
      return;
    }
    boolean changedQuality =
        !follower.brought().isEmpty()
            && follower.brought().stream().noneMatch(entry -> entry.isAskedFor(latest));
    for (Source source : follower.sources()) {
      Known known = playlists.get(source.url(), client);
      if (known == null) {
        fetchIfUnknown(client, source);
      } else if (changedQuality && latest.looksLikeMedia() && known.isOpenTo(source)) {
        // The player read the other qualities' playlists at an earlier station.
        known.playlist().renditions().keySet().stream()
            .filter(url -> url.hasSameOrigin(source.url()))
            .limit(MAX_RENDITIONS)
            .map(url -> new Source(url, source.local(), "", source.fields()))
            .forEach(rendition -> readUnseen(client, rendition));
      }
    }
  }

  private void fetchIfUnknown(@Nullable ClientId client, Source source) {
    if (fetches != null && playlists.get(source.url(), client) == null) {
      fetches.fetch(
          source,
          () -> {
            if (client != null) {
              update(client, follower -> {});
            }
          });
    }
  }

  private static DocumentId rangeKey(Url url, long start) {
    return DocumentId.of(url + " " + start);
  }
}
