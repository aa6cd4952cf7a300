package wayside.node.rules;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;

/**
 * An origin's word that it would give one client a document. A status is not enough, since some
 * servers refuse with a 200, and others make a version for each user. So it also says which one.
 *
 * @param length of the document, or -1
 * @param tag its entity tag without any mark of weakness
 */
public record Acceptance(long length, @Nullable String tag) {
  /** A question that costs no body. */
  public static RequestHead byHead(RequestHead request) {
    return new RequestHead("HEAD", request.url(), Validation.unconditional(request).fields());
  }

  /** For an origin that refuses a HEAD, as it does where a URL is signed for GET alone. */
  public static RequestHead byFirstByte(RequestHead request) {
    return new RequestHead(
        "GET",
        request.url(),
        Validation.unconditional(request).fields().plus("Range", "bytes=0-0"));
  }

  /** Empty unless the answer to either question is a success that identifies the document. */
  public static Optional<Acceptance> in(ResponseHead answer) {
    Versions.Part part = Versions.partIn(answer);
    if (part == null && (answer.status() != 200 || answer.fields().has("Content-Range"))) {
      return Optional.empty();
    }
    String stated = answer.fields().first("Content-Length");
    long length = part != null ? part.length() : stated == null ? -1 : Syntax.number(stated.trim());
    // Some servers state a length of 0 for every HEAD.
    Acceptance acceptance = new Acceptance(length > 0 ? length : -1, tagOf(answer));
    return length > 0 || acceptance.tag != null ? Optional.of(acceptance) : Optional.empty();
  }

  /**
   * Whether this is about the copy.
   *
   * @param copyLength -1 if it is still arriving and has no stated length
   * @param hasDigest whether the URL fixes the bytes, so that mirrors' tags need not agree
   */
  public boolean covers(ResponseHead copy, long copyLength, boolean hasDigest) {
    boolean sameTag = Objects.equals(tag, tagOf(copy));
    if (length < 0 || copyLength < 0) {
      return copy.status() == 200 && sameTag && tag != null;
    }
    return copy.status() == 200 && length == copyLength && (sameTag || hasDigest);
  }

  private static @Nullable String tagOf(ResponseHead head) {
    EntityTag tag = Validators.of(head).tag();
    return tag == null ? null : tag.opaque();
  }
}
