package wayside.node.proxy;

import java.util.Optional;
import wayside.node.listener.ClientRequest;

/** Hears of each request when its response has ended. It is called on event loops. */
@FunctionalInterface
public interface RequestLog {
  RequestLog NONE = (request, status, bodyBytes) -> {};

  void record(ClientRequest request, int status, long bodyBytes);

  /** For health: why it cannot keep its record just now, if it cannot. */
  default Optional<String> trouble() {
    return Optional.empty();
  }
}
