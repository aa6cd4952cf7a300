package wayside.node.peer;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import wayside.core.message.Bounds;
import wayside.core.station.Passing;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;
import wayside.node.wire.HeadWriter;

/**
 * The first frame of a document.
 *
 * @param fields each name followed by its value
 * @param length of the body; -1 if it is still arriving and has no stated length
 */
record DocumentHead(
    String url,
    int status,
    String reason,
    List<String> fields,
    long ageNanos,
    int hops,
    Passing.@Nullable Source source,
    long length) {
  /** More than the longest way through a mesh and on to the origin. */
  private static final int MAX_HOPS_TO_PRIMARY = 10_000;

  DocumentHead {
    fields = List.copyOf(fields);
    if (ageNanos < 0 || ageNanos > Bounds.MAX_MAGNITUDE || hops < 0 || hops > Bounds.MAX_HOPS) {
      throw new IllegalArgumentException("a document's age or hops are out of range");
    }
    if (length < Body.UNKNOWN_LENGTH || !HeadWriter.isTarget(Url.parse(url).toString())) {
      throw new IllegalArgumentException("a document's length or URL is malformed");
    }
    // A head that cannot be written would be stored, and then fail every client that asked.
    HeadWriter.requireWritable(new ResponseHead(status, reason, Fields.of(fields)));
    check(source);
  }

  static void check(Passing.@Nullable Source source) {
    if (source != null) {
      Objects.requireNonNull(source.holder(), "holder");
      if (source.hopsToPrimary() < 0 || source.hopsToPrimary() > MAX_HOPS_TO_PRIMARY) {
        throw new IllegalArgumentException("a source's hops are out of range");
      }
    }
  }

  static DocumentHead of(Delivery.Found found) {
    ResponseHead head = found.head();
    return new DocumentHead(
        found.url().toString(),
        head.status(),
        head.reason(),
        head.fields().namesAndValues(),
        found.ageNanos(),
        found.hops(),
        found.source(),
        found.body().length());
  }

  Delivery.Found with(Body body) {
    ResponseHead head = new ResponseHead(status, reason, Fields.of(fields));
    return new Delivery.Found(Url.parseStored(url), head, ageNanos, hops, source, body);
  }
}
