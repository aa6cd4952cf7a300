package wayside.node.rules;

import java.util.Set;
import wayside.node.http.Fields;
import wayside.node.http.ResponseHead;

/** Derives the head of each kind of {@link ResponseKind} from that of the full response. */
final class ResponseHeads {
  /** True only of a message that carries all of the body. */
  private static final Set<String> OF_WHOLE_CONTENT =
      Set.of("content-length", "content-range", "content-digest", "content-md5");

  private static final Set<String> OF_REPRESENTATION =
      Set.of("content-type", "content-encoding", "content-language");

  /** Would let a later cache store a 416 as the URL's response. */
  private static final Set<String> OF_FRESHNESS =
      Set.of("cache-control", "cdn-cache-control", "expires");

  private ResponseHeads() {}

  static ResponseHead whole(ResponseHead head, long length) {
    if (head.status() == 204) { // RFC 9110, section 8.6
      return head.withFields(head.fields().without("Content-Length"));
    }
    String stated = head.fields().first("Content-Length");
    return length < 0 || (stated != null && Syntax.number(stated) == length)
        ? head
        : head.withFields(head.fields().with("Content-Length", Long.toString(length)));
  }

  /** RFC 9110, section 15.3.7. */
  static ResponseHead part(ResponseHead head, ByteRange range, long length) {
    Fields fields =
        Syntax.without(head.fields(), OF_WHOLE_CONTENT)
            .plus("Content-Range", range.contentRange(length))
            .plus("Content-Length", Long.toString(range.size()));
    return new ResponseHead(206, "Partial Content", fields);
  }

  /** RFC 9110, section 15.4.5. */
  static ResponseHead notModified(ResponseHead head) {
    return new ResponseHead(304, "Not Modified", withoutContent(head));
  }

  /** RFC 9110, section 15.5.17. */
  static ResponseHead unsatisfiable(ResponseHead head, long length) {
    Fields fields =
        Syntax.without(withoutContent(head), OF_FRESHNESS)
            .plus("Content-Range", "bytes */" + length)
            .plus("Content-Length", "0");
    return new ResponseHead(416, "Range Not Satisfiable", fields);
  }

  private static Fields withoutContent(ResponseHead head) {
    return Syntax.without(Syntax.without(head.fields(), OF_WHOLE_CONTENT), OF_REPRESENTATION);
  }
}
