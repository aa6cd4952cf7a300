package wayside.node.ahead;

import java.util.ArrayList;
import java.util.List;
import wayside.core.message.Upcoming;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;
import wayside.core.store.DocumentId;
import wayside.node.http.RequestHead;
import wayside.node.http.Url;
import wayside.node.playlist.Location;
import wayside.node.store.CacheKey;

/**
 * Writes down the documents that follow a request, as far as peers may know, and with what rights.
 */
final class Listing {
  private final MediaRequest request;
  private final String stream;
  private final MeshTrust trust;
  private final List<Upcoming> documents = new ArrayList<>();
  private boolean local;
  private boolean published;
  private boolean confidential;
  private final List<Url> playlists = new ArrayList<>();

  Listing(MediaRequest request, String stream, MeshTrust trust) {
    this.request = request;
    this.stream = stream;
    this.trust = trust;
    this.local = request.local();
  }

  /** Says that the documents come from a playlist. */
  Listing from(Follower.Source source, KnownPlaylists.Arrival arrival) {
    local &= source.local();
    published = arrival.isPublished();
    confidential = !trust.admits(arrival.url());
    name(arrival);
    return this;
  }

  /** Says which master playlist names that playlist. */
  void under(KnownPlaylists.Arrival master) {
    if (!playlists.isEmpty()) {
      name(master);
    }
  }

  void add(Location location, long guessedBytes, long playNanos) {
    Url url = location.url();
    // A playlist cannot lend a client's rights to any server but the one that it is playing from.
    boolean withRights = local && url.hasSameOrigin(request.url());
    String locator = new Locator(location, request.fields(), withRights, stream, playlists).text();
    if (!confidential
        && trust.mayTell(url, published)
        && (!request.local() || trust.onOneMachine())
        && locator.length() <= Upcoming.MAX_LOCATOR_LENGTH) {
      long bytes = location.range() == null ? guessedBytes : location.range().length();
      documents.add(
          new Upcoming(
              idOf(location), locator, Math.min(bytes, Upcoming.MAX_SIZE_BYTES), playNanos));
    }
  }

  List<Upcoming> documents() {
    return documents;
  }

  private void name(KnownPlaylists.Arrival playlist) {
    if (trust.mayTell(playlist.url(), false) && (local || !playlist.local())) {
      playlists.add(playlist.url());
    }
  }

  /** The next segments are taken to vary as this one does. */
  private DocumentId idOf(Location location) {
    RequestHead asked = new RequestHead("GET", location.url(), request.fields());
    DocumentId whole = CacheKey.of(location.url()).variant(asked, request.vary()).id();
    Extent range = location.range();
    DocumentVersion version = request.version();
    if (range == null) {
      return whole;
    }
    return version != null && version.document().equals(whole)
        ? version.pieceId(range.start())
        : DocumentId.of(whole + " " + range.start());
  }
}
