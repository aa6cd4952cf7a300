package wayside.core.scheme;

import java.util.List;
import java.util.Optional;
import wayside.core.message.Bounds;
import wayside.core.message.ClientId;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.message.Routed;
import wayside.core.message.Upcoming;
import wayside.core.station.Explanation;
import wayside.core.station.Keep;
import wayside.core.station.Miss;
import wayside.core.station.Passing;
import wayside.core.station.Routes;
import wayside.core.station.Scheme;
import wayside.core.station.Station;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;

/**
 * What every station does for the others, whatever its scheme: it sends on the requests and
 * messages that are meant for a station further off.
 */
record Relaying(Station station, Scheme scheme) implements Scheme {
  @Override
  public void locate(Miss miss) {
    if (miss.trail().size() >= Bounds.MAX_HOPS) {
      miss.giveUp();
    } else if (miss.boundFor().equals(station.id())) {
      scheme.locate(miss);
    } else if (miss.mustBeAnswered()) {
      miss.passTo(miss.boundFor());
    } else {
      miss.tryStation(miss.boundFor(), miss::giveUp);
    }
  }

  @Override
  public void receive(NodeId sender, Message message) {
    if (!(message instanceof Routed routed)) {
      scheme.receive(sender, message);
    } else if (routed.to().equals(station.id())) {
      scheme.receive(routed.from(), routed.message());
    } else if (routed.hopsLeft() > 0) {
      Routes.Route route = station.routes().to(routed.to());
      if (route != null) {
        Routed onward =
            new Routed(routed.from(), routed.to(), routed.hopsLeft() - 1, routed.message());
        station.transport().send(route.via(), onward);
      }
    }
  }

  @Override
  public Keep keeps(Passing passing) {
    return scheme.keeps(passing);
  }

  @Override
  public void clientSeen(ClientId client) {
    scheme.clientSeen(client);
  }

  @Override
  public void clientUsed(ClientId client, DocumentId document) {
    scheme.clientUsed(client, document);
  }

  @Override
  public void clientNeeds(ClientId client, List<Upcoming> documents) {
    scheme.clientNeeds(client, documents);
  }

  @Override
  public void stored(Copy copy) {
    scheme.stored(copy);
  }

  @Override
  public void dropped(DocumentId document) {
    scheme.dropped(document);
  }

  @Override
  public void topologyChanged() {
    scheme.topologyChanged();
  }

  @Override
  public Optional<Explanation> explain(ClientId client) {
    return scheme.explain(client);
  }
}
