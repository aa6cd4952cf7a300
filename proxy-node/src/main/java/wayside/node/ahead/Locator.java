package wayside.node.ahead;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import wayside.core.message.Upcoming;
import wayside.core.piece.Extent;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.Url;
import wayside.node.peer.LocatorRights;
import wayside.node.playlist.Location;

/**
 * What a node writes in {@link Upcoming#locator}: the URL, and then lines of a name and a value.
 *
 * @param fields those of the client's request that choose a variant
 * @param local whether it may be fetched with the rights of a client on this machine
 * @param stream equal for the documents that follow each other in one client's list
 * @param playlists where the documents after the listed ones can be found: the playlist, and then
 *     its master
 */
record Locator(
    Location location, Fields fields, boolean local, String stream, List<Url> playlists) {

  /** No other field of a client's is repeated in a fetch ahead, or told to a peer. */
  static final List<String> FIELDS =
      List.of("accept", "accept-encoding", "accept-language", "origin", "user-agent");

  /** Null if it is malformed, or not for this mesh. Lines of an unknown kind are ignored. */
  static @Nullable Locator parse(String text, MeshTrust trust) {
    if (!text.chars().allMatch(c -> c == '\n' || (c >= ' ' && c < 0x7f))) {
      return null;
    }
    List<String> lines = text.lines().toList();
    List<String> named = new ArrayList<>();
    lines.stream()
        .map(line -> List.of(line.split(" ", 2)))
        .filter(pair -> pair.size() == 2)
        .forEach(named::addAll);
    Fields all = Fields.of(named);
    String range = all.first("bytes");

    try {
      return new Locator(
          new Location(
              urlOf(lines.isEmpty() ? "" : lines.get(0), trust),
              range == null ? null : extentOf(range)),
          all.without(name -> !FIELDS.contains(name)),
          lines.contains(LocatorRights.LOCAL),
          Objects.requireNonNullElse(all.first("stream"), ""),
          all.all("playlist").stream().limit(2).map(url -> urlOf(url, trust)).toList());
    } catch (IllegalArgumentException malformed) {
      return null;
    }
  }

  Url url() {
    return location.url();
  }

  String text() {
    StringBuilder text = new StringBuilder(url().toString());
    Extent range = location.range();
    if (range != null) {
      text.append("\nbytes ").append(rangeText(range));
    }
    text.append("\nstream ").append(stream);
    playlists.forEach(playlist -> text.append("\nplaylist ").append(playlist));
    fields.forEach((name, value) -> text.append('\n').append(name).append(' ').append(value));
    return local ? text + "\n" + LocatorRights.LOCAL : text.toString();
  }

  RequestHead request() {
    Extent range = location.range();
    return new RequestHead(
        "GET", url(), range == null ? fields : fields.plus("Range", "bytes=" + rangeText(range)));
  }

  List<Follower.Source> sources() {
    return playlists.stream().map(url -> new Follower.Source(url, local, stream, fields)).toList();
  }

  private static Url urlOf(String text, MeshTrust trust) {
    Url url = Url.parse(text);
    if (text.contains(" ") || !trust.admits(url)) {
      throw new IllegalArgumentException("the URL may not be asked for");
    }
    return url;
  }

  private static String rangeText(Extent range) {
    return range.start() + "-" + (range.end() - 1);
  }

  private static Extent extentOf(String range) {
    int dash = range.indexOf('-');
    return new Extent(
        Long.parseLong(range.substring(0, Math.max(0, dash))),
        Long.parseLong(range.substring(dash + 1)) + 1);
  }
}
