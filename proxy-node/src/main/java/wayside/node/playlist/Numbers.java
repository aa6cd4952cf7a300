package wayside.node.playlist;

/** Reads the numbers of a playlist, with errors that say which one is wrong. */
final class Numbers {
  /** Any two such numbers can be added without overflow. */
  static final long MAX = (1L << 62) - 1;

  private Numbers() {}

  static long whole(String text, String what) {
    try {
      long value = Long.parseLong(text.strip());
      if (value >= 0 && value <= MAX) {
        return value;
      }
    } catch (NumberFormatException malformed) {
      // Its message would repeat the text, which may be long or hold a token.
    }
    throw new IllegalArgumentException(what + " is not a whole number from 0 to " + MAX);
  }

  static double decimal(String text, String what) {
    try {
      double value = text.length() > 64 ? -1 : Double.parseDouble(text);
      if (value >= 0 && Double.isFinite(value)) {
        return value;
      }
    } catch (NumberFormatException malformed) {
      // As above.
    }
    throw new IllegalArgumentException(what + " is not a number of 0 or more");
  }
}
