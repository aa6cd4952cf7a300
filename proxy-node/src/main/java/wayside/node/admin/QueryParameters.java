package wayside.node.admin;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.web.reactive.function.server.ServerRequest;
import wayside.node.http.Redaction;
import wayside.node.http.Url;
import wayside.node.recipe.Recipes;
import wayside.node.store.Purge;

/** A request's parameters. An unknown one is refused: ignoring it could purge the wrong thing. */
record QueryParameters(Map<String, String> values) {
  static QueryParameters of(ServerRequest request, String... known) {
    request
        .queryParams()
        .forEach(
            (name, given) -> {
              if (!List.of(known).contains(name)) {
                throw new IllegalArgumentException(
                    "unknown parameter '%s'; there are %s, and an & within a URL must be %%26"
                        .formatted(name, String.join(", ", known)));
              }
              if (given.size() > 1 || given.get(0) == null || given.get(0).isEmpty()) {
                throw new IllegalArgumentException("'" + name + "' takes one value");
              }
            });
    return new QueryParameters(request.queryParams().toSingleValueMap());
  }

  Optional<String> get(String name) {
    return Optional.ofNullable(values.get(name));
  }

  /** The documents that {@code url}, {@code prefix} or {@code all} names, if one is given. */
  Optional<Purge> selection(Recipes recipes) {
    if (Stream.of("url", "prefix", "all").filter(values::containsKey).count() > 1) {
      throw new IllegalArgumentException("give only one of url, prefix and all");
    }
    if (!get("all").orElse("true").equals("true")) {
      throw new IllegalArgumentException("'all' can only be true");
    }
    // A prefix is parsed too, which keeps http://example.com from covering example.com.au.
    return get("url")
        .or(() -> get("prefix"))
        .flatMap(Redaction::resourceOf)
        .<Purge>map(Purge.Resource::new)
        .or(() -> url("url").map(recipes::identityOf).map(Purge::of))
        .or(() -> url("prefix").map(start -> new Purge.Prefix(start.toString())))
        .or(() -> get("all").map(all -> Purge.EVERYTHING));
  }

  /** No URL has a space, so a space is a plus sign that was not escaped, as in g++. */
  Optional<Url> url(String name) {
    return get(name).map(text -> Url.parseStored(UrlText.asSent(text.replace(' ', '+'))));
  }
}
