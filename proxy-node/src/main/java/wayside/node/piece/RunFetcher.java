package wayside.node.piece;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.message.NodeId;
import wayside.core.piece.PieceClaim;
import wayside.core.piece.RunRules;
import wayside.core.station.Keep;
import wayside.node.http.ProxyError;
import wayside.node.metrics.AnswerSource;
import wayside.node.store.StorePlan;
import wayside.node.store.Tiers;

/**
 * Finds the responses for one reader's runs, one at a time. A source that breaks off is asked again
 * only if it brought the reader forward, which bounds the attempts.
 */
final class RunFetcher {

  private final Tiers tiers;
  private final PiecePeers peers;
  private final Requester requester;
  private final Set<NodeId> failed = new HashSet<>();
  private PieceClaim.@Nullable Supplier latest;
  private @Nullable PieceRun latestRun;
  private boolean overtaken;
  private int vainOriginRequests;

  RunFetcher(Tiers tiers, PiecePeers peers, Requester requester) {
    this.tiers = tiers;
    this.peers = peers;
    this.requester = requester;
  }

  static AnswerSource sourceOf(@Nullable NodeId station) {
    return station == null ? AnswerSource.ORIGIN : AnswerSource.PEER;
  }

  boolean isForWholeDownload() {
    return requester.wantsAll();
  }

  /** Opens or closes the run. Empty if a station failed, and an error if the origin did. */
  Mono<AnswerSource> fetch(Runs runs, Runs.Claimed fetch) {
    judgeLatest(fetch.claim().wanted().start());
    latestRun = fetch.run();
    latestRun.exclusive = overtaken;
    tiers.keepHeadOnDisk(runs.version);
    return settle(runs, fetch.claim())
        .flatMap(supplier -> ask(runs, supplier))
        .map(response -> open(runs, fetch.run(), response))
        .doOnError(failure -> runs.close(fetch.run()))
        .switchIfEmpty(Mono.fromRunnable(() -> runs.close(fetch.run())));
  }

  /** Uses a response that is in hand, unless its run is claimed and another station has it. */
  void adopt(Runs runs, PieceRun run, RunResponse inHand) {
    if (run.claim == null) {
      open(runs, run, inHand);
      return;
    }
    settle(runs, run.claim)
        .subscribe(
            supplier -> {
              if (supplier.station() == null) {
                open(runs, run, inHand.upTo(supplier.extent().end()));
              } else {
                inHand.body().discard();
                runs.close(run); // Its readers now claim just what they need.
              }
            });
  }

  private Mono<PieceClaim.Supplier> settle(Runs runs, PieceClaim claim) {
    return peers
        .mapsOf(runs, claim.extent(), Set.copyOf(failed), requester.isLocal())
        .map(claim::settle);
  }

  private Mono<RunResponse> ask(Runs runs, PieceClaim.Supplier supplier) {
    latest = supplier;
    NodeId station = supplier.station();
    if (station != null) {
      return peers.fetch(station, runs.version, supplier.extent(), requester.isLocal());
    }
    return vainOriginRequests < RunRules.MAX_VAIN_ORIGIN_REQUESTS
        ? requester.askOrigin(supplier.extent())
        : Mono.error(
            new ProxyError(502, "http_response_incomplete", "the origin keeps breaking off"));
  }

  private void judgeLatest(long missing) {
    PieceClaim.Supplier supplier = latest;
    if (supplier == null) {
      return;
    }
    boolean inVain = RunRules.wasInVain(supplier.extent(), missing);
    if (inVain && latestRun != null && latestRun.movedByOthers) {
      overtaken = true; // The source did its part, but the pieces were gone before they were read.
    } else if (supplier.station() == null) {
      vainOriginRequests = inVain ? vainOriginRequests + 1 : 0;
    } else if (inVain) {
      failed.add(supplier.station());
    }
  }

  private AnswerSource open(Runs runs, PieceRun run, RunResponse response) {
    // Other stations count on what is fetched from the origin, whatever the scheme would keep.
    if (runs.headIsNew
        && !runs.headStored
        && response.station() == null
        && peers.sharesDownloads()
        && requester.allowsStoring()) {
      StorePlan plan = new StorePlan(Keep.PRIMARY, false, runs.sinceNanos, null);
      runs.headStored = tiers.storeHead(runs.document, plan);
    }
    runs.open(run, response, runs.headStored && requester.allowsStoring());
    return sourceOf(response.station());
  }
}
