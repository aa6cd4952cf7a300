package wayside.node.ahead;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Instant;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import wayside.core.message.ClientId;
import wayside.core.time.Uptime;
import wayside.node.http.Url;
import wayside.node.playlist.Playlist;

/** The playlists that have been read here. Any thread may look one up. */
final class KnownPlaylists {
  private static final Logger LOG = LoggerFactory.getLogger(KnownPlaylists.class);
  private static final long MAX_BYTES = 4 << 20;
  private static final int ENTRY_BYTES = 256;
  private static final int MAX_RENDITIONS = 1024;

  /**
   * A playlist's response.
   *
   * @param stored whether the cache may give it to any client
   * @param local whether it came from a server that only this machine may reach
   * @param date the origin's time when it arrived
   */
  record Arrival(Url url, boolean stored, boolean local, @Nullable Instant date, long atNanos) {
    @Nullable Instant originTime(Uptime uptime) {
      return date == null ? null : date.plusNanos(uptime.nanos() - atNanos);
    }

    /** Whether what it names can hold no secret of one client's. */
    boolean isPublished() {
      return stored && !url.target().contains("?");
    }
  }

  record Known(Playlist playlist, Arrival arrival, long checksum) {
    boolean isOpenTo(Follower.Source source) {
      return source.local() || !arrival.local();
    }
  }

  /** What the cache may not store can differ for each reader, and is kept for that one alone. */
  private record Key(Url url, @Nullable ClientId reader) {}

  private final Cache<Key, Known> known =
      Caffeine.newBuilder()
          .maximumWeight(MAX_BYTES)
          .<Key, Known>weigher(
              (key, value) ->
                  ENTRY_BYTES + key.url().target().length() + value.playlist().sizeBytes())
          .executor(Runnable::run)
          .build();

  /** The hashes of the URLs that master playlists name, whose type and name may say nothing. */
  private final Cache<Integer, Boolean> renditions =
      Caffeine.newBuilder().maximumSize(MAX_RENDITIONS).executor(Runnable::run).build();

  private final Runnable countRefused;

  KnownPlaylists(Runnable countRefused) {
    this.countRefused = countRefused;
  }

  boolean isRendition(Url url) {
    return renditions.getIfPresent(url.hashCode()) != null;
  }

  @Nullable Known get(Url url, @Nullable ClientId client) {
    Known own = known.getIfPresent(new Key(url, client));
    return own != null ? own : known.getIfPresent(new Key(url, null));
  }

  /**
   * Reads a body, unless it is the one that was read last time.
   *
   * @param reader null if the node fetched it by itself
   * @return whether it is a playlist
   */
  boolean learn(Arrival arrival, @Nullable ClientId reader, byte[] body) {
    Key key = new Key(arrival.url(), arrival.stored() ? null : reader);
    CRC32C crc = new CRC32C();
    crc.update(body);
    long checksum = crc.getValue() << Integer.SIZE | body.length;
    Known earlier = known.getIfPresent(key);
    try {
      Playlist playlist =
          earlier != null && earlier.checksum() == checksum
              ? earlier.playlist()
              : Playlist.read(arrival.url(), body);
      if (arrival.stored() && reader != null) {
        known.invalidate(new Key(arrival.url(), reader));
      }
      known.put(key, new Known(playlist, arrival, checksum));
      playlist.renditions().keySet().forEach(url -> renditions.put(url.hashCode(), true));
      return true;
    } catch (IllegalArgumentException refused) {
      countRefused.run();
      LOG.debug("Ignoring a playlist of {}: {}", arrival.url().authority(), refused.getMessage());
      return false;
    }
  }
}
