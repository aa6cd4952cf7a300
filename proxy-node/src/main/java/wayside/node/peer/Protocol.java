package wayside.node.peer;

/** The names and limits that both ends agree on. */
final class Protocol {
  static final String GREETINGS = "/v1/greetings";
  static final String MESSAGES = "/v1/messages";
  static final String DOCUMENTS = "/v1/documents/";
  static final String COPIES = "/v1/copies";
  static final String PIECE_MAPS = "/v1/piece-maps";
  static final String PIECES = "/v1/pieces";
  static final String PURGES = "/v1/purges";

  static final String FROM = "from";
  static final String TRAIL = "trail";
  static final String TO = "to";
  static final String URGENT = "urgent";
  static final String MAX_AGE = "max_age_nanos";
  static final String HOPS_LEFT = "hops_left";
  static final String VARY_FIELD = "Wayside-Vary";

  static final String JSON = "application/json";
  static final String JSON_LINES = "application/x-ndjson";
  static final String FRAMED = "application/vnd.wayside.document";

  /** The largest greeting, message, batch of purges or document's label. */
  static final int MAX_JSON_BYTES = 256 * 1024;

  private Protocol() {}
}
