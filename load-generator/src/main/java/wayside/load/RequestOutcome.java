package wayside.load;

import java.util.Map;

/** How one request ended. */
sealed interface RequestOutcome {
  /** The status is that of the response for which the node had to go furthest. */
  record Verified(ReportedStatus status, long version, Map<Source, Long> bytesBySource)
      implements RequestOutcome {}

  /** The response was right, and more of the document is to be asked for. */
  record Unfinished() implements RequestOutcome {}

  record Failure(Fault fault, String detail) implements RequestOutcome {}
}
