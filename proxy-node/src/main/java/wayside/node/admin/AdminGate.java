package wayside.node.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;
import wayside.node.access.OwnNames;
import wayside.node.keys.AdminToken;

/**
 * Stands before everything on the admin port, so that no route can be forgotten. Whoever does not
 * get in can learn only whether the node is up, and that from the gate itself.
 */
public final class AdminGate implements WebFilter {
  /** The challenge is Basic, since that makes a browser prompt its user for the token. */
  public static final String CHALLENGE = "Basic realm=\"Wayside\"";

  private static final String HEALTH = "/actuator/health";

  private final CrossSiteGuard otherSites;
  private final @Nullable AdminToken token;
  private final BooleanSupplier stopping;

  public AdminGate(
      InetSocketAddress address, @Nullable AdminToken token, BooleanSupplier stopping) {
    this.otherSites = new CrossSiteGuard(new OwnNames(address.getHostString()));
    this.token = token;
    this.stopping = stopping;
  }

  @Override
  public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain routes) {
    ServerHttpRequest request = exchange.getRequest();
    ServerHttpResponse response = exchange.getResponse();
    // Another site could frame the dashboard and trick the operator into clicking on it.
    response.getHeaders().set("X-Frame-Options", "DENY");
    // A browser adds a remembered password to any page's request, but never a bearer token.
    if (isToken(credentials(request, "Bearer "))) {
      return routes.filter(exchange);
    }
    Optional<String> objection = otherSites.objectionTo(request);
    if (objection.isEmpty() && (token == null || isToken(passwordOf(request)))) {
      return routes.filter(exchange);
    }
    if (asksForHealth(request)) {
      boolean down = stopping.getAsBoolean();
      return AdminJson.write(response, down ? 503 : 200, Map.of("status", down ? "DOWN" : "UP"));
    }
    if (objection.isPresent()) {
      return AdminJson.write(response, 403, new AdminJson.Problem(objection.get()));
    }
    response.getHeaders().set(HttpHeaders.WWW_AUTHENTICATE, CHALLENGE);
    String reason = "give this node's admin token, as a bearer token or as any user's password";
    return AdminJson.write(response, 401, new AdminJson.Problem(reason));
  }

  private boolean isToken(String guess) {
    return token != null && token.matches(guess);
  }

  private static boolean asksForHealth(ServerHttpRequest request) {
    return List.of(HttpMethod.GET, HttpMethod.HEAD).contains(request.getMethod())
        && request.getPath().value().equals(HEALTH);
  }

  private static String passwordOf(ServerHttpRequest request) {
    try {
      String pair = new String(Base64.getDecoder().decode(credentials(request, "Basic ")), UTF_8);
      return pair.substring(pair.indexOf(':') + 1);
    } catch (IllegalArgumentException notBase64) {
      return "";
    }
  }

  /** The credentials in the Authorization field, or "" unless they are of this scheme. */
  private static String credentials(ServerHttpRequest request, String scheme) {
    String field = request.getHeaders().getFirst(HttpHeaders.AUTHORIZATION);
    return field != null && field.regionMatches(true, 0, scheme, 0, scheme.length())
        ? field.substring(scheme.length()).strip()
        : "";
  }
}
