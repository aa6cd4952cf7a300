package wayside.node.rules;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;

/** What a change made through this cache puts out of date (RFC 9111, section 4.4). */
public final class Invalidation {
  private static final Set<String> SAFE_METHODS = Set.of("GET", "HEAD", "OPTIONS", "TRACE");

  private Invalidation() {}

  /** The URLs whose stored responses, in every variant, must not be used again. */
  public static List<Url> after(RequestHead request, ResponseHead response) {
    if (SAFE_METHODS.contains(request.method())
        || Substitutes.isFromPortal(response)
        || response.status() < 200
        || response.status() >= 400) {
      return List.of();
    }
    Stream<Url> named =
        Stream.of("Location", "Content-Location")
            .flatMap(
                name ->
                    References.sameOrigin(request.url(), response.fields().first(name)).stream());
    return Stream.concat(Stream.of(request.url()), named).distinct().toList();
  }
}
