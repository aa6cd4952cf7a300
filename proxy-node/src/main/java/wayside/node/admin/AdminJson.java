package wayside.node.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** Answers in JSON that reads well in a terminal. */
final class AdminJson {
  private static final JsonMapper MAPPER =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .enable(SerializationFeature.INDENT_OUTPUT)
          .build();

  record Problem(String error) {}

  private AdminJson() {}

  static Mono<ServerResponse> ok(Object view) {
    return respond(200, view);
  }

  static Mono<ServerResponse> problem(int status, String reason) {
    return respond(status, new Problem(reason));
  }

  /** A field of a JSON object, or nothing if the text is no such object. */
  static String textField(String json, String name) {
    try {
      return MAPPER.readTree(json).path(name).stringValueOpt().orElse("");
    } catch (JacksonException malformed) {
      return "";
    }
  }

  /** Writes an answer directly, for a filter that answers before any route is reached. */
  static Mono<Void> write(ServerHttpResponse response, int status, Object view) {
    response.setRawStatusCode(status);
    describe(response.getHeaders());
    return response.writeWith(Mono.just(response.bufferFactory().wrap(text(view).getBytes(UTF_8))));
  }

  private static Mono<ServerResponse> respond(int status, Object view) {
    return Mono.defer(
        () -> ServerResponse.status(status).headers(AdminJson::describe).bodyValue(text(view)));
  }

  private static void describe(HttpHeaders fields) {
    fields.setContentType(MediaType.APPLICATION_JSON);
    fields.set("X-Content-Type-Options", "nosniff");
    fields.setCacheControl("no-store");
  }

  private static String text(Object view) {
    return MAPPER.writeValueAsString(view) + "\n";
  }
}
