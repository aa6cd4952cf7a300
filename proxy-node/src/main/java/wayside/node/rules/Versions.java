package wayside.node.rules;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;

/** Which version a response carries, and which of its bytes (RFC 9111, sections 3.3 and 3.4). */
public final class Versions {
  private static final Pattern CONTENT_RANGE =
      Pattern.compile("bytes (\\d{1,18})-(\\d{1,18})/(\\d{1,18})", Pattern.CASE_INSENSITIVE);

  /**
   * What a 206 holds.
   *
   * @param length of the whole representation
   */
  public record Part(Extent extent, long length) {}

  private Versions() {}

  /** Null unless the response is a 206 of one range, with lengths that agree. */
  public static @Nullable Part partIn(ResponseHead response) {
    Matcher range =
        CONTENT_RANGE.matcher(String.valueOf(response.fields().joined("Content-Range")).trim());
    if (response.status() != 206 || !range.matches()) {
      return null;
    }
    long start = Long.parseLong(range.group(1));
    long end = Long.parseLong(range.group(2)) + 1;
    long length = Long.parseLong(range.group(3));
    String stated = response.fields().first("Content-Length");
    boolean agree = stated == null || Syntax.number(stated.trim()) == end - start;
    return agree && start < end && end <= length && length <= DocumentVersion.MAX_LENGTH
        ? new Part(new Extent(start, end), length)
        : null;
  }

  /** The head of the 200 that a 206 is a part of, if that can be stored in pieces. */
  public static Optional<ResponseHead> wholeOf(RequestHead request, ResponseHead response) {
    Part part = partIn(response);
    // After If-Range, a 206 may leave out what describes the body (RFC 9110, section 15.3.7).
    boolean abridged = request.fields().has("If-Range") && !response.fields().has("Content-Type");
    if (part == null || abridged || !request.fields().has("Range")) {
      return Optional.empty();
    }
    Fields fields =
        ResponseHeads.ofAnyPart(response).plus("Content-Length", Long.toString(part.length()));
    return Optional.of(new ResponseHead(200, "OK", fields))
        .filter(whole -> identityOf(whole, part.length()).isPresent());
  }

  /**
   * All that tells a 200's version from others of its URL and length; empty if pieces of it could
   * not be joined safely. The date counts even beside an entity tag, which some origins reuse.
   */
  public static Optional<String> identityOf(ResponseHead head, long length) {
    return head.status() != 200 || length < 1 || length > DocumentVersion.MAX_LENGTH
        ? Optional.empty()
        : Resumption.strongValidator(head)
            .map(tag -> tag + "\n" + Validators.of(head).lastModified() + "\n" + codings(head));
  }

  /** A 206 alone proves nothing, since some origins honour Range and ignore If-Range. */
  static boolean areSame(ResponseHead begun, ResponseHead response) {
    Validators held = Validators.of(begun);
    Validators named = Validators.of(response);
    boolean datesConflict =
        held.lastModified() != null && named.lastModified() != null && !held.hasSameDateAs(named);
    return (held.tag() == null ? held.hasSameDateAs(named) : held.tag().equals(named.tag()))
        && !datesConflict
        && codings(begun).equals(codings(response));
  }

  private static List<String> codings(ResponseHead head) {
    return Syntax.members(head.fields(), "Content-Encoding").stream()
        .map(Syntax::lowerCase)
        .toList();
  }
}
