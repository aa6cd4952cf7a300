package wayside.node.admin;

import java.time.Duration;
import org.springframework.core.io.buffer.DataBufferLimitException;
import org.springframework.web.reactive.function.server.HandlerFunction;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

/** The admin API as a whole: its routes, and how they fail. {@link AdminGate} guards them. */
public final class AdminRoutes {
  private static final String ROOT = "/v1/";
  private static final Duration BODY_TIME = Duration.ofSeconds(10);

  private AdminRoutes() {}

  /**
   * Every route that changes state is a PUT or a DELETE, which a browser sends to another site only
   * if a CORS preflight allows it.
   */
  public static RouterFunction<ServerResponse> of(
      StatusApi insight, EntriesApi entries, OfflineApi offline) {
    return RouterFunctions.route()
        .GET("/", request -> Dashboard.page())
        .GET("/dashboard/{file}", Dashboard::part)
        .GET("/v1/status", request -> insight.status())
        .GET("/v1/clients", request -> insight.clients())
        .GET("/v1/clients/{id}", insight::client)
        .PUT("/v1/clients/{id}", insight::associated)
        .GET("/v1/entries", entries::list)
        .DELETE("/v1/entries", entries::purge)
        .GET("/v1/offline", request -> offline.show())
        .PUT("/v1/offline", request -> bodyOf(request).flatMap(offline::set))
        .add(AdminRoutes::unknown)
        .build()
        .filter((request, next) -> explained(Mono.defer(() -> next.handle(request))));
  }

  private static Mono<String> bodyOf(ServerRequest request) {
    return request
        .bodyToMono(String.class)
        .defaultIfEmpty("")
        .timeout(BODY_TIME, Mono.error(new IllegalArgumentException("the body took too long")));
  }

  private static Mono<HandlerFunction<ServerResponse>> unknown(ServerRequest request) {
    return request.path().startsWith(ROOT)
        ? Mono.just(
            same -> AdminJson.problem(404, "no route for " + same.method() + " " + same.path()))
        : Mono.empty();
  }

  private static Mono<ServerResponse> explained(Mono<ServerResponse> response) {
    return response
        .onErrorResume(
            IllegalArgumentException.class,
            wrong -> AdminJson.problem(400, String.valueOf(wrong.getMessage())))
        .onErrorResume(
            DataBufferLimitException.class,
            large -> AdminJson.problem(413, "the body is too large"))
        .onErrorResume(failure -> AdminJson.problem(500, String.valueOf(failure.getMessage())));
  }
}
