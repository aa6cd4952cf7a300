package wayside.node.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An origin's script for one file, with ranges and conditions, and the faults of real servers. */
public final class FileOrigin implements RawOrigin.Script {
  private static final Pattern RANGE = Pattern.compile("bytes=(\\d*)-(\\d*)");
  private static final int WRITE_BYTES = 64 * 1024;

  public enum RangeSupport {
    RIGHT,
    IGNORED,
    /** It sends the start of the file under the Content-Range that was asked for. */
    WRONG_BYTES,
    /** Its Content-Range is a byte longer than the body. */
    WRONG_LENGTH
  }

  /** The tag may be null. */
  private record File(String body, String tag, List<String> fields) {}

  /** What happens to the next transfer that gets to an offset. */
  private record Fault(int offset, Barrier pause, boolean cut) {}

  private final AtomicLong sentBytes = new AtomicLong();
  private final AtomicReference<Fault> fault = new AtomicReference<>();
  private volatile File file;
  private volatile RangeSupport ranges = RangeSupport.RIGHT;

  public FileOrigin serve(String body, String tag, String... fieldLines) {
    file = new File(body, tag, List.of(fieldLines));
    return this;
  }

  public void ranges(RangeSupport support) {
    ranges = support;
  }

  public void cutOnceAt(int offset) {
    fault.set(new Fault(offset, null, true));
  }

  public Barrier pauseOnceAt(int offset) {
    Barrier pause = new Barrier();
    fault.set(new Fault(offset, pause, false));
    return pause;
  }

  public long sentBytes() {
    return sentBytes.get();
  }

  @Override
  public void answer(RawMessage request, RawSocket out) {
    File now = file;
    int length = now.body().length();
    List<String> fields = new ArrayList<>(now.fields());
    fields.add("Content-Type: application/octet-stream");
    if (now.tag() != null) {
      fields.add("ETag: " + now.tag());
      if (now.tag().equals(request.field("If-None-Match"))) {
        out.sendHead("HTTP/1.1 304 Not Modified", fields.toArray(String[]::new));
        return;
      }
    }
    Matcher range = RANGE.matcher(String.valueOf(request.field("Range")));
    String condition = request.field("If-Range");
    RangeSupport support = ranges;
    if (!range.matches()
        || support == RangeSupport.IGNORED
        || (condition != null && !condition.equals(now.tag()))) {
      send(out, "200 OK", fields, now.body(), 0, length);
      return;
    }
    boolean suffix = range.group(1).isEmpty();
    int last = range.group(2).isEmpty() ? length - 1 : Integer.parseInt(range.group(2));
    int start = suffix ? Math.max(0, length - last) : Integer.parseInt(range.group(1));
    int end = suffix ? length : Math.min(last + 1, length);
    if (start >= length) {
      out.respond(416, "", "Content-Range: bytes */" + length);
      return;
    }
    int statedLast = support == RangeSupport.WRONG_LENGTH ? end : end - 1;
    fields.add("Content-Range: bytes %d-%d/%d".formatted(start, statedLast, length));
    int shift = support == RangeSupport.WRONG_BYTES ? start : 0;
    send(out, "206 Partial Content", fields, now.body(), start - shift, end - shift);
  }

  private void send(
      RawSocket out, String status, List<String> fields, String body, int start, int end) {
    fields.add("Content-Length: " + (end - start));
    out.sendHead("HTTP/1.1 " + status, fields.toArray(String[]::new));
    for (int at = start; at < end; ) {
      Fault next = fault.get();
      if (next != null && next.offset() == at && fault.compareAndSet(next, null)) {
        if (next.cut()) {
          out.close();
          return;
        }
        next.pause().pass();
      }
      int stop = Math.min(end, at + WRITE_BYTES);
      stop = next != null && next.offset() > at ? Math.min(stop, next.offset()) : stop;
      sentBytes.addAndGet(stop - at);
      out.send(body.substring(at, stop));
      at = stop;
    }
  }
}
