package wayside.workload.trace;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import wayside.workload.text.Lines;
import wayside.workload.trace.TraceRecord.Broken;
import wayside.workload.trace.TraceRecord.Named;
import wayside.workload.trace.TraceRecord.Skip;

/** Reads Squid's native access log. Its sizes include the response's headers. */
final class SquidLogReader implements RecordReader {
  private static final Broken BROKEN = new Broken("not Squid's native log format");
  private static final Pattern LINE =
      Pattern.compile(
          """
          (?<seconds>\\d{1,12})[.,](?<millis>\\d{3})\\s++-?\\d++\\s++  # then the time taken
          (?<client>\\S++)\\s++[^\\s/]++/(?<status>\\d{1,3})\\s++      # such as TCP_MISS/200
          (?<size>\\d{1,15}|-)\\s++(?<method>\\S++)\\s++
          (?<url>\\S.*?)\\s++\\S++\\s++[A-Z_-]++/.*                    # then user and route
          """,
          Pattern.COMMENTS | Pattern.DOTALL);

  private final Lines lines;

  SquidLogReader(BufferedInputStream bytes) throws IOException {
    this.lines = new Lines(bytes);
  }

  @Override
  public @Nullable TraceRecord next() throws IOException {
    String line = lines.next();
    return line == null ? null : parse(line.trim());
  }

  @Override
  public String place() {
    return "line " + lines.number();
  }

  private static TraceRecord parse(String line) {
    Matcher fields = LINE.matcher(line);
    if (!fields.matches()) {
      return BROKEN;
    }
    if (!fields.group("method").equalsIgnoreCase("GET")) {
      return Skip.NOT_GET;
    }
    if (!fields.group("status").equals("200")) {
      return Skip.NOT_200;
    }
    long size = fields.group("size").equals("-") ? 0 : Long.parseLong(fields.group("size"));
    if (size == 0) {
      return Skip.NO_SIZE;
    }
    Instant time =
        Instant.ofEpochMilli(Long.parseLong(fields.group("seconds") + fields.group("millis")));
    return new Named(time, fields.group("client"), TraceTargets.of(fields.group("url")), size);
  }
}
