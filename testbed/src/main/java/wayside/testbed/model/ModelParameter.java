package wayside.testbed.model;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * An input of a model.
 *
 * @param usual where a plot along another parameter holds this one
 * @param defaults the values it takes unless others are given
 */
public record ModelParameter(
    String name, String meaning, Range range, double usual, List<Double> defaults) {

  /** The values for which the formulas mean something. */
  public enum Range {
    PROBABILITY("from 0 to 1"),
    HOPS("a whole number from 1 to 1000"),
    POSITIVE("above 0 and at most 1000000"),
    AMOUNT("from 0 to 1000000");

    private final String words;

    Range(String words) {
      this.words = words;
    }

    private boolean contains(double value) {
      return switch (this) {
        case PROBABILITY -> value >= 0 && value <= 1;
        case HOPS -> value >= 1 && value <= 1000 && value == Math.rint(value);
        case POSITIVE -> value > 0 && value <= 1e6;
        case AMOUNT -> value >= 0 && value <= 1e6;
      };
    }
  }

  ModelParameter(String name, String meaning, Range range, double usual) {
    this(name, meaning, range, usual, List.of(usual));
  }

  ModelParameter sweeping(double... values) {
    return new ModelParameter(
        name, meaning, range, usual, DoubleStream.of(values).boxed().toList());
  }

  /** Its column in CSV and JSON. */
  public String key() {
    return name.replace('-', '_');
  }

  /** A value as one would write it: 3, not 3.0. */
  public static BigDecimal written(double value) {
    BigDecimal shortest = BigDecimal.valueOf(value).stripTrailingZeros();
    return shortest.setScale(Math.max(0, shortest.scale()));
  }

  static String text(double value) {
    return written(value).toPlainString();
  }

  void check(double value) {
    if (!range.contains(value)) {
      throw new IllegalArgumentException(name + " must be " + range.words + ", not " + text(value));
    }
  }
}
