package wayside.core.scheme;

import wayside.core.message.Answer;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.message.Query;
import wayside.core.station.Keep;
import wayside.core.station.Miss;
import wayside.core.station.Passing;
import wayside.core.station.Scheme;
import wayside.core.station.Station;

/** No cooperation: the station's own cache, then the origin. The baseline of every comparison. */
record Simple(Station station) implements Scheme {
  @Override
  public void locate(Miss miss) {
    miss.giveUp();
  }

  @Override
  public Keep keeps(Passing passing) {
    return Keep.when(passing.isForOwnClient());
  }

  /** Shares nothing, but says so: neighbours that run another scheme need not wait. */
  @Override
  public void receive(NodeId neighbour, Message message) {
    if (message instanceof Query query) {
      station.transport().send(neighbour, Answer.no(query.id()));
    }
  }
}
