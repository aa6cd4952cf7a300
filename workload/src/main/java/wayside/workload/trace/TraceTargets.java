package wayside.workload.trace;

import java.util.HexFormat;
import wayside.workload.catalogue.Document;

/** Turns what a trace calls an object into a path and query that one origin can serve. */
final class TraceTargets {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private TraceTargets() {}

  /**
   * Percent-encodes only the bytes that cannot travel, and puts a slash before anything that lacks
   * one, such as the absolute URLs of a proxy's log. Nothing is normalised.
   */
  static String of(String bytes) {
    StringBuilder target = new StringBuilder(bytes.startsWith("/") ? "" : "/");
    for (int i = 0; i < bytes.length(); i++) {
      char c = bytes.charAt(i);
      if (Document.isTargetCharacter(c)) {
        target.append(c);
      } else {
        target.append('%').append(HEX.toHexDigits((byte) c));
      }
    }
    return target.toString();
  }
}
