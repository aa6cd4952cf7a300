package wayside.node.rules;

import java.util.List;
import java.util.Set;
import wayside.node.http.Fields;

/**
 * Marks a page that may have been made for one user's API key or token. Such a page is safe while
 * its origin is asked about each use, as it expects to be, and must never stand in for it. The mark
 * is a field, so that it stays with the copy on the disk.
 */
final class CustomFields {
  private static final String MARK = "Wayside-Personal";

  /** What browsers, players and package managers send. Cookies and credentials have own rules. */
  private static final Set<String> ORDINARY =
      Set.of(
          "accept",
          "authorization",
          "cache-control",
          "cache-store",
          "cdn-loop",
          "content-length",
          "content-type",
          "cookie",
          "dnt",
          "docker-distribution-api-version",
          "expires",
          "host",
          "npm-auth-type",
          "npm-command",
          "npm-in-ci",
          "npm-scope",
          "npm-session",
          "origin",
          "pragma",
          "priority",
          "range",
          "referer",
          "save-data",
          "sec-gpc",
          "sec-purpose",
          "upgrade-insecure-requests",
          "user-agent",
          "via",
          "x-amzn-trace-id",
          "x-requested-with");

  private static final List<String> ORDINARY_FAMILIES =
      List.of("accept-", "if-", "pacote-", "sec-ch-", "sec-fetch-");

  private CustomFields() {}

  /** Whether a request has a field of unknown meaning that its response does not own up to. */
  static boolean mayHaveShaped(Fields request, Vary vary) {
    return !request.without(name -> isAccountedFor(name, vary)).equals(Fields.NONE);
  }

  static boolean isMarked(Fields response) {
    return response.has(MARK);
  }

  static Fields marked(Fields response) {
    return response.with(MARK, "?1");
  }

  static Fields unmarked(Fields response) {
    return response.without(MARK);
  }

  static boolean isAccountedFor(String fieldName, Vary vary) {
    String name = Syntax.lowerCase(fieldName);
    return ORDINARY.contains(name)
        || ORDINARY_FAMILIES.stream().anyMatch(name::startsWith)
        || vary.names().contains(name);
  }
}
