package wayside.core.station;

/**
 * How a {@linkplain Transport#fetchAhead fetch ahead} ended. Both counts are 0 if the document was
 * here already, or on its way for a client.
 *
 * @param stored whether all of the document is now in the store, or on its way for a client
 * @param bytes how many came from anywhere, also if the fetch then failed or was cancelled
 * @param uplinkBytes how many of those crossed an uplink
 */
public record Fetched(boolean stored, long bytes, long uplinkBytes) {
  public static final Fetched FAILED = new Fetched(false, 0, 0);
  public static final Fetched ALREADY_HERE = new Fetched(true, 0, 0);
}
