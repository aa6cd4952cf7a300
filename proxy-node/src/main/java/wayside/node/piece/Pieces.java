package wayside.node.piece;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import wayside.core.message.NodeId;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;
import wayside.node.http.Url;
import wayside.node.store.CachedDocument;
import wayside.node.store.PieceStore;
import wayside.node.store.Tiers;

/** Opens readers of documents that are in pieces, so that those of one version share their runs. */
public final class Pieces {
  private static final Logger LOG = LoggerFactory.getLogger(Pieces.class);

  private final Tiers tiers;
  private final PieceStore store;
  private final PiecePeers peers;
  private final Consumer<Url> invalidate;

  /** The requests in progress bound it. */
  private final Map<DocumentVersion, Runs> byVersion = new ConcurrentHashMap<>();

  /** {@code invalidate} removes a URL from the whole mesh. */
  public Pieces(PiecePeers peers, Consumer<Url> invalidate) {
    this.tiers = peers.tiers();
    this.store = tiers.pieces();
    this.peers = peers;
    this.invalidate = invalidate;
  }

  /** A reader that fetches what is missing. */
  public PieceReader read(CachedDocument document, Extent extent, Requester requester) {
    return join(
        document, extent, new RunFetcher(tiers, peers, requester), null, peers.uptime().nanos());
  }

  /** A reader for another station, which never causes a request. */
  public PieceReader readFor(@Nullable NodeId station, CachedDocument document, Extent extent) {
    return join(document, extent, null, station, peers.uptime().nanos());
  }

  /**
   * Makes a response the first run of its document. The run lasts as long as the reader that this
   * returns, or any other that needs it.
   *
   * @param mayYield whether to drop the response if another station has or is fetching its bytes
   */
  public PieceReader begin(
      CachedDocument document,
      RunResponse response,
      Requester requester,
      boolean mayYield,
      long validatedAtNanos) {
    RunFetcher fetcher = new RunFetcher(tiers, peers, requester);
    PieceReader reader = join(document, response.extent(), fetcher, null, validatedAtNanos);
    if (reader.runs().sinceNanos == validatedAtNanos) {
      reader.runs().headIsNew = true;
    }
    boolean claimed = mayYield && response.station() == null && peers.sharesDownloads();
    PieceRun run = reader.runs().adopt(response, claimed, requester.wantsAll());
    if (run == null) {
      response.body().discard();
    } else {
      fetcher.adopt(reader.runs(), run, response);
    }
    return reader;
  }

  /** Whether every byte is here or on its way. */
  public boolean isProvidedFor(DocumentVersion version) {
    Runs runs = runsOf(version);
    return runs == null
        ? store.held(version, 0).endOf(0) >= version.length()
        : runs.isProvidedFor();
  }

  /** Null unless the version is being read or fetched, and has not been purged since. */
  @Nullable Runs runsOf(DocumentVersion version) {
    Runs runs = byVersion.get(version);
    if (runs != null && tiers.wasPurged(runs.document.key(), runs.sinceNanos)) {
      byVersion.remove(version, runs);
      return null;
    }
    return runs;
  }

  private PieceReader join(
      CachedDocument document,
      Extent extent,
      @Nullable RunFetcher fetcher,
      @Nullable NodeId forStation,
      long sinceNanos) {
    DocumentVersion version = Objects.requireNonNull(document.piecedVersion());
    while (true) {
      Runs known = runsOf(version);
      Runs runs =
          known != null
              ? known
              : byVersion.computeIfAbsent(version, key -> open(document, sinceNanos));
      PieceReader reader =
          new PieceReader(store, runs, extent, fetcher, forStation, () -> onMismatch(document));
      if (runs.join(reader)) {
        if (tiers.holdsHead(version)) {
          runs.headStored = true;
        }
        return reader;
      }
      byVersion.remove(version, runs); // It has just gone idle.
    }
  }

  private Runs open(CachedDocument document, long sinceNanos) {
    DocumentVersion version = Objects.requireNonNull(document.piecedVersion());
    store.use(version);
    return new Runs(
        document,
        peers.self(),
        store,
        sinceNanos,
        idle -> {
          byVersion.remove(version, idle);
          store.release(version);
        });
  }

  private void onMismatch(CachedDocument document) {
    LOG.warn(
        "Purging a document of {}, which has sent different bytes under one validator",
        document.key().url().authority());
    invalidate.accept(document.key().url());
  }
}
