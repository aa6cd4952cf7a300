package wayside.node.rules;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import wayside.core.store.DocumentId;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;

/** Responses that come in a document's place, from a captive portal or an origin in trouble. */
public final class Substitutes {
  /** It travels with the response, so that every node on its way knows what it is. */
  private static final String PORTAL_FIELD = "Wayside-Portal";

  private Substitutes() {}

  /** Whether a response is no sign that the held copy has changed, and must not replace it. */
  public static boolean leavesInPlace(
      RequestHead request, ResponseHead held, ResponseHead response) {
    int status = response.status();
    boolean passing =
        status == 302 || status == 303 || status == 307 || status == 429 || status >= 500;
    return isFromPortal(response)
        || (Statuses.isSuccess(held.status())
            && (passing || (isPage(response) && !mayBecomePage(request, held))));
  }

  /** No portal can answer over TLS, and sites in the making say so in plain text. */
  private static boolean mayBecomePage(RequestHead request, ResponseHead held) {
    String type = MediaTypes.of(held.fields());
    return isPage(held)
        || request.url().scheme().equals("https")
        || (asksForPage(request) && (type.isEmpty() || type.equals("text/plain")));
  }

  public static boolean asksForPage(RequestHead request) {
    return String.valueOf(request.fields().joined("Accept")).contains("text/html");
  }

  public static boolean isPage(ResponseHead response) {
    String type = MediaTypes.of(response.fields());
    return response.status() == 200
        && (type.equals("text/html") || type.equals("application/xhtml+xml"));
  }

  public static boolean isRedirect(ResponseHead response) {
    return response.status() / 100 == 3
        && response.status() != 304
        && response.fields().has("Location");
  }

  public static boolean isFromPortal(ResponseHead response) {
    return response.fields().has(PORTAL_FIELD);
  }

  /** Marks a portal's answer, and keeps every cache from storing it, the client's too. */
  public static Fields markedAsPortals(Fields fields) {
    return fields
        .without("CDN-Cache-Control")
        .with("Cache-Control", "no-store")
        .with(PORTAL_FIELD, "?1");
  }

  public static Fields unmarked(Fields fields) {
    return fields.without(PORTAL_FIELD);
  }

  /** Tells one response for a URL from another, by fields that storing and relaying leave alone. */
  public static DocumentId fingerprintOf(ResponseHead response) {
    Fields fields = response.fields();
    // A relay may add the length, so it counts only where no validator tells more.
    String length = Validators.of(response).any() ? null : fields.first("Content-Length");
    return DocumentId.of(
        Stream.of("Content-Type", "ETag", "Last-Modified", "Location", "Server")
            .map(fields::first)
            .collect(Collectors.joining("\n", response.status() + "\n", "\n" + length)));
  }
}
