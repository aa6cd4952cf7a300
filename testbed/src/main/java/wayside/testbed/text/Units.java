package wayside.testbed.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import wayside.core.station.Parameter;
import wayside.core.station.Tuning;
import wayside.workload.movement.Position;

/** Sizes, durations and positions as people write them, in any locale. */
public final class Units {
  private static final String NUMBER = "\\d{1,20}(?:\\.\\d{1,20})?";
  private static final Pattern QUANTITY = Pattern.compile("(" + NUMBER + ") *([a-z]*)");
  private static final Pattern POSITION =
      Pattern.compile("([-+]?" + NUMBER + ") *, *([-+]?" + NUMBER + ")");

  private static final Pattern BITS = Pattern.compile("(" + NUMBER + ") *([kmg])bit");
  private static final Pattern BITS_OR_BYTES = Pattern.compile(".*\\d *(?:[KMG]b|[kmg]b/s)(?:/s)?");
  private static final Map<String, Double> BIT_PREFIXES = Map.of("k", 1e3, "m", 1e6, "g", 1e9);
  private static final Map<String, Long> BYTES =
      Map.of(
          "", 1L, "b", 1L, "kb", 1L << 10, "kib", 1L << 10, "mb", 1L << 20, "mib", 1L << 20, "gb",
          1L << 30, "gib", 1L << 30, "tb", 1L << 40, "tib", 1L << 40);
  private static final Map<String, Long> NANOS =
      Map.of(
          "ms", Duration.ofMillis(1).toNanos(),
          "s", Duration.ofSeconds(1).toNanos(),
          "m", Duration.ofMinutes(1).toNanos(),
          "h", Duration.ofHours(1).toNanos(),
          "d", Duration.ofDays(1).toNanos());

  private Units() {}

  public static double number(String text) {
    if (!text.strip().matches("[-+]?" + NUMBER)) {
      throw new IllegalArgumentException("'" + text + "' is not a number such as 3 or 0.25");
    }
    return Double.parseDouble(text);
  }

  public static long bytes(String text) {
    return quantity(text, BYTES, "a size such as 512, 64KB or 1.5GB");
  }

  /** A size, or bits with a decimal prefix, each second. */
  public static long bytesPerSecond(String text) {
    if (BITS_OR_BYTES.matcher(text.strip()).matches()) {
      throw new IllegalArgumentException(
          "'" + text + "' could be bits or bytes; write it as 2Mbit or as 2MB");
    }
    String amount = text.strip().replaceFirst("/[sS]$", "");
    Matcher bits = BITS.matcher(amount.toLowerCase(Locale.ROOT));
    return bits.matches()
        ? Math.round(
            number(bits.group(1)) * BIT_PREFIXES.getOrDefault(bits.group(2), 1.0) / Byte.SIZE)
        : quantity(amount, BYTES, "a rate such as 250KB or 2Mbit");
  }

  /** A value for one of the schemes' constants, within its range. */
  public static double constant(Parameter parameter, String text) {
    if (!parameter.words().isEmpty()) {
      int choice = parameter.words().indexOf(text.toLowerCase(Locale.ROOT).replace('_', '-'));
      if (choice < 0) {
        throw new IllegalArgumentException(
            "'" + text + "' is not one of " + String.join(", ", parameter.words()));
      }
      return choice;
    }
    double value =
        switch (parameter.unit()) {
          case SECONDS -> duration(text).toNanos() / 1e9;
          case BYTES -> (double) bytes(text);
          case COUNT, NUMBER -> number(text);
        };
    return Tuning.STANDARD.with(parameter, value).number(parameter);
  }

  /** Any number or quantity, in bytes or seconds; NaN for other text. */
  public static double magnitude(String text) {
    List<ToDoubleFunction<String>> readings =
        List.of(
            Units::number,
            Units::bytes,
            Units::bytesPerSecond,
            each -> duration(each).toNanos() / 1e9);
    for (ToDoubleFunction<String> reading : readings) {
      try {
        return reading.applyAsDouble(text);
      } catch (IllegalArgumentException otherKind) {
        // The next reading may fit.
      }
    }
    return Double.NaN;
  }

  public static Duration duration(String text) {
    return text.strip().equals("0")
        ? Duration.ZERO
        : Duration.ofNanos(quantity(text, NANOS, "a duration such as 500ms, 30s or 5m"));
  }

  public static Position position(String text) {
    Matcher parts = POSITION.matcher(text.strip());
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a position in metres such as 100,-50");
    }
    return new Position(Double.parseDouble(parts.group(1)), Double.parseDouble(parts.group(2)));
  }

  private static long quantity(String text, Map<String, Long> units, String expected) {
    Matcher parts = QUANTITY.matcher(text.strip().toLowerCase(Locale.ROOT));
    Long unit = parts.matches() ? units.get(parts.group(2)) : null;
    if (unit == null) {
      throw new IllegalArgumentException("'" + text + "' is not " + expected);
    }
    BigDecimal amount = new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unit));
    if (amount.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
      throw new IllegalArgumentException("'" + text + "' is too large");
    }
    return amount.setScale(0, RoundingMode.HALF_UP).longValueExact();
  }
}
