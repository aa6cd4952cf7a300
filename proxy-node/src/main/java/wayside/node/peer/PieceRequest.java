package wayside.node.peer;

import java.net.InetAddress;
import java.util.Objects;
import wayside.core.message.Bounds;
import wayside.core.message.NodeId;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;

/**
 * One station's request to another about some bytes of a version. Those between send it on.
 *
 * @param local whether the client and every station so far are on one machine
 */
public record PieceRequest(
    NodeId from, NodeId to, int hopsLeft, DocumentVersion version, Extent extent, boolean local) {
  public PieceRequest {
    Objects.requireNonNull(from, "from");
    Objects.requireNonNull(to, "to");
    if (hopsLeft < 0 || hopsLeft > Bounds.MAX_HOPS || extent.end() > version.length()) {
      throw new IllegalArgumentException("a request's hops or bytes are out of range");
    }
  }

  /** The request after one more hop. */
  public PieceRequest receivedFrom(InetAddress sender) {
    return new PieceRequest(
        from, to, Math.max(0, hopsLeft - 1), version, extent, local && sender.isLoopbackAddress());
  }
}
