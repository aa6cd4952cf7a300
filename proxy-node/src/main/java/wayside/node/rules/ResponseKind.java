package wayside.node.rules;

import java.util.List;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;

/**
 * What a client gets of a complete response, given its conditions and range (RFC 9110, section
 * 13.2.2). There is no 412: the conditions that lead to it {@link Reuse#bypass} the cache.
 */
public sealed interface ResponseKind {
  /** For a body that is still arriving with no stated length. It is never sent in part. */
  long UNKNOWN_LENGTH = -1;

  /** The head to send, with the Content-Length that suits it. */
  ResponseHead head();

  /** All of the body, unless the request is HEAD. */
  record Whole(ResponseHead head) implements ResponseKind {}

  /** A 206 with the bytes from first to last, both included. */
  record Part(ResponseHead head, long first, long last) implements ResponseKind {}

  /**
   * A 206 with several ranges.
   *
   * @param ending what follows the last range
   */
  record Parts(ResponseHead head, List<Section> sections, String ending, long length)
      implements ResponseKind {}

  /** One range of several, and the boundary and fields that come before its bytes. */
  record Section(String before, long first, long count) {}

  /** A 304. */
  record NotModified(ResponseHead head) implements ResponseKind {}

  /** A 416 with an empty body. */
  record Unsatisfiable(ResponseHead head) implements ResponseKind {}

  /** For a GET or HEAD, given the head and body length of the full response. */
  static ResponseKind to(RequestHead request, ResponseHead head, long length) {
    Fields asked = request.fields();
    if (Statuses.isSuccess(head.status()) && Preconditions.clientIsCurrent(asked, head)) {
      return new NotModified(ResponseHeads.notModified(head));
    }
    String range = asked.joined("Range");
    if (range != null
        && request.method().equals("GET")
        && head.status() == 200
        && length >= 0
        && Preconditions.rangeApplies(asked, head)) {
      List<ByteRange> ranges = ByteRange.parse(range, length).orElse(null);
      if (ranges != null && ranges.isEmpty()) {
        return new Unsatisfiable(ResponseHeads.unsatisfiable(head, length));
      }
      if (ranges != null && ranges.size() == 1) {
        ByteRange part = ranges.get(0);
        return new Part(ResponseHeads.part(head, part, length), part.first(), part.last());
      }
      if (ranges != null && ByteRange.areReasonable(ranges, length)) {
        return ResponseHeads.parts(head, ranges, length);
      }
    }
    return new Whole(ResponseHeads.whole(head, length));
  }
}
