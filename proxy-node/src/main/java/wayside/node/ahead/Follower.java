package wayside.node.ahead;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import wayside.core.message.ClientId;
import wayside.core.message.Upcoming;
import wayside.node.http.Fields;
import wayside.node.http.Url;

/**
 * What is known of one client's playlists and requests. For the one thread that follows clients.
 */
final class Follower {
  private static final int MAX_PLAYLISTS = 48;
  private static final int MAX_RECENT = 12;
  private static final int MAX_BROUGHT_PLAYLISTS = 8;
  private static final int ENTRY_BYTES = 256;

  /**
   * A playlist that this client uses. Only these say what it needs: another client's could name any
   * URL after this one's segments.
   *
   * @param local whether a client on this machine has vouched for it
   * @param stream what the station before called it; empty if the client read it here
   * @param fields with which to fetch it again
   */
  record Source(Url url, boolean local, String stream, Fields fields) {}

  /** An upcoming document, with its locator read. */
  record Listed(Locator locator, Upcoming upcoming) {
    boolean isAskedFor(MediaRequest request) {
      return locator.location().contains(request.url(), request.position());
    }
  }

  /** A request and when it was last heard of. */
  record Recent(MediaRequest request, long atNanos) {}

  final ClientId id;
  private final Map<Url, Source> sources = new LinkedHashMap<>();

  /** The latest first. */
  private final Deque<Recent> recent = new ArrayDeque<>();

  private List<Listed> brought = List.of();
  private long broughtAtNanos;
  private List<Upcoming> told = List.of();
  private volatile boolean viewer;

  Follower(ClientId id) {
    this.id = id;
  }

  /** Any thread may ask this. */
  boolean isViewer() {
    return viewer;
  }

  void uses(Source source) {
    viewer = true;
    Source earlier = sources.remove(source.url());
    String stream =
        source.stream().isEmpty() && earlier != null ? earlier.stream() : source.stream();
    sources.put(source.url(), new Source(source.url(), source.local(), stream, source.fields()));
    if (sources.size() > MAX_PLAYLISTS) {
      sources.remove(sources.keySet().iterator().next());
    }
  }

  /** The latest first. */
  List<Source> sources() {
    List<Source> latestFirst = new ArrayList<>();
    sources.values().forEach(source -> latestFirst.add(0, source));
    return latestFirst;
  }

  /** A request that is still being answered replaces its earlier self. */
  void asked(MediaRequest request, long nowNanos) {
    recent.removeIf(earlier -> earlier.request().beginsAs(request));
    recent.addFirst(new Recent(request, nowNanos));
    if (recent.size() > MAX_RECENT) {
      recent.removeLast();
    }
  }

  @Nullable MediaRequest latest() {
    return recent.isEmpty() ? null : recent.getFirst().request();
  }

  Collection<Recent> recent() {
    return recent;
  }

  /** The client has come from another station, so what it did here before that is over. */
  void arrived(List<Listed> documents, long nowNanos, long sinceNanos) {
    recent.removeIf(earlier -> earlier.atNanos() < sinceNanos);
    brought = documents;
    broughtAtNanos = nowNanos;
    told = documents.stream().map(Listed::upcoming).toList();
    viewer = true;
    documents.stream()
        .flatMap(entry -> entry.locator().sources().stream())
        .distinct()
        .limit(MAX_BROUGHT_PLAYLISTS)
        .forEach(this::uses);
  }

  List<Listed> brought() {
    return brought;
  }

  long broughtAtNanos() {
    return broughtAtNanos;
  }

  /** What a request for a listed document is taken to be, until its response is there. */
  Optional<MediaRequest> expected(Url url) {
    MediaRequest like = latest();
    String wholeDocument = url + "\nstream ";
    return like == null || !like.url().hasSameOrigin(url)
        ? Optional.empty()
        : told.stream()
            .filter(listed -> listed.locator().startsWith(wholeDocument))
            .findFirst()
            .map(listed -> like.of(url, listed.sizeBytes()));
  }

  /** Notes the list that the scheme is to have. Null if it has that one already. */
  @Nullable List<Upcoming> news(List<Upcoming> documents) {
    boolean same = documents.equals(told);
    told = documents;
    return same ? null : documents;
  }

  int sizeBytes() {
    int bytes =
        ENTRY_BYTES * (1 + sources.size() + recent.size() + 2 * brought.size() + told.size());
    for (Source source : sources.values()) {
      bytes +=
          source.url().toString().length() + source.fields().wireBytes() + source.stream().length();
    }
    for (Recent entry : recent) {
      bytes += entry.request().url().toString().length() + entry.request().fields().wireBytes();
    }
    bytes += brought.stream().mapToInt(entry -> 2 * entry.upcoming().locator().length()).sum();
    return bytes + told.stream().mapToInt(entry -> entry.locator().length()).sum();
  }
}
