package wayside.node.rules;

import java.nio.charset.StandardCharsets;
import java.util.List;
import wayside.node.http.Fields;

/** A Jazzer target: no field value makes a rule throw or break its promises. */
public final class FieldsFuzzer {
  private FieldsFuzzer() {}

  /** Each line is a field: its first byte picks the name, and the rest is the value. */
  public static void fuzzerTestOneInput(byte[] input) {
    List<String> names = ArbitraryInputTest.NAMES;
    Fields fields = Fields.NONE;
    for (String line : new String(input, StandardCharsets.ISO_8859_1).split("\n", -1)) {
      if (!line.isEmpty()) {
        fields = fields.plus(names.get(line.charAt(0) % names.size()), line.substring(1));
      }
    }
    ArbitraryInputTest.applyEveryRule(fields, fields);
    checkContentRange(input, fields);
    ArbitraryInputTest.applyEveryRule(
        fields,
        Messages.response(200, "ETag: \"a\"", "Last-Modified: " + Messages.date(-99)).fields());
  }

  /** Random bytes are seldom a range, so the input's first line also fills in a true one. */
  private static void checkContentRange(byte[] input, Fields others) {
    StringBuilder range = new StringBuilder("bytes ");
    String separators = "-/";
    for (int i = 0; i < input.length && input[i] != '\n'; i++) {
      if (input[i] < 0 && !separators.isEmpty()) {
        range.append(separators.charAt(0));
        separators = separators.substring(1);
      } else {
        range.append(Byte.toUnsignedInt(input[i]) % 10);
      }
    }
    Fields answered = others.with("Content-Range", range.toString());
    Fields asked = Fields.of("Range", "bytes=0-");
    ArbitraryInputTest.checkPart(asked, answered);
    ArbitraryInputTest.checkPart(asked, answered.with("ETag", "\"a\""));
  }
}
