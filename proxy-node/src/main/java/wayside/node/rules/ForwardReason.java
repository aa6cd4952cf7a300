package wayside.node.rules;

/** Why a request went towards the origin (RFC 9211, section 2.2). */
public enum ForwardReason {
  BYPASS("bypass"),
  METHOD("method"),
  URI_MISS("uri-miss"),
  VARY_MISS("vary-miss"),
  MISS("miss"),
  REQUEST("request"),
  STALE("stale"),
  PARTIAL("partial");

  private final String token;

  ForwardReason(String token) {
    this.token = token;
  }

  String token() {
    return token;
  }
}
