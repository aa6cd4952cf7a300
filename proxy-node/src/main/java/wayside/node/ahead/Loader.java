package wayside.node.ahead;

import reactor.core.publisher.Mono;
import wayside.node.http.RequestHead;
import wayside.node.uplink.Caller;

/** The path that a client's request takes through the cache, less the accounting for a client. */
public interface Loader {
  Mono<Answer> load(RequestHead request, Caller caller);
}
