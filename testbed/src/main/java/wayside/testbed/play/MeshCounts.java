package wayside.testbed.play;

/**
 * What the stations spent, summed over all of them.
 *
 * @param meshMessages each hop of a message, a request for a document, or its reply
 * @param uplinkBytes of bodies
 * @param pushedBytesUsed of pushed bodies that a client then got from that station's store
 */
public record MeshCounts(
    long meshMessages,
    long meshBytes,
    long uplinkRequests,
    long uplinkBytes,
    long pushedBytes,
    long pushedBytesUsed,
    long handOffs,
    long predictions,
    long predictionHits) {
  public static final MeshCounts NONE = new MeshCounts(0, 0, 0, 0, 0, 0, 0, 0, 0);

  public MeshCounts plus(MeshCounts other) {
    return combine(other, 1);
  }

  MeshCounts minus(MeshCounts other) {
    return combine(other, -1);
  }

  private MeshCounts combine(MeshCounts other, int sign) {
    return new MeshCounts(
        meshMessages + sign * other.meshMessages,
        meshBytes + sign * other.meshBytes,
        uplinkRequests + sign * other.uplinkRequests,
        uplinkBytes + sign * other.uplinkBytes,
        pushedBytes + sign * other.pushedBytes,
        pushedBytesUsed + sign * other.pushedBytesUsed,
        handOffs + sign * other.handOffs,
        predictions + sign * other.predictions,
        predictionHits + sign * other.predictionHits);
  }
}
