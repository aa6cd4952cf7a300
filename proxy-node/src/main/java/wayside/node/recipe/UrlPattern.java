package wayside.node.recipe;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Url;

/**
 * A URL or a path in which a star stands for any text. Server, path and query are matched apart, so
 * that nobody can bring a URL under a rule by adding to another part of it.
 */
final class UrlPattern {
  private static final int MAX_LENGTH = 256;
  private static final Glob ANYTHING = Glob.of("*");

  private final Glob scheme;
  private final Glob authority;
  private final Glob path;
  private final @Nullable Glob query;

  private UrlPattern(Glob scheme, Glob authority, String target) {
    String[] parts = target.split("\\?", 2);
    this.scheme = scheme;
    this.authority = authority;
    this.path = Glob.of(parts[0]);
    this.query = parts.length == 2 ? Glob.of(parts[1]) : null;
  }

  static UrlPattern parse(String text) {
    if (text.length() > MAX_LENGTH || !text.matches("[!-~]+")) {
      throw new IllegalArgumentException(
          "a pattern is 1 to " + MAX_LENGTH + " characters of a URL; percent-encode any others");
    }
    if (text.matches("(?i)(https?|\\*)://[^/?]+/.*")) {
      int schemeEnd = text.indexOf("://");
      int pathStart = text.indexOf('/', schemeEnd + "://".length());
      String server = text.substring(0, pathStart).toLowerCase(Locale.ROOT);
      String plain = server.replaceFirst(server.startsWith("https") ? ":443$" : ":80$", "");
      return new UrlPattern(
          Glob.of(plain.substring(0, schemeEnd)),
          Glob.of(plain.substring(schemeEnd + "://".length())),
          text.substring(pathStart));
    }
    boolean meansServer = text.matches("[^?]*://.*|\\*\\.[^/?]*/.*");
    if (meansServer || !(text.startsWith("/") || text.startsWith("*"))) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a pattern such as *.mp4, /maps/* or http://*.example.org/*");
    }
    return new UrlPattern(ANYTHING, ANYTHING, text);
  }

  boolean matches(Url url) {
    String target = url.target();
    int mark = target.indexOf('?');
    boolean queryFits =
        query == null ? mark < 0 : query.matches(mark < 0 ? "" : target.substring(mark + 1));
    return queryFits
        && path.matches(mark < 0 ? target : target.substring(0, mark))
        && authority.matches(url.authority())
        && scheme.matches(url.scheme());
  }

  /** The pieces between the stars. Each is sought once, from left to right: nothing backtracks. */
  private record Glob(List<String> pieces) {
    static Glob of(String text) {
      return new Glob(List.of(text.split("\\*", -1)));
    }

    boolean matches(String text) {
      String first = pieces.get(0);
      if (pieces.size() == 1) {
        return text.equals(first);
      }
      String last = pieces.get(pieces.size() - 1);
      if (!text.startsWith(first) || !text.endsWith(last)) {
        return false;
      }
      int position = first.length();
      for (String piece : pieces.subList(1, pieces.size() - 1)) {
        int found = text.indexOf(piece, position);
        if (found < 0) {
          return false;
        }
        position = found + piece.length();
      }
      return position <= text.length() - last.length();
    }
  }
}
