package wayside.node.playlist;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import wayside.node.http.Url;
import wayside.node.rules.References;

/**
 * Turns the names in one playlist into URLs, and bounds the memory that they take together. A short
 * playlist could otherwise repeat a long base URL without end.
 */
final class Resolver {
  static final int MAX_SIZE_BYTES = 3 << 20;
  static final int MAX_URL_CHARS = 4096;

  /** The objects around one URL's text. */
  private static final int ENTRY_BYTES = 176;

  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private long sizeBytes;

  Url resolve(Url base, String name) {
    return resolveEscaped(base, escape(name.strip()));
  }

  Url resolveEscaped(Url base, String reference) {
    Url url =
        References.resolved(base, reference)
            .orElseThrow(() -> new IllegalArgumentException("it names something that is not HTTP"));
    if (url.target().length() > MAX_URL_CHARS) {
      throw new IllegalArgumentException("a URL is longer than " + MAX_URL_CHARS + " characters");
    }
    // The base counts even where little of it is left, since resolving has gone through all of it.
    charge(ENTRY_BYTES + Math.max(url.target().length(), base.target().length()));
    if (url.hasSameOrigin(base)) {
      return base.withTarget(url.target());
    }
    charge(ENTRY_BYTES + url.host().length());
    return url;
  }

  void charge(long bytes) {
    sizeBytes += bytes;
    if (sizeBytes > MAX_SIZE_BYTES) {
      throw new IllegalArgumentException("it would take more than " + MAX_SIZE_BYTES + " bytes");
    }
  }

  int sizeBytes() {
    return (int) sizeBytes + ENTRY_BYTES;
  }

  /** Escapes what cannot stand in a request line, as players do. */
  static String escape(String name) {
    if (name.length() > MAX_URL_CHARS) {
      throw new IllegalArgumentException("a name is longer than " + MAX_URL_CHARS + " characters");
    }
    StringBuilder escaped = new StringBuilder(name.length());
    for (byte b : name.getBytes(StandardCharsets.UTF_8)) {
      if (b > ' ' && b < 0x7f && b != '"' && b != '<' && b != '>') {
        escaped.append((char) b);
      } else {
        escaped.append('%').append(HEX.toHexDigits(b));
      }
    }
    return escaped.toString();
  }
}
