package wayside.node.piece;

import reactor.core.publisher.Mono;
import wayside.core.piece.Extent;

/** The client's request that a reader works for. */
public interface Requester {
  /** Asks the origin for bytes of the version, with this client's fields and rights. */
  Mono<RunResponse> askOrigin(Extent wanted);

  /** Whether it asks for no range. */
  boolean wantsAll();

  /** Whether what is fetched for it may be stored. */
  boolean allowsStoring();

  /** Whether its client is on this machine. */
  boolean isLocal();
}
