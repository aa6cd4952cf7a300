package wayside.node.admin;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpRequest;
import wayside.node.access.OwnNames;

/** Keeps web pages of other sites from using an operator's browser against the node. */
record CrossSiteGuard(OwnNames names) {
  Optional<String> objectionTo(HttpRequest request) {
    String host = field(request, "Host");
    if (!names.include(host)) {
      return Optional.of(
          "reach this node by its address, a local name or its --admin-listen name, not as "
              + host);
    }
    boolean ownOrigin =
        List.of("", "http://" + host, "https://" + host).contains(field(request, "Origin"));
    boolean ownSite = List.of("", "none", "same-origin").contains(field(request, "Sec-Fetch-Site"));
    return ownOrigin && (ownSite || followsLink(request))
        ? Optional.empty()
        : Optional.of("the admin API is not for web pages of other sites");
  }

  /** Following a link is safe: a GET changes nothing, and the linking page sees no answer. */
  private static boolean followsLink(HttpRequest request) {
    return request.getMethod().equals(HttpMethod.GET)
        && field(request, "Sec-Fetch-Dest").equals("document");
  }

  private static String field(HttpRequest request, String name) {
    return String.join(",", request.getHeaders().getOrEmpty(name)).toLowerCase(Locale.ROOT);
  }
}
