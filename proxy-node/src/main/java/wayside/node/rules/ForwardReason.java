package wayside.node.rules;

/** Why a request went towards the origin (RFC 9211, section 2.2). */
public enum ForwardReason {
  BYPASS,
  METHOD,
  URI_MISS,
  VARY_MISS,
  MISS,
  REQUEST,
  STALE,
  PARTIAL;

  String token() {
    return Syntax.lowerCase(name()).replace('_', '-');
  }
}
