package wayside.testbed.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Reads small files that people write by hand, as their editors save them. */
public final class TextFiles {
  private TextFiles() {}

  /** The text, with no byte order mark and with line feeds only. */
  public static String read(Path file, int maxBytes) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IllegalArgumentException(file + ": it is a directory, not a file");
    }
    byte[] bytes;
    try (InputStream input = Files.newInputStream(file)) {
      bytes = input.readNBytes(maxBytes + 1);
    }
    if (bytes.length > maxBytes) {
      throw new IllegalArgumentException(file + ": it is larger than " + maxBytes + " bytes");
    }
    CharBuffer decoded = CharBuffer.allocate(bytes.length);
    boolean sound =
        !charsetOf(bytes).newDecoder().decode(ByteBuffer.wrap(bytes), decoded, true).isError();
    String text = decoded.flip().toString().replaceFirst("^\uFEFF", "").replaceAll("\r\n?", "\n");
    int fault = text.indexOf(0) >= 0 ? text.indexOf(0) : sound ? -1 : text.length();
    if (fault >= 0) {
      long line = 1 + text.chars().limit(fault).filter(c -> c == '\n').count();
      throw new IllegalArgumentException(
          file + ":" + line + ": this is not UTF-8 or UTF-16 text; save the file as UTF-8");
    }
    return text;
  }

  /** Without a mark, UTF-16 shows in the zero byte of its first character. */
  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length < 2) {
      return UTF_8;
    }
    if (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF)) {
      return UTF_16BE;
    }
    return bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE) ? UTF_16LE : UTF_8;
  }

  /** A UTF-8 file that is packed with the program, named as for {@link Class#getResource}. */
  public static String resource(Class<?> beside, String name) {
    try (InputStream input = Objects.requireNonNull(beside.getResourceAsStream(name), name)) {
      return new String(input.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
