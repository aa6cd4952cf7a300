package wayside.node.listener;

import reactor.core.publisher.Mono;

/** What stands behind the listener. */
@FunctionalInterface
public interface RequestHandler {
  /**
   * Answers a request. It is called on an event loop and must not block; the answer may come on any
   * thread, and is cancelled if the client's connection fails. A connection that the client merely
   * closes looks the same as a half-close, so its request is still answered.
   */
  Mono<Reply> handle(ClientRequest request);
}
