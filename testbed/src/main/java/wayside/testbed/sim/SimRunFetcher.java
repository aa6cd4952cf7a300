package wayside.testbed.sim;

import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.piece.PieceClaim.Supplier;
import wayside.core.piece.RunRules;
import wayside.core.station.Routes.Route;
import wayside.core.store.DocumentId;

/** Finds the responses for one reader's runs, one at a time. */
final class SimRunFetcher {
  private final SimMesh mesh;
  private final SimStation station;
  private final SimResponse head;
  private final boolean forClient;
  private final Set<NodeId> failed = new HashSet<>();
  private boolean headHasBody;
  private @Nullable Supplier latest;
  private int vainOriginRequests;
  private @Nullable SimResponse furthestAsked;
  private @Nullable SimBody latestBody;

  /**
   * Makes a fetcher.
   *
   * @param head whose body, if it has one, can be the first run
   * @param forClient false if the reader may cause no request, and ends where bytes are missing
   */
  SimRunFetcher(SimMesh mesh, SimStation station, SimResponse head, boolean forClient) {
    this.mesh = mesh;
    this.station = station;
    this.head = head;
    this.forClient = forClient;
    headHasBody = head.body() != null;
  }

  boolean canFetch() {
    return forClient || headHasBody;
  }

  @Nullable SimResponse furthestAsked() {
    return SimResponse.further(
        furthestAsked, latestBody == null ? null : latestBody.furthestAsked());
  }

  /** Opens or ends the run. If the origin will not supply it, the reader is told first. */
  void fetch(SimRuns runs, SimRun run, Runnable originFailed) {
    judgeLatest(run.claim.wanted().start());
    boolean inHand = headHasBody;
    headHasBody = false;
    if (inHand && head.sender() != null) {
      // The scheme has chosen that station, so there is nothing to claim.
      open(runs, run, new Supplier(head.sender(), run.claim.wanted()), head);
      return;
    }
    station.pieces.askNearby(
        runs.version,
        run.claim.extent(),
        failed,
        maps -> {
          Supplier supplier = run.claim.settle(maps);
          latest = supplier;
          if (supplier.station() != null) {
            askStation(runs, run, supplier);
          } else if (inHand) {
            if (!run.wholeDownload) {
              keepForOthers(runs.version.document(), head);
            }
            open(runs, run, supplier, head);
          } else {
            askOrigin(runs, run, supplier, originFailed);
          }
        });
  }

  private void askStation(SimRuns runs, SimRun run, Supplier supplier) {
    mesh.exchange(
        station,
        Objects.requireNonNull(supplier.station()),
        holder -> holder.pieces.supply(runs.version, head),
        response -> {
          if (response == null) {
            runs.end(run);
          } else {
            open(runs, run, supplier, response);
          }
        });
  }

  private void askOrigin(SimRuns runs, SimRun run, Supplier supplier, Runnable originFailed) {
    ResponseListener answered =
        response -> {
          if (response != null && response.version() == head.version()) {
            keepForOthers(runs.version.document(), response);
            open(runs, run, supplier, response);
            return;
          }
          if (response != null) {
            station.store.outdate(runs.version);
          }
          originFailed.run();
          runs.end(run);
        };
    if (vainOriginRequests < RunRules.MAX_VAIN_ORIGIN_REQUESTS) {
      mesh.fetchFromOrigin(station, head.document(), SimMesh.NO_VERSION, true, answered);
    } else {
      answered.ended(null);
    }
  }

  /** Other stations count on the runs that come from the origin, whatever the scheme would keep. */
  private void keepForOthers(DocumentId id, SimResponse response) {
    if (mesh.sharesDownloads && !station.store.holds(id)) {
      station.store.put(station.store.copyOf(id, response), response);
    }
  }

  private void open(SimRuns runs, SimRun run, Supplier supplier, SimResponse response) {
    furthestAsked = SimResponse.further(furthestAsked(), response);
    latestBody = Objects.requireNonNull(response.body()).open(supplier.extent());
    Route route = supplier.station() == null || !forClient ? null : station.to(supplier.station());
    runs.open(run, supplier, latestBody, route == null ? -1 : mesh.numberOf(route.via()));
  }

  private void judgeLatest(long missing) {
    if (latest == null) {
      return;
    }
    boolean inVain = RunRules.wasInVain(latest.extent(), missing);
    if (latest.station() == null) {
      vainOriginRequests = inVain ? vainOriginRequests + 1 : 0;
    } else if (inVain) {
      failed.add(latest.station());
    }
  }
}
