package wayside.node.store;

/**
 * Accounts for a body in memory, and charges it to the budget for as long as it is not in the
 * store. Without this, slow clients could hold any number of evicted documents.
 */
final class Pins {
  private final Budget budget;
  private final long bytes;
  private int places;
  private boolean freed;

  /** For a new body, whose room has been claimed. */
  Pins(Budget budget, long bytes) {
    this.budget = budget;
    this.bytes = bytes;
    budget.spend(bytes);
  }

  /** Changes how many of the store's entries hold the body. */
  synchronized void changePlaces(int more) {
    long before = chargedBytes();
    places += more;
    budget.spend(chargedBytes() - before);
  }

  synchronized boolean isStored() {
    return places > 0;
  }

  /** Only the first call counts. */
  synchronized void free() {
    if (!freed) {
      budget.spend(-chargedBytes());
      budget.free(bytes);
      freed = true;
    }
  }

  private long chargedBytes() {
    return places == 0 && !freed ? bytes : 0;
  }
}
