package wayside.node.ahead;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import wayside.core.message.Upcoming;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;
import wayside.core.piece.Piece;
import wayside.core.store.DocumentId;
import wayside.core.time.Uptime;
import wayside.node.ahead.Follower.Listed;
import wayside.node.ahead.Follower.Recent;
import wayside.node.ahead.Follower.Source;
import wayside.node.ahead.KnownPlaylists.Known;
import wayside.node.http.Url;
import wayside.node.playlist.Location;
import wayside.node.playlist.Segment;
import wayside.node.playlist.Track;

/**
 * Says what follows a client's latest requests. For each it takes the first of these that knows: a
 * playlist, the list that the client brought, the numbers in its URLs, and the rest of the file.
 */
final class Sequences {
  private static final int MAX_STREAMS = 4;
  private static final long HORIZON_NANOS = Duration.ofMinutes(5).toNanos();
  private static final long IDLE_NANOS = Duration.ofMinutes(1).toNanos();

  /** A stream has been left once the others have gone on by so many of its own segments. */
  private static final int LEFT_AFTER_STEPS = 4;

  /** Numbers do not say where a film ends, or how long a segment plays. */
  private static final int MAX_GUESSES = 8;

  private static final long GUESSED_NANOS = Duration.ofSeconds(4).toNanos();

  private final Follower client;
  private final KnownPlaylists playlists;
  private final MeshTrust trust;
  private final Uptime uptime;

  Sequences(Follower client, KnownPlaylists playlists, MeshTrust trust, Uptime uptime) {
    this.client = client;
    this.playlists = playlists;
    this.trust = trust;
    this.uptime = uptime;
  }

  List<Upcoming> upcoming() {
    Map<String, Sequence> active = new LinkedHashMap<>();
    long now = uptime.nanos();
    long playedSinceNanos = 0;
    for (Recent entry : client.recent()) {
      Sequence sequence = now - entry.atNanos() < IDLE_NANOS ? after(entry.request()) : null;
      if (sequence != null) {
        keepIfActive(active, sequence, playedSinceNanos);
        playedSinceNanos += sequence.stepNanos();
      }
    }
    // The sound may not have been asked for here yet, when the picture has.
    if (now - client.broughtAtNanos() < IDLE_NANOS) {
      for (String name :
          client.brought().stream().map(entry -> entry.locator().stream()).distinct().toList()) {
        keepIfActive(active, brought(name, 0), playedSinceNanos);
      }
    }
    return Sequence.merge(List.copyOf(active.values()));
  }

  boolean isInPlaylist(MediaRequest request) {
    return inPlaylist(request).isPresent();
  }

  private static void keepIfActive(Map<String, Sequence> active, Sequence next, long playedNanos) {
    boolean left = next.stepNanos() > 0 && playedNanos >= LEFT_AFTER_STEPS * next.stepNanos();
    if (!left && active.size() < MAX_STREAMS) {
      active.putIfAbsent(next.name(), next);
    }
  }

  private @Nullable Sequence after(MediaRequest request) {
    return inPlaylist(request)
        .or(() -> inBrought(request, true))
        .or(() -> byNumber(request))
        .or(() -> restOfFile(request))
        .or(() -> inBrought(request, false))
        .orElse(null);
  }

  private Optional<Sequence> inPlaylist(MediaRequest request) {
    for (Source source : client.sources()) {
      Known known = playlists.get(source.url(), client.id);
      if (known == null || !known.isOpenTo(source)) {
        continue;
      }
      List<Track> tracks = known.playlist().tracks();
      for (int i = 0; i < tracks.size(); i++) {
        Track track = tracks.get(i);
        long index = track.indexOf(request.url(), request.position());
        if (index >= 0) {
          String name = track.group().isEmpty() ? nameOf(source, i) : track.group();
          return Optional.of(inTrack(request, source, known, track, index, name));
        }
      }
    }
    return Optional.empty();
  }

  private Sequence inTrack(
      MediaRequest request, Source source, Known known, Track track, long index, String name) {
    Instant now = known.arrival().originTime(uptime);

    Segment current = Objects.requireNonNull(track.at(index));
    long stepNanos = Math.max(1, current.durationNanos());
    return new Sequence(
        name,
        stepNanos,
        () -> {
          Listing list = new Listing(request, name, trust).from(source, known.arrival());
          masterOf(source).ifPresent(master -> list.under(master.arrival()));
          Location init = current.init();
          long nanos = 0;
          for (long i = 1; i <= Upcoming.MAX_LISTED && nanos < HORIZON_NANOS; i++) {
            Segment next = track.at(index + i);
            if (next == null || !track.isAvailable(index + i, now)) {
              break;
            }
            if (next.init() != null && !next.init().equals(init)) {
              init = next.init();
              list.add(init, 0, 0);
            }
            double scale = Math.min(4, (double) Math.max(1, next.durationNanos()) / stepNanos);
            list.add(next.media(), (long) (request.sizeBytes() * scale), next.durationNanos());
            nanos += next.durationNanos();
          }
          return list.documents();
        });
  }

  /** A media playlist's place among the renditions is known only to its master playlist. */
  private String nameOf(Source source, int track) {
    return masterOf(source)
        .map(master -> master.playlist().renditions().get(source.url()))
        .orElseGet(
            () -> source.stream().isEmpty() ? hashed(source.url() + " " + track) : source.stream());
  }

  private Optional<Known> masterOf(Source source) {
    return client.sources().stream()
        .flatMap(
            other ->
                Stream.ofNullable(playlists.get(other.url(), client.id))
                    .filter(known -> known.isOpenTo(other)))
        .filter(known -> known.playlist().renditions().containsKey(source.url()))
        .findFirst();
  }

  private Optional<Sequence> inBrought(MediaRequest request, boolean fromPlaylist) {
    List<Listed> brought = client.brought();
    for (int i = 0; i < brought.size(); i++) {
      Locator locator = brought.get(i).locator();
      if (brought.get(i).isAskedFor(request) && locator.playlists().isEmpty() != fromPlaylist) {
        return Optional.of(brought(locator.stream(), i + 1));
      }
    }
    return Optional.empty();
  }

  /** Only one stream came with its playing times, and the others last as long. */
  private Sequence brought(String name, int from) {
    List<Listed> brought = client.brought();
    List<Upcoming> whole = ofStream(brought, name);
    long totalNanos = Sequence.playNanosOf(brought.stream().map(Listed::upcoming).toList());
    long stepNanos = Math.min(totalNanos / whole.size(), Upcoming.MAX_PLAY_NANOS);
    boolean timed = Sequence.playNanosOf(whole) > 0;
    return new Sequence(
        name,
        stepNanos,
        () ->
            ofStream(brought.subList(from, brought.size()), name).stream()
                .map(document -> timed ? document : Sequence.playing(document, stepNanos))
                .toList());
  }

  private static List<Upcoming> ofStream(List<Listed> documents, String name) {
    return documents.stream()
        .filter(entry -> entry.locator().stream().equals(name))
        .map(Listed::upcoming)
        .toList();
  }

  private Optional<Sequence> byNumber(MediaRequest request) {
    if (!request.looksLikeMedia()) {
      return Optional.empty();
    }
    List<Url> known = new ArrayList<>();
    client.recent().forEach(entry -> known.add(entry.request().url()));
    client.brought().forEach(entry -> known.add(entry.locator().url()));
    return NumberedNames.of(request.url(), known)
        .map(
            series -> {
              String name = broughtNameOf(series.plus(1)).orElse(hashed(series.name()));
              return new Sequence(name, GUESSED_NANOS, () -> guesses(request, series, name));
            });
  }

  private Optional<String> broughtNameOf(Url url) {
    return client.brought().stream()
        .map(Listed::locator)
        .filter(locator -> locator.url().equals(url))
        .map(Locator::stream)
        .findFirst();
  }

  private List<Upcoming> guesses(MediaRequest request, NumberedNames series, String name) {
    Listing list = new Listing(request, name, trust);
    for (int step = 1; step <= MAX_GUESSES; step++) {
      list.add(new Location(series.plus(step), null), request.sizeBytes(), GUESSED_NANOS);
    }
    return list.documents();
  }

  /** A range that stops short of the end says nothing of the rest, unless it follows another. */
  private Optional<Sequence> restOfFile(MediaRequest request) {
    DocumentVersion version = request.version();
    Extent extent = request.extent();
    if (version == null || extent == null || version.length() <= Piece.LARGEST_WHOLE_BYTES) {
      return Optional.empty();
    }
    if (extent.end() < version.length() && !followsAnother(request.url(), extent)) {
      return Optional.empty();
    }
    String name = hashed(request.url().toString());
    return Optional.of(new Sequence(name, 0, () -> pieces(request, version, name)));
  }

  private boolean followsAnother(Url url, Extent extent) {
    return client.recent().stream()
        .map(Recent::request)
        .filter(earlier -> earlier.url().equals(url))
        .map(MediaRequest::extent)
        .anyMatch(earlier -> earlier != null && earlier.end() == extent.start());
  }

  private List<Upcoming> pieces(MediaRequest request, DocumentVersion version, String name) {
    Listing list = new Listing(request, name, trust);
    long start = (request.position() / Piece.BYTES + 1) * Piece.BYTES;
    for (int i = 0; i < Upcoming.MAX_LISTED && start < version.length(); i++) {
      Extent piece = Piece.firstOf(version, new Extent(start, version.length())).extent();
      list.add(new Location(request.url(), piece), 0, 0);
      start += Piece.BYTES;
    }
    return list.documents();
  }

  private static String hashed(String text) {
    return DocumentId.of(text).toString().substring(0, 8);
  }
}
