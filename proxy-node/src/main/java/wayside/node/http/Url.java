package wayside.node.http;

import java.util.Locale;

/**
 * An absolute HTTP URL. Unlike {@link java.net.URI} it takes the path and query as clients really
 * send them, with bars, braces and stray percent signs, and never changes them.
 *
 * @param host in lower case; an IPv6 address keeps its brackets
 * @param target the path and query, beginning with a slash
 */
public record Url(String scheme, String host, int port, String target) {
  static final String PRIVATE = "#private";
  private static final int LONGEST_NAME = 253;
  private static final int SHORTEST_ADDRESS = "[::]".length();
  private static final int LONGEST_ADDRESS =
      "[0000:0000:0000:0000:0000:ffff:255.255.255.255]".length();
  private static final int HIGHEST_PORT = 65_535;

  /**
   * Reads a URL, dropping any fragment.
   *
   * @throws IllegalArgumentException with the reason, if it is not an http or https URL
   */
  public static Url parse(String text) {
    String scheme = schemeOf(text);
    int start = scheme.length() + "://".length();
    int end = start;
    while (end < text.length() && !endsAuthority(text.charAt(end))) {
      end++;
    }
    String authority = text.substring(start, end).toLowerCase(Locale.ROOT);
    String host = authority.substring(0, Math.max(0, Authority.hostLength(authority)));
    if (!hasLawfulLength(host)) {
      throw new IllegalArgumentException("the URL needs a valid host and port, and no user name");
    }
    int portStart = host.length() + 1;
    int port =
        portStart >= authority.length()
            ? defaultPort(scheme)
            : Integer.parseInt(authority, portStart, authority.length(), 10);
    if (port < 1 || port > HIGHEST_PORT) {
      throw new IllegalArgumentException("the URL's port must be from 1 to " + HIGHEST_PORT);
    }
    return new Url(scheme, host, port, "/").withTarget(text.substring(end));
  }

  /** The same server with another path and query, less any fragment. */
  public Url withTarget(String newTarget) {
    int fragment = newTarget.indexOf('#');
    String sent = fragment < 0 ? newTarget : newTarget.substring(0, fragment);
    return new Url(scheme, host, port, sent.startsWith("/") ? sent : "/" + sent);
  }

  /** Reads the URL of a stored copy, which may be {@linkplain #asPrivate private}. */
  public static Url parseStored(String text) {
    Url url = parse(text);
    return text.endsWith(PRIVATE) ? url.asPrivate() : url;
  }

  /**
   * The URL of the copy that was fetched with credentials. Its mark is a fragment, so no request
   * can name it, even at a node that does not know of such copies.
   */
  public Url asPrivate() {
    return isPrivate() ? this : new Url(scheme, host, port, target + PRIVATE);
  }

  public boolean isPrivate() {
    return target.endsWith(PRIVATE);
  }

  /** Whether a copy is one that only a peer with the mesh's key may read or supply. */
  public boolean isConfidential() {
    return scheme.equals("https") || isPrivate();
  }

  /** The value of a Host field for this URL. */
  public String authority() {
    return port == defaultPort(scheme) ? host : host + ":" + port;
  }

  public boolean hasSameOrigin(Url other) {
    return scheme.equals(other.scheme) && host.equals(other.host) && port == other.port;
  }

  private static String schemeOf(String text) {
    if (text.startsWith("http://")) {
      return "http";
    }
    return switch (text.substring(0, Math.max(text.indexOf("://"), 0)).toLowerCase(Locale.ROOT)) {
      case "http" -> "http";
      case "https" -> "https";
      default -> throw new IllegalArgumentException("the URL must begin with http:// or https://");
    };
  }

  private static boolean endsAuthority(char c) {
    return c == '/' || c == '?' || c == '#';
  }

  private static boolean hasLawfulLength(String host) {
    return host.startsWith("[")
        ? host.length() >= SHORTEST_ADDRESS && host.length() <= LONGEST_ADDRESS
        : !host.isEmpty() && host.length() <= LONGEST_NAME;
  }

  private static int defaultPort(String scheme) {
    return scheme.equals("https") ? 443 : 80;
  }

  /** The normal form, which is also the cache key. */
  @Override
  public String toString() {
    return port == defaultPort(scheme)
        ? scheme + "://" + host + target
        : scheme + "://" + host + ":" + port + target;
  }
}
