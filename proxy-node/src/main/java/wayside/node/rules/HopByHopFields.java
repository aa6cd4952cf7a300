package wayside.node.rules;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import wayside.node.http.FieldNames;
import wayside.node.http.Fields;

/** Fields that belong to one connection or one proxy (RFC 9110, sections 7.6.1 and 11.7). */
public final class HopByHopFields {
  private static final FieldNames ALWAYS =
      FieldNames.of(
          "Connection",
          "Keep-Alive",
          "Proxy-Authenticate",
          "Proxy-Authentication-Info",
          "Proxy-Authorization",
          "Proxy-Connection",
          "TE",
          "Transfer-Encoding",
          "Upgrade");

  private HopByHopFields() {}

  /** The fields that may be forwarded. */
  public static Fields remove(Fields fields) {
    return fields.without(namesIn(fields));
  }

  private static Predicate<String> namesIn(Fields fields) {
    String listed = fields.joined("Connection");
    if (listed == null || ALWAYS.contains(listed)) {
      return ALWAYS::contains;
    }
    Set<String> names = new HashSet<>();
    Syntax.members(fields, "Connection").forEach(name -> names.add(Syntax.lowerCase(name)));
    return name -> ALWAYS.contains(name) || names.contains(Syntax.lowerCase(name));
  }
}
