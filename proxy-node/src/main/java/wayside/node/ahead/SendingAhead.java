package wayside.node.ahead;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import wayside.core.message.ClientId;
import wayside.core.message.NodeId;
import wayside.core.message.Upcoming;
import wayside.core.piece.Extent;
import wayside.core.station.Fetched;
import wayside.core.station.Parameter;
import wayside.core.store.DocumentId;
import wayside.core.time.Uptime;
import wayside.node.metrics.Meters;
import wayside.node.recipe.Recipes;
import wayside.node.station.AheadHost;
import wayside.node.station.LiveStation;
import wayside.node.store.Tiers;
import wayside.node.uplink.Uplink;

/** The node's side of sending ahead. Only a node whose scheme uses upcoming documents has one. */
public final class SendingAhead implements AheadHost, AutoCloseable {
  private final LiveStation station;
  private final Uplink uplink;
  private final MeshTrust trust;
  private final FollowingThread thread;
  private final InFlight inFlight;
  private final DocumentFetches documents;
  private final ClientLists lists;
  private final ResponseWatcher watcher;

  public SendingAhead(
      LiveStation station,
      Tiers tiers,
      Uplink uplink,
      Loader loader,
      Recipes recipes,
      MeshTrust trust,
      Uptime uptime,
      Meters meters) {
    this.station = station;
    this.uplink = uplink;
    this.trust = trust;
    this.thread = new FollowingThread(station.id() + "-ahead", meters.shedCounter("upcoming"));
    this.inFlight = new InFlight(recipes, meters.shedCounter("fetch-ahead"));
    this.documents = new DocumentFetches(tiers, station, loader);
    Runnable countUnread = meters.shedCounter("playlist");
    KnownPlaylists playlists = new KnownPlaylists(countUnread);
    PlaylistBodies bodies = new PlaylistBodies(playlists, thread, uptime, countUnread);
    PlaylistFetches playlistFetches =
        mayAskOrigins(station.role())
            ? new PlaylistFetches(loader, inFlight, bodies, uptime)
            : null;
    this.lists = new ClientLists(playlists, playlistFetches, trust, uptime, station);
    this.watcher = new ResponseWatcher(lists, playlists, bodies, thread, inFlight);
  }

  /** The scheme holds its own fetches to these settings, but it does not order playlists. */
  private static boolean mayAskOrigins(LiveStation.Role role) {
    return role.fetchesAhead()
        && role.tuning().number(Parameter.PUSH_RATE) > 0
        && role.tuning().number(Parameter.AHEAD_WASTE) > 0;
  }

  public ResponseWatcher watcher() {
    return watcher;
  }

  @Override
  public Runnable fetchAhead(Upcoming document, @Nullable NodeId from, Consumer<Fetched> done) {
    Locator locator = Locator.parse(document.locator(), trust);
    InFlight.Entry entry = locator == null ? null : documents.entryFor(document, locator);
    if (locator == null || entry == null || !inFlight.begin(entry)) {
      done.accept(Fetched.FAILED);
      return () -> {};
    }
    Consumer<Fetched> end =
        fetched -> {
          inFlight.end(entry);
          if (fetched.stored()) {
            thread.offer(() -> lists.fetchedAhead(document, locator));
          }
          done.accept(fetched);
        };
    station
        .callersLoop()
        .execute(() -> documents.fetch(entry, document, locator, from).subscribe(end));
    return entry.priority()::cancel;
  }

  @Override
  public boolean isUplinkAwaited() {
    return uplink.isAwaited();
  }

  @Override
  public void clientBrought(ClientId client, List<Upcoming> brought) {
    thread.offer(() -> lists.arrived(client, brought));
  }

  @Override
  public void wanted(DocumentId document, @Nullable Extent range) {
    inFlight.promote(document, range == null ? 0 : range.start());
  }

  @Override
  public void close() {
    thread.close();
  }
}
