package wayside.node.uplink;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;
import wayside.node.rules.Credentials;
import wayside.node.rules.References;
import wayside.node.rules.Substitutes;
import wayside.node.rules.Timing;
import wayside.node.uplink.Uplink.Exchange;
import wayside.node.wire.HeadWriter;

/**
 * Follows redirects for a recipe, so that the document is stored under the URL that was asked for.
 *
 * @param keptFields the fields of a redirect that belong on the final response
 * @param send makes one request, under the client's destination rules
 */
record Redirects(List<String> keptFields, Function<RequestHead, Mono<Exchange>> send) {
  private static final int MAX_REDIRECTS = 5;
  private static final Set<Integer> STATUSES = Set.of(301, 302, 303, 307, 308);

  Mono<Exchange> follow(RequestHead request) {
    return follow(request, MAX_REDIRECTS);
  }

  private Mono<Exchange> follow(RequestHead request, int redirectsLeft) {
    return send.apply(request)
        .flatMap(
            exchange -> {
              Url next = targetOf(request.url(), exchange.response().head());
              if (next == null) {
                return Mono.just(exchange);
              }
              exchange.response().body().discard();
              if (redirectsLeft == 0) {
                return Mono.error(tooMany());
              }
              return follow(onward(request, next), redirectsLeft - 1)
                  .map(last -> joined(exchange, last, request.url().hasSameOrigin(next)));
            });
  }

  /** What came over plain HTTP must not answer an https URL, so the client gets that redirect. */
  private static @Nullable Url targetOf(Url from, ResponseHead response) {
    if (!STATUSES.contains(response.status()) || Substitutes.isFromPortal(response)) {
      return null;
    }
    return References.resolved(from, response.fields().first("Location"))
        .filter(to -> to.scheme().equals("https") || from.scheme().equals("http"))
        .filter(to -> HeadWriter.isTarget(to.target()))
        .orElse(null);
  }

  private static RequestHead onward(RequestHead request, Url next) {
    Fields fields = request.fields();
    if (!request.url().hasSameOrigin(next)) {
      fields = Credentials.removed(fields).without("Referer");
    }
    return new RequestHead(request.method(), next, fields.with("Host", next.authority()));
  }

  private Exchange joined(Exchange redirect, Exchange last, boolean sameOrigin) {
    Fields announced = redirect.response().head().fields();
    if (!sameOrigin && last.response().head().status() == 401) {
      // Only the client can have credentials for that host, so it must go there itself.
      last.response().body().discard();
      ResponseHead head =
          redirect.response().head().withFields(announced.with("Content-Length", "0"));
      return new Exchange(new Response(head, Body.empty()), redirect.timing(), redirect.path());
    }
    // A client would take these for the word of the host that it asked.
    Fields fields =
        sameOrigin
            ? last.response().head().fields()
            : last.response().head().fields().without(Redirects::speaksForItsHost);
    // It names the signed URL, if anything.
    fields = fields.without("Content-Location");
    for (String name : keptFields) {
      String value = announced.joined(name);
      fields = value == null ? fields : fields.with(name, value);
    }
    if (LocalOnly.isMarked(announced)) {
      fields = LocalOnly.marked(fields);
    }
    Timing timing =
        new Timing(
            redirect.timing().requestNanos(),
            last.timing().responseNanos(),
            last.timing().wallClock());
    return new Exchange(last.response().withFields(fields), timing, last.path());
  }

  private static boolean speaksForItsHost(String field) {
    return List.of(
            "Alt-Svc",
            "Clear-Site-Data",
            "Set-Cookie",
            "Set-Cookie2",
            "Strict-Transport-Security",
            "WWW-Authenticate")
        .stream()
        .anyMatch(field::equalsIgnoreCase);
  }

  private static ProxyError tooMany() {
    return new ProxyError(
        502, "http_protocol_error", "the origin redirected more than " + MAX_REDIRECTS + " times");
  }
}
