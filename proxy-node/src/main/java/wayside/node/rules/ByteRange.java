package wayside.node.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Bytes of a representation, both ends included (RFC 9110, section 14.1). */
record ByteRange(long first, long last) {
  private static final String UNIT = "bytes=";
  private static final int MAX_RANGES = 32;

  /** The satisfiable ranges of a Range field; or nothing if the field is to be ignored. */
  static Optional<List<ByteRange>> parse(String field, long length) {
    if (!field.regionMatches(true, 0, UNIT, 0, UNIT.length())) {
      return Optional.empty();
    }
    List<String> specs = Syntax.members(field.substring(UNIT.length()));
    List<ByteRange> ranges = new ArrayList<>();
    for (String spec : specs) {
      ByteRange range = read(spec, length);
      if (range == null) {
        return Optional.empty();
      }
      if (range.first < length) {
        ranges.add(range);
      }
    }
    return specs.isEmpty() ? Optional.empty() : Optional.of(ranges);
  }

  private static @Nullable ByteRange read(String spec, long length) {
    int dash = spec.indexOf('-');
    if (dash < 0) {
      return null;
    }
    String end = spec.substring(dash + 1);
    if (dash == 0) {
      long suffix = Syntax.number(end);
      // The end of an empty body is satisfiable, but no Content-Range can express it.
      return suffix == Syntax.NOT_A_NUMBER || (suffix > 0 && length == 0)
          ? null
          : new ByteRange(Math.max(0, length - suffix), length - 1);
    }
    long first = Syntax.number(spec.substring(0, dash));
    long last = end.isEmpty() ? Long.MAX_VALUE : Syntax.number(end);
    return first == Syntax.NOT_A_NUMBER || last < first
        ? null
        : new ByteRange(first, Math.min(last, length - 1));
  }

  /** Whether to send these one by one. Many or repeated ranges are abuse (section 17.15). */
  static boolean areReasonable(List<ByteRange> ranges, long length) {
    return ranges.size() <= MAX_RANGES
        && ranges.stream().mapToLong(ByteRange::size).sum() <= length;
  }

  long size() {
    return last - first + 1;
  }

  String contentRange(long length) {
    return "bytes " + first + "-" + last + "/" + length;
  }
}
