package wayside.node.station;

import reactor.core.publisher.Mono;
import wayside.node.http.Body;
import wayside.node.http.ResponseHead;
import wayside.node.rules.Resumption;

/**
 * Reads a peer's small body to its end before any of it is passed on, if the origin could not
 * resume it. Should the peer fail, the request can then start afresh without its client noticing.
 */
public final class SmallBodies {
  private static final long MAX_BYTES = 256 * 1024;

  private SmallBodies() {}

  public static Mono<Body> buffer(ResponseHead head, Body body) {
    long length = body.length();
    return body instanceof Body.Held
            || length <= 0
            || length > MAX_BYTES
            || Resumption.of(head, length).isPresent()
        ? Mono.just(body)
        : body.chunks().collectList().map(parts -> new Body.Held(parts, length));
  }
}
