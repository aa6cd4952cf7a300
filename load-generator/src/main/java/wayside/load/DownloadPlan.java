package wayside.load;

import wayside.workload.catalogue.Document;
import wayside.workload.seed.Seeds;

/**
 * How each document is asked for. Under any plan but {@link #WHOLE}, a download also resumes when
 * the node breaks it off.
 *
 * @param rangeBytes the most that one request asks for; 0 for no ranges
 * @param cutAfterBytes the client hangs up after so much of a response, and resumes; 0 for never
 */
public record DownloadPlan(long rangeBytes, long cutAfterBytes) {
  /** One plain GET. */
  public static final DownloadPlan WHOLE = new DownloadPlan(0, 0);

  /** A server that breaks off every response and never resumes one would keep us for ever. */
  private static final int MAX_RESTARTS = 8;

  public DownloadPlan {
    if (rangeBytes < 0 || cutAfterBytes < 0) {
      throw new IllegalArgumentException("a range or a cut cannot have a negative size");
    }
  }

  /** Where a client begins. Its ranges wrap round at the document's end. */
  public long firstByte(int client, Document document) {
    long size = document.sizeBytes();
    return rangeBytes > 0 && size > rangeBytes
        ? Math.floorMod(Seeds.derive(client, document.target()), size)
        : 0;
  }

  /** How many bytes the request that begins at this offset asks for. */
  public long rangeLength(long offset, long missingBytes, long sizeBytes) {
    long rest = Math.min(missingBytes, sizeBytes - offset);
    return rangeBytes == 0 ? rest : Math.min(rest, rangeBytes);
  }

  /** Whether a download that has had to start again so often resumes a response that broke off. */
  public boolean resumesAfter(int restarts) {
    return !equals(WHOLE) && restarts <= MAX_RESTARTS;
  }
}
