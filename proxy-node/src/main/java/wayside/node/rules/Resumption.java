package wayside.node.rules;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;

/** Fetching the rest of a body without ever joining two versions (RFC 9110, section 15.3.7.3). */
public final class Resumption {
  /** Room for Date and Last-Modified to have come from different clocks (section 8.8.2.2). */
  private static final long DATE_MARGIN_NANOS = 60 * Nanos.SECOND;

  private static final Pattern CONTENT_RANGE =
      Pattern.compile("bytes (\\d{1,18})-(\\d{1,18})/(\\d{1,18})", Pattern.CASE_INSENSITIVE);

  private final ResponseHead begun;
  private final long length;
  private final String validator;

  private Resumption(ResponseHead begun, long length, String validator) {
    this.begun = begun;
    this.length = length;
    this.validator = validator;
  }

  /**
   * Present for a 200 with a strong validator.
   *
   * @param length of the whole body, or {@link ResponseKind#UNKNOWN_LENGTH}
   */
  public static Optional<Resumption> of(ResponseHead head, long length) {
    return head.status() == 200
        ? strongValidator(head).map(validator -> new Resumption(head, length, validator))
        : Optional.empty();
  }

  /** The value for If-Range. A date will not do beside a weak entity tag (section 13.1.5). */
  public static Optional<String> strongValidator(ResponseHead head) {
    Validators validators = Validators.of(head);
    if (validators.tag() != null) {
      return Optional.of(validators.tag()).filter(EntityTag::isStrong).map(EntityTag::text);
    }
    return Freshness.between(head.fields(), "Last-Modified", "Date") >= DATE_MARGIN_NANOS
        ? Optional.ofNullable(validators.lastModified()).map(HttpDate::format)
        : Optional.empty();
  }

  /** The request for all bytes from the offset on. */
  public RequestHead request(RequestHead original, long offset) {
    Fields fields =
        Validation.unconditional(original)
            .fields()
            .plus("Range", "bytes=" + offset + "-")
            .plus("If-Range", validator);
    return new RequestHead("GET", original.url(), fields);
  }

  /** Whether the response carries the same version, from the offset to the end. */
  public boolean isContinuedBy(ResponseHead response, long offset) {
    String contentRange = response.fields().joined("Content-Range");
    if (response.status() != 206 || contentRange == null || !isSameVersion(response)) {
      return false;
    }
    Matcher range = CONTENT_RANGE.matcher(contentRange.trim());
    if (!range.matches()) {
      return false;
    }
    long total = Long.parseLong(range.group(3));
    String statedLength = response.fields().first("Content-Length");
    return Long.parseLong(range.group(1)) == offset
        && Long.parseLong(range.group(2)) == total - 1
        && offset < total
        && (length < 0 || total == length)
        && (statedLength == null || Syntax.number(statedLength.trim()) == total - offset);
  }

  /** How many bytes to expect of a response that it {@link #isContinuedBy}. */
  public static long lengthOf(ResponseHead continuation) {
    Matcher range =
        CONTENT_RANGE.matcher(String.valueOf(continuation.fields().joined("Content-Range")).trim());
    if (!range.matches()) {
      throw new IllegalArgumentException("the response is no continuation");
    }
    return Long.parseLong(range.group(3)) - Long.parseLong(range.group(1));
  }

  /** Whether the response carries the same version whole, as from an origin without ranges. */
  public boolean isRepeatedBy(ResponseHead response) {
    String statedLength = response.fields().first("Content-Length");
    return response.status() == 200
        && !response.fields().has("Content-Range") // Some origins send a part under status 200.
        && isSameVersion(response)
        && (length < 0 || statedLength == null || Syntax.number(statedLength.trim()) == length);
  }

  /** A 206 alone proves nothing, since some origins honour Range and ignore If-Range. */
  private boolean isSameVersion(ResponseHead response) {
    Validators held = Validators.of(begun);
    Validators named = Validators.of(response);
    return (held.tag() == null ? held.hasSameDateAs(named) : held.tag().equals(named.tag()))
        && codings(begun).equals(codings(response));
  }

  private static List<String> codings(ResponseHead head) {
    return Syntax.members(head.fields(), "Content-Encoding").stream()
        .map(Syntax::lowerCase)
        .toList();
  }
}
