package wayside.load;

/** Why a request failed. */
public enum Fault {
  /** The answer looked whole and good, but was not the document's bytes. */
  WRONG_BODY,
  /** The origin lacks the document, or has it at another size. */
  OTHER_CATALOGUE,
  /** Any status but 200, 404 and the answers to a range. */
  STATUS,
  /** The connection ended before the answer did. */
  CUT_SHORT,
  /** The answer was not HTTP. */
  MALFORMED,
  /** The node was silent for too long. */
  TIMEOUT,
  /** The node could not be reached. */
  CONNECT
}
