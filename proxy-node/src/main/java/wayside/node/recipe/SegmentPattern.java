package wayside.node.recipe;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One segment of a {@link PathPattern}. What lies between two stars has a known length, and is
 * sought once.
 *
 * @param name what later segments call this one, if it is a bare {name} or {version}
 * @param pieces the parts between the stars
 */
record SegmentPattern(@Nullable String name, List<List<Part>> pieces) {
  private static final Pattern TOKEN =
      Pattern.compile("\\{hex([1-9]\\d{0,2})}|\\{(digit|name|version)}|[^{}()|?#;\\\\]+");

  sealed interface Part {}

  private record Text(String text) implements Part {}

  private record Hex(int digits) implements Part {}

  private record Digit() implements Part {}

  /** The text of the segment that lies so many before this one. */
  private record Earlier(int distance) implements Part {}

  /** The earlier segments are those since the last double star. */
  static SegmentPattern parse(String text, List<SegmentPattern> earlier) {
    if (text.matches("\\{(name|version)}") && distanceTo(text, earlier) < 0) {
      List<Part> start = text.equals("{version}") ? List.of(new Digit()) : List.of();
      return new SegmentPattern(text, List.of(start, List.of()));
    }
    if (text.contains("**")) {
      throw new IllegalArgumentException("** must stand alone between slashes, not in " + text);
    }
    List<List<Part>> pieces = new ArrayList<>();
    for (String piece : text.split("\\*", -1)) {
      List<Part> parts = new ArrayList<>();
      Matcher token = TOKEN.matcher(piece);
      for (int at = 0; at < piece.length(); at = token.end()) {
        if (!token.region(at, piece.length()).lookingAt()) {
          throw new IllegalArgumentException(
              "cannot read '%s'; a path may hold *, **, (a|b), {hexN}, {digit}, {name} and {version}, and end in ?*"
                  .formatted(piece.substring(at)));
        }
        parts.add(partOf(token, earlier));
      }
      pieces.add(List.copyOf(parts));
    }
    return new SegmentPattern(null, List.copyOf(pieces));
  }

  private static Part partOf(Matcher token, List<SegmentPattern> earlier) {
    if (token.group(1) != null) {
      return new Hex(Integer.parseInt(token.group(1)));
    }
    if (token.group(2) == null) {
      return new Text(Segments.decoded(token.group()));
    }
    if (token.group(2).equals("digit")) {
      return new Digit();
    }
    int distance = distanceTo(token.group(), earlier);
    if (distance < 0) {
      throw new IllegalArgumentException(
          token.group() + " must first stand alone between slashes, with no ** after that");
    }
    return new Earlier(distance);
  }

  private static int distanceTo(String name, List<SegmentPattern> earlier) {
    for (int i = 0; i < earlier.size(); i++) {
      if (name.equals(earlier.get(i).name)) {
        return earlier.size() - i;
      }
    }
    return -1;
  }

  int hexDigits() {
    return pieces.stream()
        .flatMap(List::stream)
        .mapToInt(part -> part instanceof Hex hex ? hex.digits : 0)
        .sum();
  }

  /** The digits in its {hexN} places; null if it does not match. A star alone needs some text. */
  @Nullable String match(List<String> path, int index) {
    String segment = path.get(index);
    List<Part> last = pieces.get(pieces.size() - 1);
    int lastAt = segment.length() - lengthOf(last, path, index);
    if (lastAt < 0 || (pieces.size() == 1 ? lastAt != 0 : segment.isEmpty())) {
      return null;
    }
    String end = matchPiece(last, path, index, lastAt);
    if (end == null) {
      return null;
    }
    String digits = "";
    int at = 0;
    for (int i = 0; i < pieces.size() - 1; i++) {
      List<Part> piece = pieces.get(i);
      int length = lengthOf(piece, path, index);
      int latest = i == 0 ? Math.min(0, lastAt - length) : lastAt - length;
      String found = null;
      while (at <= latest && (found = matchPiece(piece, path, index, at)) == null) {
        at++;
      }
      if (found == null) {
        return null;
      }
      digits = digits.concat(found);
      at += length;
    }
    return digits.concat(end);
  }

  private static int lengthOf(List<Part> piece, List<String> path, int index) {
    int length = 0;
    for (Part part : piece) {
      String text = textOf(part, path, index);
      length += text != null ? text.length() : part instanceof Hex hex ? hex.digits : 1;
    }
    return length;
  }

  private static @Nullable String textOf(Part part, List<String> path, int index) {
    if (part instanceof Earlier earlier) {
      return path.get(index - earlier.distance);
    }
    return part instanceof Text text ? text.text : null;
  }

  private static @Nullable String matchPiece(
      List<Part> piece, List<String> path, int index, int start) {
    String segment = path.get(index);
    String digits = "";
    int at = start;
    for (Part part : piece) {
      String text = textOf(part, path, index);
      if (text != null) {
        if (!segment.startsWith(text, at)) {
          return null;
        }
        at += text.length();
      } else if (part instanceof Hex hex) {
        for (int end = at + hex.digits; at < end; at++) {
          if ("0123456789abcdef".indexOf(segment.charAt(at)) < 0) {
            return null;
          }
        }
        digits = digits.concat(segment.substring(at - hex.digits, at));
      } else if ("0123456789".indexOf(segment.charAt(at++)) < 0) {
        return null;
      }
    }
    return digits;
  }
}
