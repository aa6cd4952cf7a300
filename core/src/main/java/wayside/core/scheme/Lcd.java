package wayside.core.scheme;

import wayside.core.message.NodeId;
import wayside.core.station.Keep;
import wayside.core.station.Passing;
import wayside.core.station.Profile;
import wayside.core.station.Station;
import wayside.core.store.Copy;

/**
 * Leave copy down, from the literature on cache hierarchies. Only the station one hop below the
 * answer keeps a copy, so each request brings a document one hop nearer to those who want it.
 */
final class Lcd extends HopByHop {
  private final Station station;

  Lcd(Station station) {
    super(station);
    this.station = station;
  }

  @Override
  public Keep keeps(Passing passing) {
    NodeId above = passing.from();
    Passing.Source source = passing.source();
    return Keep.when(
        above == null
            || (source != null && source.holder().equals(above))
            || cannotHold(above, passing.copy()));
  }

  /** Such a station is stepped over, or the document would never get past it. */
  private boolean cannotHold(NodeId neighbour, Copy copy) {
    Profile profile = station.neighbours().find(neighbour);
    return profile != null && profile.capacityBytes() < Math.max(1, copy.sizeBytes());
  }
}
