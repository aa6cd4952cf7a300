package wayside.node.playlist;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import wayside.node.http.Url;

/**
 * A DASH template (ISO/IEC 23009-1, section 5.3.9.4.4) in which only the segment's number or time
 * is left to fill in.
 *
 * @param literals the target's text before, between and after the variables
 */
record UrlTemplate(Url server, List<String> literals, List<Variable> variables) {
  record Variable(boolean isTime, int width) {}

  private static final Pattern IDENTIFIER =
      Pattern.compile("(Number|Time|Bandwidth)(?:%0?(\\d{1,2})d)?");

  /** Holds a variable's place while the URL is resolved. No escaped name has this character. */
  private static final String PLACE = "\u007f";

  private static final int MAX_VARIABLES = 4;
  private static final int MAX_DIGITS = 19;

  static UrlTemplate of(Url base, String text, String id, long bandwidth, Resolver resolver) {
    String[] parts = Resolver.escape(text.strip()).split("\\$", -1);
    if (parts.length % 2 == 0) {
      throw new IllegalArgumentException("a template has a $ with no partner");
    }
    StringBuilder reference = new StringBuilder();
    List<Variable> variables = new ArrayList<>();
    for (int i = 0; i < parts.length; i++) {
      Matcher identifier = IDENTIFIER.matcher(parts[i]);
      if (i % 2 == 0) {
        reference.append(parts[i]);
      } else if (parts[i].isEmpty()) {
        reference.append('$');
      } else if (parts[i].equals("RepresentationID")) {
        reference.append(Resolver.escape(id));
      } else if (!identifier.matches()) {
        throw new IllegalArgumentException("a template has an unknown identifier");
      } else {
        int width = identifier.group(2) == null ? 1 : Integer.parseInt(identifier.group(2));
        if (identifier.group(1).equals("Bandwidth")) {
          reference.append(padded(bandwidth, width));
        } else {
          variables.add(new Variable(identifier.group(1).equals("Time"), width));
          reference.append(PLACE);
        }
      }
      if (reference.length() > Resolver.MAX_URL_CHARS || variables.size() > MAX_VARIABLES) {
        throw new IllegalArgumentException("a template is too long");
      }
    }
    resolver.charge(text.length());
    Url url = resolver.resolveEscaped(base, reference.toString());
    List<String> literals = List.of(url.target().split(PLACE, -1));
    if (literals.size() != variables.size() + 1) {
      throw new IllegalArgumentException("a template has a variable outside its path and query");
    }
    return new UrlTemplate(url.withTarget("/"), literals, List.copyOf(variables));
  }

  Url fill(long number, long time) {
    StringBuilder target = new StringBuilder(literals.get(0));
    for (int i = 0; i < variables.size(); i++) {
      Variable variable = variables.get(i);
      target.append(padded(variable.isTime() ? time : number, variable.width()));
      target.append(literals.get(i + 1));
    }
    return server.withTarget(target.toString());
  }

  /**
   * What the first variable could be in this URL. Digits may follow it, so there can be several.
   */
  List<Long> candidatesIn(Url url) {
    String target = url.target();
    List<Long> values = new ArrayList<>();
    if (url.hasSameOrigin(server) && target.startsWith(literals.get(0))) {
      long value = 0;
      for (int i = literals.get(0).length(); i < target.length(); i++) {
        int digit = target.charAt(i) - '0';
        if (digit < 0 || digit > 9 || value > Numbers.MAX / 10 || values.size() == MAX_DIGITS) {
          break;
        }
        value = value * 10 + digit;
        if (!values.contains(value)) {
          values.add(value);
        }
      }
    }
    return values;
  }

  private static String padded(long value, int width) {
    return String.format(Locale.ROOT, "%0" + Math.max(1, width) + "d", value);
  }
}
