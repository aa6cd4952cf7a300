package wayside.testbed.replay;

/** How one cache did over a whole trace, from a cold start. */
public record CacheScore(Setup setup, long requests, long hits, double byteHitRatio) {
  public double hitRatio() {
    return (double) hits / requests;
  }
}
