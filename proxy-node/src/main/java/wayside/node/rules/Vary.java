package wayside.node.rules;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import wayside.node.http.Fields;

/**
 * The request fields that choose among a URL's responses (RFC 9111, section 4.1).
 *
 * @param names in lower case and sorted, as {@link #ofNames} makes them
 */
public record Vary(List<String> names) {
  public static final Vary NONE = new Vary(List.of());

  private static final Vary STAR = new Vary(List.of("*"));
  private static final int MOST_NAMES = 64;

  /** Lists in which letter case has no meaning (RFC 9110, section 12.5). */
  private static final Set<String> WEIGHTED_SETS =
      Set.of("accept-charset", "accept-encoding", "accept-language");

  /** Known not to be lists, so that a space beside a comma may matter. */
  private static final Set<String> OPAQUE =
      Set.of("authorization", "cookie", "referer", "user-agent");

  /** Origins that compress often forget to say so in Vary, and not every client can unpack. */
  public static Vary of(Fields responseFields) {
    List<String> names = Syntax.members(responseFields, "Vary");
    if (responseFields.has("Content-Encoding")) {
      names.add("Accept-Encoding");
    }
    return ofNames(names);
  }

  /** An invalid name, or more than 64, counts as a star. */
  public static Vary ofNames(Collection<String> fieldNames) {
    if (fieldNames.isEmpty()) {
      return NONE;
    }
    if (!fieldNames.stream().allMatch(name -> Syntax.isToken(name) && !name.equals("*"))) {
      return STAR;
    }
    List<String> names = fieldNames.stream().map(Syntax::lowerCase).distinct().sorted().toList();
    if (names.size() > MOST_NAMES) {
      return STAR;
    }
    return new Vary(names);
  }

  /** Whether this is a star. That of a {@link StoredHead} never is. */
  public boolean matchesNothing() {
    return equals(STAR);
  }

  /**
   * Text that is equal for two requests only if they choose the same response; empty for {@link
   * #NONE}. It can hold cookies and credentials.
   *
   * @param requestFields as the origin would get them, so without hop-by-hop fields
   */
  public String key(Fields requestFields) {
    if (names.isEmpty()) {
      return "";
    }
    StringBuilder key = new StringBuilder();
    for (String name : names) {
      key.append(name);
      String value = requestFields.joined(name);
      if (value != null) {
        // The length keeps a value from posing as the next field.
        String normal = normalise(name, value);
        key.append('=').append(normal.length()).append(':').append(normal);
      }
      key.append(';');
    }
    return key.toString();
  }

  private static String normalise(String name, String value) {
    if (OPAQUE.contains(name)) {
      return value.trim();
    }
    if (!WEIGHTED_SETS.contains(name)) {
      return String.join(",", Syntax.split(value, ','));
    }
    List<String> members = Syntax.members(Syntax.lowerCase(value));
    members.replaceAll(member -> String.join(";", Syntax.split(member, ';')));
    // Of languages with one weight, most origins take the first (section 12.5.4).
    if (!name.equals("accept-language")) {
      Collections.sort(members);
    }
    return String.join(",", members);
  }

  @Override
  public String toString() {
    return String.join(", ", names);
  }
}
