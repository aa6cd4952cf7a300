package wayside.workload.trace;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;
import wayside.workload.text.Lines;

/** Reads an access log, which has a request on each line. */
abstract class LogReader implements RecordReader {
  private final Lines lines;

  LogReader(BufferedInputStream bytes) throws IOException {
    this.lines = new Lines(bytes);
  }

  abstract TraceRecord parse(String line);

  @Override
  public final @Nullable TraceRecord next() throws IOException {
    String line = lines.next();
    return line == null ? null : parse(line.trim());
  }

  @Override
  public final String place() {
    return "line " + lines.number();
  }

  /** What becomes of a GET, whose line has matched the groups status, size and client. */
  static TraceRecord get(Matcher fields, Instant time, String url) {
    if (!fields.group("status").equals("200")) {
      return TraceRecord.Skip.NOT_200;
    }
    long size = fields.group("size").equals("-") ? 0 : Long.parseLong(fields.group("size"));
    return size == 0
        ? TraceRecord.Skip.NO_SIZE
        : new TraceRecord.Named(time, fields.group("client"), TraceTargets.of(url), size);
  }
}
