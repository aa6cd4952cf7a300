package wayside.node.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import wayside.core.store.DocumentId;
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
        ofAnyPart(head)
            .plus("Content-Range", range.contentRange(length))
            .plus("Content-Length", Long.toString(range.size()));
    return new ResponseHead(206, "Partial Content", fields);
  }

  /** RFC 9110, section 15.3.7.2. */
  static ResponseKind.Parts parts(ResponseHead head, List<ByteRange> ranges, long length) {
    // The head has the body's validator and age in it, so no body will contain this by chance.
    String boundary = DocumentId.of(head.fields().toString()).toString();
    String type = head.fields().first("Content-Type");
    String opening = "\r\n--" + boundary + (type == null ? "" : "\r\nContent-Type: " + type);
    List<ResponseKind.Section> sections = new ArrayList<>();
    String ending = "\r\n--" + boundary + "--\r\n";
    long total = ending.length();
    for (ByteRange range : ranges) {
      String before = opening + "\r\nContent-Range: " + range.contentRange(length) + "\r\n\r\n";
      sections.add(new ResponseKind.Section(before, range.first(), range.size()));
      total += before.length() + range.size();
    }
    Fields fields =
        ofAnyPart(head)
            .with("Content-Type", "multipart/byteranges; boundary=" + boundary)
            .plus("Content-Length", Long.toString(total));
    return new ResponseKind.Parts(
        new ResponseHead(206, "Partial Content", fields), sections, ending, total);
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

  /** The fields that hold whichever bytes a message carries. */
  static Fields ofAnyPart(ResponseHead head) {
    return Syntax.without(head.fields(), OF_WHOLE_CONTENT);
  }

  private static Fields withoutContent(ResponseHead head) {
    return Syntax.without(ofAnyPart(head), OF_REPRESENTATION);
  }
}
