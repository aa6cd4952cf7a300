package wayside.node.rules;

/** Whether a response may be stored, and so also shared with other clients and with peers. */
public sealed interface Storability {
  record Storable(StoredHead stored) implements Storability {}

  enum Refused implements Storability {
    /** Neither a GET, nor a POST that names its response as the URL's representation. */
    METHOD,
    /** The request said no-store. */
    REQUEST_NO_STORE,
    /** The request had credentials, and the response does not allow sharing. */
    AUTHORIZATION,
    /** The request had a cookie, and the origin wants to be asked about each use. */
    COOKIE,
    /** A part of the body that cannot be tied to one version. */
    PARTIAL,
    /** The status speaks of this request or connection, not of the resource. */
    STATUS,
    /** The response said must-understand, and its status is not a known one. */
    NOT_UNDERSTOOD,
    NO_STORE,
    PRIVATE,
    /** Vary has a star, or cannot be read. */
    VARY,
    /** The response sets a cookie, and nothing says that the rest of it is for everyone. */
    SET_COOKIE,
    /** An HTML page came where a rule expects a file, as from a captive portal. */
    NOT_THE_FILE,
    /** No lifetime, and either no validator or a status that needs leave to be stored. */
    NOT_REUSABLE;

    /** Whether the cause may lie with one request, so that other requests can fare better. */
    public boolean isAboutRequest() {
      return switch (this) {
        case METHOD, REQUEST_NO_STORE, AUTHORIZATION, COOKIE, PARTIAL, STATUS, NOT_THE_FILE -> true;
        default -> false;
      };
    }

    /** Whether the response may have been made for one user. */
    public boolean isPersonal() {
      return this == AUTHORIZATION || this == COOKIE;
    }

    /** The reason, as a detail for Cache-Status or a label for a metric. */
    public String token() {
      return Syntax.lowerCase(name()).replace('_', '-');
    }
  }
}
