package wayside.workload.trace;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import wayside.workload.trace.TraceRecord.Broken;
import wayside.workload.trace.TraceRecord.Skip;

/** Reads Common Log Format, and formats such as Combined that add fields at the end. */
final class CommonLogReader extends LogReader {
  private static final Broken BROKEN = new Broken("not Common or Combined Log Format");
  private static final Pattern LINE =
      Pattern.compile(
          """
          (?:\\S+:\\d+\\s++(?=\\S++\\s++\\S++\\s++[^\\s\\[]))?  # Apache's vhost_combined
          (?<client>[^\\s\\#]\\S*+)\\s++\\S++\\s++[^\\[]++      # then identity and user
          \\[(?<time>[^\\]]++)\\]\\s++
          "(?<request>.*?(?<!\\\\)(?:\\\\\\\\)*+)"\\s++         # old servers leave quotes bare
          (?<status>\\d{3})\\s++(?<size>\\d{1,15}|-)(?:\\s.*)?
          """,
          Pattern.COMMENTS | Pattern.DOTALL);

  /** The version may be missing or garbled, and the target may hold spaces. */
  private static final Pattern GET =
      Pattern.compile(
          "\\s*+GET\\s++(?!HTTP/\\S*+\\s*+$)(?<target>.*?\\S)(?:\\s++HTTP/\\S*+)?\\s*+",
          Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

  /** How Apache, nginx and Wayside write the bytes that could break a line or a field. */
  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:x(\\p{XDigit}{2})|([\"\\\\]))");

  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern("d/MMM/uuuu:HH:mm:ss[.SSS] [XXX][XX]")
          .toFormatter(Locale.US)
          .withResolverStyle(ResolverStyle.STRICT);

  private String lastTimeText = "";
  private Instant lastTime = Instant.EPOCH;

  CommonLogReader(BufferedInputStream bytes) throws IOException {
    super(bytes);
  }

  @Override
  TraceRecord parse(String line) {
    Matcher fields = LINE.matcher(line);
    Instant time = fields.matches() ? time(fields.group("time")) : null;
    if (time == null) {
      return BROKEN;
    }
    Matcher get = GET.matcher(fields.group("request"));
    return get.matches() ? get(fields, time, unescape(get.group("target"))) : Skip.NOT_GET;
  }

  /** Any other backslash stays, as servers that escape nothing log it as it came. */
  private static String unescape(String text) {
    return ESCAPE
        .matcher(text)
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    escape.group(1) == null
                        ? escape.group(2)
                        : Character.toString(Integer.parseInt(escape.group(1), 16))));
  }

  /** Parsing a time is slow, and a busy log repeats each many times. */
  private @Nullable Instant time(String text) {
    if (!text.equals(lastTimeText)) {
      try {
        lastTime = TIME.parse(text, Instant::from);
      } catch (DateTimeException notATime) {
        return null;
      }
      lastTimeText = text;
    }
    return lastTime;
  }
}
