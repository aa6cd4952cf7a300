package wayside.node.recipe;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The shape of a path in a recipe, as docs/recipes.md describes it. The runs of segments between
 * double stars are each sought once, from left to right, so nothing backtracks.
 */
final class PathPattern {
  private static final int MAX_LENGTH = 256;
  private static final int MAX_ALTERNATIVES = 128;
  private static final Pattern CHOICE = Pattern.compile("\\(([^()]*)\\)");

  private final List<List<SegmentPattern>> runs = new ArrayList<>();
  private final boolean takesQuery;

  private PathPattern(String text) {
    takesQuery = text.endsWith("?*");
    String path = takesQuery ? text.substring(0, text.length() - "?*".length()) : text;
    List<SegmentPattern> run = new ArrayList<>();
    String[] segments = path.substring(path.startsWith("/") ? 1 : 0).split("/", -1);
    for (int i = 0; i < segments.length; i++) {
      if (segments[i].equals("**")) {
        runs.add(run);
        run = new ArrayList<>();
      } else if (segments[i].matches("\\.\\.?")
          || (segments[i].isEmpty() && i < segments.length - 1)) {
        throw new IllegalArgumentException("'" + text + "' has an empty or a dot segment");
      } else {
        run.add(SegmentPattern.parse(segments[i], run));
      }
    }
    runs.add(run);
  }

  /** One pattern for each way to make the choices that the text offers, such as (jar|pom). */
  static List<PathPattern> parse(String text) {
    if (text.length() > MAX_LENGTH || !text.matches("(/|\\*\\*/)[!-~]*")) {
      throw new IllegalArgumentException(
          "a path begins with / or **/, and is at most %d characters of a URL, such as /files/*.iso"
              .formatted(MAX_LENGTH));
    }
    List<String> texts = new ArrayList<>(List.of(text));
    List<PathPattern> patterns = new ArrayList<>();
    while (!texts.isEmpty()) {
      String next = texts.remove(0);
      Matcher choice = CHOICE.matcher(next);
      if (choice.find()) {
        for (String option : choice.group(1).split("\\|", -1)) {
          texts.add(next.substring(0, choice.start()) + option + next.substring(choice.end()));
        }
      } else {
        patterns.add(new PathPattern(next));
      }
      if (texts.size() + patterns.size() > MAX_ALTERNATIVES) {
        throw new IllegalArgumentException("a path has at most " + MAX_ALTERNATIVES + " choices");
      }
    }
    return patterns;
  }

  int hexDigits() {
    return runs.stream().flatMap(List::stream).mapToInt(SegmentPattern::hexDigits).sum();
  }

  /** The digits that stand in its {hexN} places, joined; null if the path has another shape. */
  @Nullable String match(List<String> segments, boolean hasQuery) {
    List<SegmentPattern> first = runs.get(0);
    List<SegmentPattern> last = runs.get(runs.size() - 1);
    int lastAt = segments.size() - last.size();
    if ((hasQuery && !takesQuery) || (runs.size() == 1 ? lastAt != 0 : lastAt < first.size())) {
      return null;
    }
    String end = matchRun(last, segments, lastAt);
    if (end == null || runs.size() == 1) {
      return end;
    }
    String digits = matchRun(first, segments, 0);
    int at = first.size();
    for (int i = 1; digits != null && i < runs.size() - 1; i++) {
      List<SegmentPattern> run = runs.get(i);
      String found = null;
      while (at + run.size() <= lastAt && (found = matchRun(run, segments, at)) == null) {
        at++;
      }
      digits = found == null ? null : digits.concat(found);
      at += run.size();
    }
    return digits == null ? null : digits.concat(end);
  }

  /** From the right, since a file's name tells most paths apart. */
  private static @Nullable String matchRun(List<SegmentPattern> run, List<String> path, int at) {
    String digits = "";
    for (int i = run.size() - 1; i >= 0; i--) {
      String found = run.get(i).match(path, at + i);
      if (found == null) {
        return null;
      }
      digits = found.concat(digits);
    }
    return digits;
  }
}
