package wayside.cli;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One flat row of results: snake_case keys, in the order in which they were added. */
final class Row {
  private static final Pattern SNAKE_CASE = Pattern.compile("[a-z][a-z0-9_]*");

  private final Map<String, @Nullable Object> cells = new LinkedHashMap<>();

  Row with(String key, @Nullable String text) {
    return put(key, text);
  }

  Row with(String key, long count) {
    return put(key, count);
  }

  /** A figure rounded to so many decimals. One that does not exist, such as 0/0, is null. */
  Row with(String key, double figure, int decimals) {
    return put(
        key,
        Double.isFinite(figure)
            ? BigDecimal.valueOf(figure).setScale(decimals, RoundingMode.HALF_UP)
            : null);
  }

  Map<String, @Nullable Object> cells() {
    return Collections.unmodifiableMap(cells);
  }

  private Row put(String key, @Nullable Object value) {
    if (!SNAKE_CASE.matcher(key).matches() || cells.containsKey(key)) {
      throw new IllegalStateException("The key '" + key + "' is repeated or is not snake_case");
    }
    cells.put(key, value);
    return this;
  }
}
