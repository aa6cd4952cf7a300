package wayside.testbed.world;

import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import wayside.load.DownloadPlan;
import wayside.testbed.scenario.Keys;
import wayside.testbed.scenario.Point;
import wayside.workload.catalogue.Catalogue;
import wayside.workload.catalogue.Document;
import wayside.workload.catalogue.GeneratedCatalogue;
import wayside.workload.movement.Position;
import wayside.workload.seed.Seeds;
import wayside.workload.traffic.Request;
import wayside.workload.traffic.Requests;
import wayside.workload.traffic.Traffic;

/** One pass over a run's requests, in order of time. */
public final class RequestSchedule implements AutoCloseable {
  private final Requests requests;
  private final Catalogue catalogue;
  private final Topology.Whereabouts whereabouts;
  private final long endNanos;
  private final int shiftGrid;
  private final double urgentShare;
  private final UniformRandomProvider urgency;
  private final DownloadPlan plan;
  private final double partialShare;
  private final UniformRandomProvider partiality;

  RequestSchedule(
      Point point,
      Traffic traffic,
      Topology topology,
      DownloadPlan plan,
      long endNanos,
      long seed) {
    this.catalogue = traffic.catalogue();
    this.whereabouts = topology.whereabouts();
    this.endNanos = endNanos;
    this.shiftGrid = point.get(Keys.SHIFT_GRID);
    this.urgentShare = point.get(Keys.URGENT_SHARE);
    this.urgency = Seeds.generator(Seeds.derive(seed, "urgency"));
    this.plan = plan;
    this.partialShare = point.get(Keys.PARTIAL_SHARE);
    this.partiality = Seeds.generator(Seeds.derive(seed, "partial downloads"));
    this.requests = traffic.open();
  }

  /** Null after the last. */
  public @Nullable ScheduledRequest next() {
    Request request = requests.next();
    if (request == null || request.timeNanos() >= endNanos) {
      return null;
    }
    return new ScheduledRequest(
        request.timeNanos(),
        request.client(),
        whereabouts.stationOf(request.client(), request.timeNanos()),
        localised(request),
        urgency.nextDouble() < urgentShare,
        partiality.nextDouble() < partialShare ? plan : DownloadPlan.WHOLE);
  }

  @Override
  public void close() {
    requests.close();
  }

  /**
   * Squares are numbered column by column, and each likes the documents after its predecessor's.
   */
  private Document localised(Request request) {
    if (shiftGrid == 1 || !(catalogue instanceof GeneratedCatalogue generated)) {
      return request.document();
    }
    Position share = whereabouts.shareOfArea(request.client(), request.timeNanos());
    return generated.shifted(request.document(), cell(share.x()) * shiftGrid + cell(share.y()));
  }

  private int cell(double share) {
    return Math.min(shiftGrid - 1, (int) (share * shiftGrid));
  }
}
