package wayside.node.rules;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;

/** Asking the origin whether a stored response is still good (RFC 9111, section 4.3). */
public final class Validation {
  private static final Set<String> CLIENT_CONDITIONS =
      Set.of("if-none-match", "if-modified-since", "if-range", "range");

  /** These describe the stored bytes, which an update does not replace (section 3.2). */
  private static final Set<String> BOUND_TO_BODY =
      Set.of("content-length", "content-encoding", "content-range");

  private Validation() {}

  /**
   * The request for the whole response. {@link ResponseKind} applies the client's conditions later.
   */
  public static RequestHead unconditional(RequestHead request) {
    return request.withFields(Syntax.without(request.fields(), CLIENT_CONDITIONS));
  }

  /** The request with the stored validators in place of the client's conditions and range. */
  public static RequestHead conditional(RequestHead request, StoredHead stored) {
    Validators validators = Validators.of(stored.head());
    Fields fields = unconditional(request).fields();
    if (validators.tag() != null) {
      fields = fields.plus("If-None-Match", validators.tag().text());
    }
    if (validators.lastModified() != null) {
      fields = fields.plus("If-Modified-Since", HttpDate.format(validators.lastModified()));
    }
    return request.withFields(fields);
  }

  /**
   * Whether a 304 to {@link #conditional}, or a 200 to HEAD, is about the stored version. If so,
   * {@link CacheRules#freshen} it. If not, the copy is out of date, and such a 304 answers nobody:
   * ask again with {@link #unconditional}.
   *
   * @param length of the stored body
   */
  public static boolean confirms(ResponseHead response, StoredHead stored, long length) {
    return response.status() == 304
        ? notModifiedConfirms(Validators.of(response), stored.head())
        : headConfirms(response, stored.head(), length);
  }

  /**
   * Section 4.3.4, but the request named one version only, so a 304 is about that one unless it
   * clearly names another. The stored validators stay as they are: see {@link #merge}.
   */
  private static boolean notModifiedConfirms(Validators named, ResponseHead stored) {
    Validators held = Validators.of(stored);
    EntityTag namedTag = named.tag();
    EntityTag heldTag = held.tag();
    if (namedTag != null && heldTag != null) {
      return namedTag.namesSameVersionAs(heldTag);
    }
    return (named.lastModified() == null || held.lastModified() == null)
        ? held.any()
        : named.hasSameDateAs(held);
  }

  /** Section 4.3.5. */
  private static boolean headConfirms(ResponseHead response, ResponseHead stored, long length) {
    Validators named = Validators.of(response);
    Validators held = Validators.of(stored);
    EntityTag namedTag = named.tag();
    EntityTag heldTag = held.tag();
    // The copy may be uncompressed where this client would be sent a compressed one.
    boolean sameCoding =
        Negotiation.suitsAnyCodings(response) || !Negotiation.suitsAnyCodings(stored);
    String statedLength = sameCoding ? response.fields().first("Content-Length") : null;
    return response.status() == 200
        && stored.status() == 200
        && (namedTag == null
            ? sameCoding || named.any()
            : heldTag != null && namedTag.namesSameVersionAs(heldTag))
        && (named.lastModified() == null || named.hasSameDateAs(held))
        && (statedLength == null || Syntax.number(statedLength.trim()) == length);
  }

  /** The stored fields, with each that the update has replaced by the update's lines. */
  static Fields merge(Fields stored, Fields update) {
    Fields news = Syntax.without(HopByHopFields.remove(update), BOUND_TO_BODY);
    // A weak tag must not turn strong over these bytes, and pieces are tied to both validators.
    news = news.without("ETag").without("Last-Modified");
    if (stored.has("Content-Type") && !MediaTypes.of(news).equals(MediaTypes.of(stored))) {
      news = news.without("Content-Type"); // Frameworks put their default type on a 304.
    }
    if (!variesByMore(news, stored)) {
      news = news.without("Vary");
    }
    // The old Date never stays: with the age back at zero, it would give Expires a second life.
    Set<String> replaced = new HashSet<>(Set.of("date"));
    news.forEach((name, value) -> replaced.add(Syntax.lowerCase(name)));
    List<String> lines = new ArrayList<>(Syntax.without(stored, replaced).namesAndValues());
    lines.addAll(news.namesAndValues());
    return Fields.of(lines);
  }

  /** The coding of the stored body is known, so Accept-Encoding adds nothing. */
  private static boolean variesByMore(Fields update, Fields stored) {
    List<String> known = Vary.of(stored).names();
    return Vary.of(update).names().stream()
        .anyMatch(name -> !name.equals("accept-encoding") && !known.contains(name));
  }
}
