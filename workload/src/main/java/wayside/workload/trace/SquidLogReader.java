package wayside.workload.trace;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import wayside.workload.trace.TraceRecord.Broken;
import wayside.workload.trace.TraceRecord.Skip;

/** Reads Squid's native access log. Its sizes include the response's headers. */
final class SquidLogReader extends LogReader {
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

  SquidLogReader(BufferedInputStream bytes) throws IOException {
    super(bytes);
  }

  @Override
  TraceRecord parse(String line) {
    Matcher fields = LINE.matcher(line);
    if (!fields.matches()) {
      return BROKEN;
    }
    if (!fields.group("method").equalsIgnoreCase("GET")) {
      return Skip.NOT_GET;
    }
    Instant time =
        Instant.ofEpochMilli(Long.parseLong(fields.group("seconds") + fields.group("millis")));
    return get(fields, time, fields.group("url"));
  }
}
