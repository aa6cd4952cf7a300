package wayside.node.rules;

import java.util.List;
import java.util.regex.Pattern;

/**
 * An entity tag as written (RFC 9110, section 8.8.3). Some origins omit the quotes; such a tag
 * equals only itself and is never strong.
 */
record EntityTag(String text) {
  private static final String WEAK = "W/";
  private static final Pattern STRONG = Pattern.compile("\"[!#-~\\x80-\\xff]*+\"");

  /** A comma may stand between a tag's quotes, and a backslash escapes nothing there. */
  private static final Pattern LIST_MEMBER = Pattern.compile("(?:W/)?\"[^\"]*+\"|[^, \\t]++");

  private static final Pattern CODING_SUFFIX =
      Pattern.compile("(?:--|[-;:+])(?:gzip|br|zstd|deflate|df)$");

  static List<EntityTag> list(String field) {
    return LIST_MEMBER.matcher(field).results().map(tag -> new EntityTag(tag.group())).toList();
  }

  boolean isStrong() {
    return STRONG.matcher(text).matches();
  }

  boolean matchesStrongly(EntityTag other) {
    return isStrong() && equals(other);
  }

  boolean matchesWeakly(EntityTag other) {
    return opaque().equals(other.opaque());
  }

  String opaque() {
    return text.startsWith(WEAK) ? text.substring(WEAK.length()) : text;
  }

  /**
   * Whether the tags differ only as a server's 200 and 304 often do: in strength, in quotes, or in
   * the suffix that a compressing filter adds to one of them.
   */
  boolean namesSameVersionAs(EntityTag other) {
    return stem().equals(other.stem());
  }

  private String stem() {
    return CODING_SUFFIX.matcher(opaque().replace("\"", "")).replaceFirst("");
  }
}
