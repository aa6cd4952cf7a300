package wayside.node.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Puts the lines of a sloppy head into clean form before the decoder sees them, where they have
 * only one reading. A repaired head says {@code Connection: close}, since its sender may be as
 * careless about where the next message begins.
 */
final class HeadRepair {
  private static final String CRLF = "\r\n";
  private static final String CLOSE = "Connection: close";

  /** Internet radio servers say ICY for HTTP/1.0. */
  private static final Pattern VERSION = Pattern.compile("^(?:ICY(?= )|(?i:http)(?=/))");

  /** NUL and CR stay to be refused: some readers end a line at them. */
  private static final Pattern CONTROL = Pattern.compile("[\\x01-\\x08\\x0b\\x0c\\x0e-\\x1f\\x7f]");

  /** To drop a garbled one of these could change the body, or share what is private. */
  private static final Pattern ESSENTIAL =
      Pattern.compile("(?i)content-|transfer-enc|cache-control|vary|expires|set-cookie");

  private final boolean requests;
  private boolean begun;
  private boolean repaired;

  HeadRepair(boolean requests) {
    this.requests = requests;
  }

  /**
   * Takes the next line from the input, and gives it as the decoder is to read it. Null if the
   * decoder is to read the input itself: the line is unfinished, or the head needs no repair.
   */
  @Nullable ByteBuf nextLine(ByteBuf input) {
    int length = requests && begun && !repaired ? 0 : input.bytesBefore((byte) '\n') + 1;
    if (length == 0) {
      return null;
    }
    int start = input.readerIndex();
    if (!begun && isBlank(input, start, length)) {
      return input.readSlice(length);
    }
    boolean first = !begun;
    begun = true;
    boolean hasCr = length > 1 && input.getByte(start + length - 2) == '\r';
    if (requests && hasCr) {
      // A request with both kinds of line end has two readings, so it gets a line that is refused.
      return first ? null : bytesOf("\n");
    }
    if (!requests && !repaired && !first && hasCr && isClean(input, start, length - 2)) {
      return input.readSlice(length);
    }
    String line = input.toString(start, length - (hasCr ? 2 : 1), ISO_8859_1);
    input.skipBytes(length);
    String clean = requests ? line : first ? statusLine(line) : fieldLine(line);
    repaired |= !hasCr || !clean.equals(line);
    return bytesOf((line.isEmpty() && repaired ? CLOSE + CRLF : clean) + CRLF);
  }

  /** Prepares for the next head. A repair to an interim response also counts for the final one. */
  void reset() {
    begun = false;
  }

  private static String statusLine(String line) {
    String named =
        line.startsWith("HTTP/")
            ? line
            : VERSION.matcher(line).replaceFirst(line.startsWith("ICY") ? "HTTP/1.0" : "HTTP");
    return withoutControls(named);
  }

  private static String fieldLine(String line) {
    if (line.isEmpty() || line.startsWith(" ") || line.startsWith("\t")) {
      return line;
    }
    int colon = line.indexOf(':');
    if (colon < 0) {
      // The decoder refuses one word, but would take "Cache-Control private" for an empty field.
      return "malformed";
    }
    String name = line.substring(0, colon).split("[ \t]", 2)[0];
    if (ESSENTIAL.matcher(name).find()) {
      return line;
    }
    // A line with an unlawful name is replaced, not skipped, so that it counts towards the limits.
    // The comma keeps any folded continuation apart.
    return HeadWriter.isToken(name) ? withoutControls(line) : CLOSE + ",";
  }

  private static String withoutControls(String line) {
    return HeadWriter.isText(line) ? line : CONTROL.matcher(line).replaceAll(" ");
  }

  /** A quick test that nearly every field line passes without becoming a string. */
  private static boolean isClean(ByteBuf input, int start, int length) {
    int end = start + length;
    int nameEnd = input.forEachByte(start, length, c -> c == '-' || Character.isLetterOrDigit(c));
    return nameEnd > start
        && input.getByte(nameEnd) == ':'
        && input.forEachByte(nameEnd, end - nameEnd, c -> c >= ' ' && c != 0x7f) < 0;
  }

  private static boolean isBlank(ByteBuf input, int start, int length) {
    return input.forEachByte(start, length, c -> c >= 0 && c <= ' ') < 0;
  }

  private static ByteBuf bytesOf(String text) {
    return Unpooled.wrappedBuffer(text.getBytes(ISO_8859_1));
  }
}
