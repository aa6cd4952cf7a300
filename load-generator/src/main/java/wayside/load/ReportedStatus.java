package wayside.load;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the nearest cache says of an answer (RFC 9211): who was asked, and whose body it is. */
record ReportedStatus(Source request, Source body, int hops) {
  private static final Pattern HOPS = Pattern.compile("hops=([0-9]{1,4})");

  /** Reads the last member of the last of these field lines. */
  static ReportedStatus of(List<String> lines) {
    List<String> parameters =
        lines.isEmpty() ? List.of() : lastParameters(lines.get(lines.size() - 1));
    if (isSet(parameters, "hit") || isSet(parameters, "collapsed")) {
      return new ReportedStatus(Source.LOCAL, Source.LOCAL, 0);
    }
    if (parameters.contains("detail=peer") || parameters.contains("detail=\"peer\"")) {
      return new ReportedStatus(Source.PEER, Source.PEER, hops(parameters));
    }
    return new ReportedStatus(
        Source.ORIGIN,
        parameters.contains("fwd-status=304") ? Source.LOCAL : Source.ORIGIN,
        hops(parameters));
  }

  private static int hops(List<String> parameters) {
    return parameters.stream()
        .map(HOPS::matcher)
        .filter(Matcher::matches)
        .mapToInt(hops -> Integer.parseInt(hops.group(1)))
        .findFirst()
        .orElse(0);
  }

  private static boolean isSet(List<String> parameters, String flag) {
    return parameters.contains(flag) || parameters.contains(flag + "=?1");
  }

  /** Commas part members and semicolons part parameters, except within quotes. */
  private static List<String> lastParameters(String line) {
    List<String> parts = new ArrayList<>();
    boolean quoted = false;
    int start = 0;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (quoted && c == '\\') {
        i++;
      } else if (c == '"') {
        quoted = !quoted;
      } else if (!quoted && c == ',') {
        parts.clear();
        start = i + 1;
      } else if (!quoted && c == ';') {
        parts.add(line.substring(start, i).strip());
        start = i + 1;
      }
    }
    parts.add(line.substring(start).strip());
    return parts.subList(1, parts.size());
  }
}
