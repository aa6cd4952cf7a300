package wayside.core.station;

/** What happened inside a scheme, for whoever measures. */
public interface Events {
  /** A client's context arrived from the station that it left. */
  default void handedOff() {}

  /** A client for which there was a forecast left, to the likeliest neighbour or not. */
  default void predictionJudged(boolean hit) {}

  /** Documents were offered to one neighbour, some with their bodies and some as headers only. */
  default void pushed(String method, int bodies, int headers) {}

  /** A search ended at its deadline, with some neighbour still silent. */
  default void queryTimedOut() {}

  /** This station fetched bytes ahead of a client. Each later counts as used or as in vain. */
  default void fetchedAhead(long bytes, long uplinkBytes) {}

  /** Bytes that were fetched ahead have gone to a client, or to the station that it is at. */
  default void usedAhead(long bytes) {}

  /** Bytes were fetched ahead, and no client asked for them here in time. */
  default void fetchedInVain(long bytes) {}
}
