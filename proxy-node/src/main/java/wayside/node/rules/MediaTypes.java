package wayside.node.rules;

import wayside.node.http.Fields;

/** Reads Content-Type (RFC 9110, section 8.3). */
final class MediaTypes {
  private MediaTypes() {}

  /** In lower case and without parameters; empty if there is none. */
  static String of(Fields fields) {
    String type = fields.first("Content-Type");
    return type == null ? "" : Syntax.lowerCase(Syntax.split(type, ';').get(0));
  }
}
