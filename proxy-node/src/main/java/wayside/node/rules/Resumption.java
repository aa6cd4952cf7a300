package wayside.node.rules;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import wayside.core.piece.Extent;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;

/** Fetching the rest of a body without ever joining two versions (RFC 9110, section 15.3.7.3). */
public final class Resumption {
  /** Room for Date and Last-Modified to have come from different clocks (section 8.8.2.2). */
  private static final long DATE_MARGIN_NANOS = 60 * Nanos.SECOND;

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

  /** For a head that was stored in pieces, whose date may have lost its strength in a 304 since. */
  public static Resumption ofPieces(ResponseHead head, long length) {
    String date = String.valueOf(head.fields().first("Last-Modified"));
    return new Resumption(head, length, strongValidator(head).orElse(date));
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
    return request(original, offset + "-");
  }

  public RequestHead request(RequestHead original, Extent wanted) {
    return request(
        original, wanted.start() + "-" + (wanted.end() == length ? "" : wanted.end() - 1));
  }

  private RequestHead request(RequestHead original, String range) {
    Fields fields =
        Negotiation.forRestOf(begun, Validation.unconditional(original).fields())
            .plus("Range", "bytes=" + range)
            .plus("If-Range", validator);
    return new RequestHead("GET", original.url(), fields);
  }

  /** Which bytes of this version the response carries, or null if it is not this version. */
  public @Nullable Extent extentIn(ResponseHead response) {
    Versions.Part part = Versions.partIn(response);
    if (part == null) {
      return length > 0 && isRepeatedBy(response) ? new Extent(0, length) : null;
    }
    return part.length() == length && Versions.areSame(begun, response) ? part.extent() : null;
  }

  /** Whether the response carries the same version, from the offset to the end. */
  public boolean isContinuedBy(ResponseHead response, long offset) {
    Versions.Part part = Versions.partIn(response);
    return part != null
        && Versions.areSame(begun, response)
        && part.extent().start() == offset
        && part.extent().end() == part.length()
        && (length < 0 || part.length() == length);
  }

  /** How many bytes to expect of a response that it {@link #isContinuedBy}. */
  public static long lengthOf(ResponseHead continuation) {
    return Objects.requireNonNull(Versions.partIn(continuation)).extent().length();
  }

  /** Whether the response carries the same version whole, as from an origin without ranges. */
  public boolean isRepeatedBy(ResponseHead response) {
    String statedLength = response.fields().first("Content-Length");
    return response.status() == 200
        && !response.fields().has("Content-Range") // Some origins send a part under status 200.
        && Versions.areSame(begun, response)
        && (length < 0 || statedLength == null || Syntax.number(statedLength.trim()) == length);
  }
}
