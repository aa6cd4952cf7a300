package wayside.node.ahead;

import java.util.Collection;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import wayside.node.http.Url;

/** A series of URLs that differ in one number of their path, such as {@code seg-0012.ts}. */
record NumberedNames(Url server, String before, long number, int width, String after) {
  private static final Pattern DIGITS = Pattern.compile("(?<!\\d)\\d{1,18}(?!\\d)");
  private static final int MAX_NUMBERS = 16;

  /**
   * The series in which this URL has two neighbours among the known ones. One would not do: the
   * first segments of {@code stream0} and {@code stream1} also differ by 1.
   */
  static Optional<NumberedNames> of(Url url, Collection<Url> known) {
    String target = url.target();
    int query = target.indexOf('?');
    return DIGITS
        .matcher(query < 0 ? target : target.substring(0, query))
        .results()
        .limit(MAX_NUMBERS)
        // Whether 100 is padded shows only in the numbers before it.
        .flatMap(
            digits ->
                Stream.of(around(url, digits, 1), around(url, digits, digits.group().length())))
        .filter(series -> series.plus(0).equals(url))
        .filter(series -> series.isAmong(known, -1) || series.isAmong(known, 1))
        .reduce((earlier, later) -> later);
  }

  /** The URL so many places further on. */
  Url plus(int steps) {
    String digits = Long.toString(number + steps);
    return server.withTarget(
        before + "0".repeat(Math.max(0, width - digits.length())) + digits + after);
  }

  /** Equal for all members. */
  String name() {
    return server + before + " " + after;
  }

  private boolean isAmong(Collection<Url> known, int step) {
    return known.contains(plus(step)) && known.contains(plus(2 * step));
  }

  private static NumberedNames around(Url url, MatchResult digits, int width) {
    return new NumberedNames(
        url.withTarget("/"),
        url.target().substring(0, digits.start()),
        Long.parseLong(digits.group()),
        width,
        url.target().substring(digits.end()));
  }
}
