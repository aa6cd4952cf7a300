package wayside.node.recipe;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a path as an origin would, so that one URL cannot pose as another. */
final class Segments {
  private static final int MAX_LENGTH = 2048;

  private Segments() {}

  /**
   * The decoded segments, without single dots and empty ones, but with an empty one for a final
   * slash. Null if origins differ in which file they take the path for.
   */
  static @Nullable List<String> of(String target) {
    int mark = target.indexOf('?');
    int length = mark < 0 ? target.length() : mark;
    if (length > MAX_LENGTH) {
      return null;
    }
    List<String> segments = new ArrayList<>();
    for (int start = 1; start <= length; ) {
      int slash = target.indexOf('/', start);
      int end = slash < 0 ? length : Math.min(slash, length);
      String segment = decoded(target.substring(start, end));
      if (climbs(segment) || isAmbiguous(segment)) {
        return null;
      }
      if (!segment.isEmpty() && !segment.equals(".")) {
        segments.add(segment);
      } else if (end == length) {
        segments.add("");
      }
      start = end + 1;
    }
    return segments;
  }

  /** Whether any origin might take a part of the path for the parent folder. */
  static boolean climbsAnywhere(String target) {
    int mark = target.indexOf('?');
    return climbs(decoded(decoded(mark < 0 ? target : target.substring(0, mark))));
  }

  private static boolean climbs(String text) {
    for (int at = text.indexOf(".."); at >= 0; at = text.indexOf("..", at + 1)) {
      if ((at == 0 || "/\\".indexOf(text.charAt(at - 1)) >= 0)
          && (at + 2 == text.length() || "/\\;".indexOf(text.charAt(at + 2)) >= 0)) {
        return true;
      }
    }
    return false;
  }

  /** Some servers end a path at one of these, take it for a slash, or decode a second time. */
  private static boolean isAmbiguous(String segment) {
    for (int i = 0; i < segment.length(); i++) {
      char c = segment.charAt(i);
      if (c < ' ' || c == ';' || c == '\\' || c == '?' || c == '#' || c == '%') {
        return true;
      }
    }
    return false;
  }

  /** Each byte becomes one char. */
  static String decoded(String text) {
    if (text.indexOf('%') < 0) {
      return text;
    }
    StringBuilder plain = new StringBuilder(text.length());
    int at = 0;
    while (at < text.length()) {
      boolean escape =
          text.charAt(at) == '%'
              && at + 2 < text.length()
              && HexFormat.isHexDigit(text.charAt(at + 1))
              && HexFormat.isHexDigit(text.charAt(at + 2));
      plain.append(escape ? (char) HexFormat.fromHexDigits(text, at + 1, at + 3) : text.charAt(at));
      at += escape ? 3 : 1;
    }
    return plain.toString();
  }
}
