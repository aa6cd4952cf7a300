package wayside.core.station;

import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.core.message.Journey;
import wayside.core.message.NodeId;

/**
 * Why a station sends what it sends ahead of one client.
 *
 * @param upcomingDocuments how many documents the client is expected to ask for
 * @param waiting the stations that fetch some of those ahead, which may include this one
 */
public record Explanation(
    Journey journey,
    int documents,
    int popularDocuments,
    List<Decision> neighbours,
    int upcomingDocuments,
    List<Waiting> waiting) {
  /** For a client with no upcoming documents. */
  public Explanation(
      Journey journey, int documents, int popularDocuments, List<Decision> neighbours) {
    this(journey, documents, popularDocuments, neighbours, 0, List.of());
  }

  /**
   * What one station has ready for the client, as last heard.
   *
   * @param chance that the client will go there; 1 for the station that it is at
   * @param askedDocuments how many that station was asked to fetch
   */
  public record Waiting(
      NodeId station, double chance, int askedDocuments, int readyDocuments, long readyBytes) {}

  /**
   * The reasoning for one neighbour.
   *
   * @param bearingDegrees null without positions
   * @param membership null if the forecast says nothing of this neighbour
   * @param direction null, like the capacity, under a scheme without fuzzy sets
   */
  public record Decision(
      NodeId id,
      @Nullable Double bearingDegrees,
      @Nullable Double membership,
      @Nullable String direction,
      @Nullable CapacityClass capacity,
      String method) {}
}
