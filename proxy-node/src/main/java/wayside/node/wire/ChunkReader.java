package wayside.node.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import java.net.ProtocolException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Steps over the framing of a chunked body (RFC 9112, section 7.1), dropping extensions and
 * trailers. Unlike Netty's decoder it takes chunks of 2 GB and more, and sizes padded with spaces.
 */
final class ChunkReader {
  private static final int MAX_LINE_BYTES = 8 * 1024;
  private static final int MAX_TRAILER_BYTES = 64 * 1024;
  private static final Pattern SIZE = Pattern.compile("(?s)0*(\\p{XDigit}{1,15})[ \t]*(?:;.*)?");

  private enum Next {
    SIZE,
    END_OF_DATA,
    TRAILER,
    NOTHING
  }

  private final boolean takesBareLf;
  private Next next = Next.SIZE;
  private boolean bareLf;
  private long announcedBytes;
  private int trailerBytes;

  /** Small servers end lines with a bare LF. In a request that would allow smuggling. */
  ChunkReader(boolean takesBareLf) {
    this.takesBareLf = takesBareLf;
  }

  /**
   * Reads up to the next data, if the input goes that far.
   *
   * @param takenBytes how much data the caller has taken from the input so far
   * @return how much data comes before more framing; it may not all have arrived
   */
  long dataAhead(ByteBuf input, long takenBytes) throws ProtocolException {
    String line;
    while (takenBytes == announcedBytes && !isComplete() && (line = readLine(input)) != null) {
      next =
          switch (next) {
            case SIZE -> afterSize(line);
            case END_OF_DATA -> afterData(line);
            case TRAILER, NOTHING -> afterTrailer(line);
          };
    }
    return announcedBytes - takenBytes;
  }

  boolean isComplete() {
    return next == Next.NOTHING;
  }

  boolean isSloppy() {
    return bareLf;
  }

  private Next afterSize(String line) throws ProtocolException {
    Matcher digits = SIZE.matcher(line);
    require(digits.matches());
    long size = Long.parseLong(digits.group(1), 16);
    announcedBytes += size;
    return size == 0 ? Next.TRAILER : Next.END_OF_DATA;
  }

  private static Next afterData(String line) throws ProtocolException {
    require(line.isEmpty());
    return Next.SIZE;
  }

  private Next afterTrailer(String line) throws ProtocolException {
    if (line.isEmpty()) {
      return Next.NOTHING;
    }
    trailerBytes += line.length();
    int colon = line.indexOf(':');
    require(colon > 0 && HeadWriter.isToken(line.substring(0, colon)));
    require(trailerBytes <= MAX_TRAILER_BYTES);
    return Next.TRAILER;
  }

  private @Nullable String readLine(ByteBuf input) throws ProtocolException {
    int length = input.bytesBefore(Math.min(input.readableBytes(), MAX_LINE_BYTES), (byte) '\n');
    if (length < 0) {
      require(input.readableBytes() < MAX_LINE_BYTES);
      return null;
    }
    boolean hasCr = length > 0 && input.getByte(input.readerIndex() + length - 1) == '\r';
    // A body keeps to one kind of line end, or a chunk that is a byte short could pass for whole.
    if (announcedBytes == 0 && next == Next.SIZE) {
      bareLf = takesBareLf && !hasCr;
    }
    require(hasCr != bareLf);
    String line = input.readCharSequence(hasCr ? length - 1 : length, ISO_8859_1).toString();
    require(HeadWriter.isText(line));
    input.skipBytes(hasCr ? 2 : 1);
    return line;
  }

  private static void require(boolean wellFormed) throws ProtocolException {
    if (!wellFormed) {
      throw new ProtocolException("malformed chunk");
    }
  }
}
