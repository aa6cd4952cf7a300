package wayside.node.peer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import wayside.node.access.OwnNames;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.listener.ClientRequest;
import wayside.node.listener.Reply;
import wayside.node.listener.RequestHandler;

/**
 * Stands before the peer API's routes and their short cut alike. It keeps web pages out, bounds the
 * wait for an answer, and puts each refusal in a line of text.
 *
 * @param hosts the only names that a request's Host may have, or null for any
 * @param timers which must stop with the listener, or a late timeout would write to a dead loop
 */
record PeerGate(RequestHandler routes, @Nullable OwnNames hosts, Scheduler timers)
    implements RequestHandler {
  private static final Duration REQUEST_TIME = Duration.ofSeconds(30);
  private static final Mono<Reply> TOO_LATE = text(408, "the request took too long");

  @Override
  public Mono<Reply> handle(ClientRequest request) {
    // A page sends no Origin with a GET to its own site's name, which may resolve to this node.
    String host = request.fields().first("Host");
    if (hosts != null && host != null && !hosts.include(host)) {
      return text(403, "reach this node by its address or a local name");
    }
    // Browsers send Origin with whatever a page posts, and nodes never send it.
    if (request.fields().has("Origin")) {
      return text(403, "the peer API is not for web pages");
    }
    return Mono.defer(() -> routes.handle(request))
        .timeout(REQUEST_TIME, TOO_LATE, timers)
        .onErrorResume(PeerGate::explain);
  }

  private static Mono<Reply> explain(Throwable failure) {
    if (failure instanceof Refusal refusal) {
      return text(refusal.status(), refusal.getMessage());
    }
    if (failure instanceof ResponseStatusException originMap
        && originMap.getStatusCode().value() == 404) {
      return text(404, "the peer API has no such route");
    }
    return failure instanceof IllegalArgumentException
        ? text(400, failure.getMessage())
        : Mono.error(failure);
  }

  private static Mono<Reply> text(int status, @Nullable String line) {
    Fields fields =
        Fields.of("Content-Type", "text/plain; charset=utf-8", "X-Content-Type-Options", "nosniff");
    return Mono.just(Reply.of(status, fields, Body.of((line + "\n").getBytes(UTF_8))));
  }
}
