package wayside.node.http;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import wayside.core.store.DocumentId;

/**
 * URLs as logs and listings show them. One that may hold a token or a signature loses it, and ends
 * in its id instead, so that it can still be told from others, and purged.
 */
public final class Redaction {
  private static final String MARK = "?redacted=";
  private static final int ID_DIGITS = 32;
  private static final Pattern MARKED =
      Pattern.compile("[^?]*\\?redacted=([0-9a-f]{32})(?:" + Url.PRIVATE + ")?");
  private static final Pattern USER = Pattern.compile("^([^/?#]*+//)[^/?# ]*@");

  /** A parameter with such a name, also within an encoded URL, or a JSON Web Token. */
  private static final String NAMED =
      "(?i:token|signature|secret|passw(?:or)?d|credential|(?:api|access).?key|sess(?:ion)?.?id"
          + "|(?<=^|[^a-z]|%3f)(?:sig|sign|auth|pass|pwd|jwt|hmac|otp|session|sid|expires|redacted))"
          + "[sS_]{0,2}(?:=|%3[dD])|eyJ[\\w-]{8}";

  /** Digests in paths are in one letter case, and names are seldom this long without a break. */
  private static final Pattern IN_PATH =
      Pattern.compile(
          NAMED
              + "|(?<!\\p{Alnum})(?=\\p{Alnum}{24})(?=[a-zA-Z]*+\\d)(?=[a-z\\d]*+[A-Z])(?=[A-Z\\d]*+[a-z])");

  private static final Pattern IN_QUERY =
      Pattern.compile(
          NAMED
              + "|(?i:key|code)=[^&]{8}|(?<![\\w-])(?=[\\w-]{16})(?=[a-zA-Z_-]*+\\d)(?=[\\d_-]*+[a-zA-Z])");

  private Redaction() {}

  /** For a log: a URL or a request's target, with half of its id, which no peer would answer to. */
  public static String of(String url) {
    return redacted(url, ID_DIGITS / 2);
  }

  /** For a listing, in which {@link #resourceOf} finds the document again. */
  public static String listed(Url url) {
    return redacted(url.toString(), ID_DIGITS);
  }

  /** What a redacted URL from a listing stands for; empty for any other. */
  public static Optional<DocumentId> resourceOf(String listed) {
    Matcher marked = MARKED.matcher(listed);
    return marked.matches() ? Optional.of(DocumentId.parse(marked.group(1))) : Optional.empty();
  }

  /** As much of the start of a URL as may be kept. */
  public static String startOf(String url) {
    String shown = of(url);
    int length = 0;
    while (length < Math.min(url.length(), shown.length())
        && url.charAt(length) == shown.charAt(length)) {
      length++;
    }
    return url.substring(0, length);
  }

  private static String redacted(String text, int idDigits) {
    String url = text.indexOf('@') < 0 ? text : USER.matcher(text).replaceFirst("$1");
    String ending = url.endsWith(Url.PRIVATE) ? Url.PRIVATE : "";
    String address = url.split("[?#]", 2)[0];
    String query = url.substring(address.length(), url.length() - ending.length());
    String[] segments = address.split("/", -1);
    boolean secret = false;
    for (int i = address.startsWith("/") ? 1 : 3; i < segments.length; i++) {
      if (IN_PATH.matcher(segments[i]).find()) {
        segments[i] = "redacted";
        secret = true;
      }
    }
    // No list of names is complete, and under https a query was meant for nobody else's eyes.
    boolean encrypted = url.regionMatches(true, 0, "https:", 0, "https:".length());
    return secret || (encrypted ? query.length() > 1 : IN_QUERY.matcher(query).find())
        ? String.join("/", segments)
            + MARK
            + DocumentId.of(url).toString().substring(0, idDigits)
            + ending
        : url;
  }
}
