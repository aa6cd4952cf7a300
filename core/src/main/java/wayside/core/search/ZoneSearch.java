package wayside.core.search;

import wayside.core.message.Answer;
import wayside.core.message.Header;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.message.Query;
import wayside.core.station.Miss;
import wayside.core.station.Station;
import wayside.core.store.Copy;

/** A flood that leaves nothing behind. Only a station that has the body answers, with its name. */
public final class ZoneSearch {
  private final Station station;
  private final int radiusHops;
  private final Flood flood;

  public ZoneSearch(Station station, int radiusHops) {
    this.station = station;
    this.radiusHops = radiusHops;
    this.flood = new Flood(station, (asker, query, heard) -> answer(query, heard));
  }

  /** Tries the first station to say that it has the document. Failing that, {@code otherwise}. */
  public void search(Miss miss, Runnable otherwise) {
    if (!miss.mustBeAnswered()) {
      otherwise.run();
      return;
    }
    flood.search(
        miss.document(),
        radiusHops,
        miss.trail(),
        answer -> {
          NodeId holder = answer.holder();
          if (holder == null || holder.equals(station.id())) {
            otherwise.run();
          } else {
            miss.tryStation(holder, otherwise);
          }
        });
  }

  public void receive(NodeId neighbour, Message message) {
    if (message instanceof Query query) {
      flood.receive(neighbour, query);
    } else if (message instanceof Answer answer) {
      boolean unnamed = answer.found() != null && answer.holder() == null;
      flood.receive(
          neighbour, unnamed ? new Answer(answer.queryId(), answer.found(), neighbour) : answer);
    }
  }

  private Answer answer(Query query, Answer heard) {
    Copy copy = station.holdings().fresh(query.document());
    if (copy != null) {
      return new Answer(query.id(), Header.of(copy, station.nowNanos()), station.id());
    }
    Header far = heard.found();
    if (far == null || far.hops() >= query.hopsLeft()) {
      return Answer.no(query.id());
    }
    Header header =
        new Header(far.document(), far.sizeBytes(), far.freshForNanos(), far.hops() + 1);
    return new Answer(query.id(), header, heard.holder());
  }
}
