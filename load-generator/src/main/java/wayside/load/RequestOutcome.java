package wayside.load;

/** How one request ended. */
sealed interface RequestOutcome {
  record Verified(ReportedStatus status, long version) implements RequestOutcome {}

  record Failure(Fault fault, String detail) implements RequestOutcome {}
}
