package wayside.node.https;

import java.net.IDN;
import java.util.Locale;
import java.util.regex.Pattern;

/** The names that a certificate can be for. */
final class HostNames {
  private static final int MAX_LENGTH = 253;
  private static final String LABEL = "[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?";
  private static final Pattern NAME =
      Pattern.compile("(?:" + LABEL + "\\.)*" + LABEL, Pattern.CASE_INSENSITIVE);

  /** Clients take a host that ends in a number for an address, as in 127.1 or 0x7f000001. */
  private static final Pattern ADDRESS =
      Pattern.compile("(?:.*\\.)?(?:\\d+|0x\\p{XDigit}*)|\\[.*|.*:.*:.*", Pattern.CASE_INSENSITIVE);

  /** Java follows IDNA 2003, which maps these to other names than today's clients do. */
  private static final Pattern DEVIATION = Pattern.compile("[\\u00df\\u1e9e\\u03c2\\u200c\\u200d]");

  private HostNames() {}

  static boolean isName(String host) {
    return host.length() <= MAX_LENGTH
        && NAME.matcher(host).matches()
        && !ADDRESS.matcher(host).matches();
  }

  /** Both are in lower case. */
  static boolean isWithin(String host, String domain) {
    return host.equals(domain) || host.endsWith("." + domain);
  }

  /** What an operator typed, in lower-case ASCII, or an {@link IllegalArgumentException}. */
  static String parse(String typed) {
    String text = typed.strip().replaceFirst("\\.$", "");
    if (text.contains("*") || text.startsWith(".")) {
      throw refusal(typed, "is a wildcard; name the domain, and its subdomains are covered too");
    }
    if (text.contains("/") || text.matches("[^:]*:\\d*")) {
      throw refusal(typed, "is more than a host; leave out the scheme, port and path");
    }
    if (DEVIATION.matcher(text).find()) {
      throw refusal(typed, "has two ASCII forms; give the one that begins with xn--");
    }
    String host;
    try {
      host = IDN.toASCII(text).toLowerCase(Locale.ROOT);
    } catch (IllegalArgumentException e) {
      host = "";
    }
    if (ADDRESS.matcher(host).matches()) {
      throw refusal(typed, "is an address, and only names can be covered");
    }
    if (!isName(host)) {
      throw refusal(typed, "is not a host name such as pypi.example.org");
    }
    if (!host.contains(".") && !host.equals("localhost")) {
      throw refusal(typed, "would cover a whole top-level domain; give a full name");
    }
    return host;
  }

  private static IllegalArgumentException refusal(String typed, String fault) {
    return new IllegalArgumentException("'" + typed.replaceAll("\\p{Cc}", "?") + "' " + fault);
  }
}
