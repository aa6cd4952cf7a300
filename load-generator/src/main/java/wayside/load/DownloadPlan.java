package wayside.load;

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

  public DownloadPlan {
    if (rangeBytes < 0 || cutAfterBytes < 0) {
      throw new IllegalArgumentException("a range or a cut cannot have a negative size");
    }
  }
}
