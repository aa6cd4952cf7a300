package wayside.core.scheme.adaptive;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import wayside.core.ahead.SendingAhead;
import wayside.core.message.Answer;
import wayside.core.message.Claim;
import wayside.core.message.ClientId;
import wayside.core.message.Digest;
import wayside.core.message.Handover;
import wayside.core.message.Header;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.message.Proposal;
import wayside.core.message.Query;
import wayside.core.message.Rewind;
import wayside.core.message.Upcoming;
import wayside.core.prediction.Predictor;
import wayside.core.route.RouteWalk;
import wayside.core.station.Explanation;
import wayside.core.station.Keep;
import wayside.core.station.Miss;
import wayside.core.station.Parameter;
import wayside.core.station.Passing;
import wayside.core.station.Routes.Route;
import wayside.core.station.Scheme;
import wayside.core.station.Station;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;

/**
 * Spends the mesh's airtime only where it pays. Stations tell those nearby what they hold, so a
 * miss goes straight to a holder or to the origin. A roaming client's documents move with it when
 * they are likely enough to be used, as each station learns from what came of earlier ones. Its
 * upcoming documents are fetched by the stations on its likeliest way.
 */
public final class Adaptive implements Scheme {
  /** Digests lag, so a holder may decline. After this many, the origin is the quicker way. */
  private static final int MAX_TRIES = 2;

  private final Station station;
  private final RouteWalk walk;
  private final DigestPeers peers;
  private final DigestPublisher publisher;
  private final Digests digests;
  private final PushPlanner planner;
  private final PushReceiver receiver;
  private final SendingAhead ahead;

  /** Following clients serves only pushing, and is turned off with it. */
  private final boolean pushes;

  public Adaptive(Station station, Predictor predictor) {
    this.station = station;
    this.walk = new RouteWalk(station);
    this.peers = new DigestPeers(station);
    this.publisher = new DigestPublisher(station, peers);
    this.digests = new Digests(station, peers);
    this.ahead = new SendingAhead(station, predictor, null);
    this.planner = new PushPlanner(station, digests, predictor, ahead);
    this.receiver = new PushReceiver(station);
    this.pushes = station.tuning().number(Parameter.PUSH_RATE) > 0;
    topologyChanged();
  }

  @Override
  public void locate(Miss miss) {
    if (miss.mustBeAnswered()) {
      ahead.locate(miss, () -> tryNext(miss, holdersFor(miss).iterator()));
    } else {
      miss.giveUp();
    }
  }

  /** On the way to a gateway, only neighbours are worth a detour. */
  private List<Route> holdersFor(Miss miss) {
    List<NodeId> trail = miss.trail();
    int maxHops = Math.min(walk.hopsToOrigin() - 1, trail.isEmpty() ? Integer.MAX_VALUE : 1);
    return digests.holdersOf(
        miss.document(),
        route -> route.hops() <= maxHops && !trail.contains(route.via()),
        MAX_TRIES);
  }

  private void tryNext(Miss miss, Iterator<Route> holders) {
    if (holders.hasNext()) {
      miss.tryStation(holders.next().station(), () -> tryNext(miss, holders));
    } else {
      walk.onward(miss);
    }
  }

  /** What a gateway fetches for others stays in any room that its own clients leave. */
  @Override
  public Keep keeps(Passing passing) {
    ahead.passing(passing);
    if (passing.isForOwnClient()) {
      return Keep.PRIMARY;
    }
    return passing.from() == null ? Keep.SECONDARY : Keep.NO;
  }

  @Override
  public void clientSeen(ClientId client) {
    if (pushes) {
      planner.seen(client);
    }
  }

  @Override
  public void clientUsed(ClientId client, DocumentId document) {
    Copy copy = station.holdings().fresh(document);
    if (copy != null && copy.secondary()) {
      station.transport().regrade(document, false);
    }
    receiver.asked(document);
    planner.used(client, document);
  }

  @Override
  public void clientNeeds(ClientId client, List<Upcoming> documents) {
    planner.needs(client, documents);
  }

  @Override
  public void stored(Copy copy) {
    publisher.localDigest().add(copy);
  }

  @Override
  public void dropped(DocumentId document) {
    ahead.dropped(document);
    if (publisher.localDigest().remove(document)) {
      receiver.dropped(document, publisher.localDigest().size());
    }
  }

  @Override
  public void topologyChanged() {
    List<Route> members = peers.members();
    publisher.meet(members);
    digests.meet(members);
  }

  @Override
  public void receive(NodeId sender, Message message) {
    if (message instanceof Digest digest) {
      digests.receive(sender, digest);
    } else if (message instanceof Rewind rewind) {
      publisher.receive(sender, rewind);
    } else if (message instanceof Claim claim) {
      planner.receive(sender, claim);
    } else if (message instanceof Handover handover) {
      planner.receive(sender, handover);
    } else if (message instanceof Proposal proposal) {
      receiver.receive(sender, proposal);
    } else if (message instanceof Query query) {
      answer(sender, query);
    } else if (pushes) {
      planner.receiveOther(sender, message);
    }
  }

  @Override
  public Optional<Explanation> explain(ClientId client) {
    return planner.explain(client);
  }

  /** For a neighbour that still runs a scheme that asks. */
  private void answer(NodeId neighbour, Query query) {
    Copy copy = station.holdings().fresh(query.document());
    Answer answer =
        copy == null
            ? Answer.no(query.id())
            : new Answer(query.id(), Header.of(copy, station.nowNanos()), station.id());
    station.transport().send(neighbour, answer);
  }
}
