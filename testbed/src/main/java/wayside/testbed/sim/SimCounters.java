package wayside.testbed.sim;

import wayside.core.station.Events;
import wayside.testbed.play.MeshCounts;

/** Counts what the stations spend. */
final class SimCounters implements Events {
  long meshMessages;
  long meshBytes;
  long uplinkRequests;
  long uplinkBytes;
  long pushedBytes;
  long pushedBytesUsed;
  private long handOffs;
  private long predictions;
  private long predictionHits;

  @Override
  public void handedOff() {
    handOffs++;
  }

  @Override
  public void predictionJudged(boolean hit) {
    predictions++;
    predictionHits += hit ? 1 : 0;
  }

  MeshCounts counts() {
    return new MeshCounts(
        meshMessages,
        meshBytes,
        uplinkRequests,
        uplinkBytes,
        pushedBytes,
        pushedBytesUsed,
        handOffs,
        predictions,
        predictionHits);
  }
}
