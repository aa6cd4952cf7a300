package wayside.testbed.play;

/**
 * How a request was answered.
 *
 * @param meshHops from the station that had the copy, or that used its uplink
 */
public record RequestResult(From from, int meshHops, long version) {
  /** Who had to be asked. */
  public enum From {
    /** The client's own cache. */
    CLIENT,
    /** Its station's store, or a fetch that the station had under way. */
    LOCAL,
    PEER,
    /** The origin, which only confirmed the station's stale copy. */
    CONFIRMED,
    ORIGIN
  }
}
