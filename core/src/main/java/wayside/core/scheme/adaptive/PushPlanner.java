package wayside.core.scheme.adaptive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import wayside.core.ahead.SendingAhead;
import wayside.core.message.Bounds;
import wayside.core.message.Claim;
import wayside.core.message.ClientId;
import wayside.core.message.Handover;
import wayside.core.message.Header;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.message.Proposal;
import wayside.core.message.Upcoming;
import wayside.core.movement.Position;
import wayside.core.prediction.Predictor;
import wayside.core.roaming.HandOffs;
import wayside.core.roaming.Stay;
import wayside.core.roaming.Use;
import wayside.core.station.Explanation;
import wayside.core.station.Parameter;
import wayside.core.station.Profile;
import wayside.core.station.Station;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;

/**
 * Sends a client's likeliest documents with it. They go ahead to a neighbour that is more likely
 * than not to be next. Whatever is still lacking follows at the hand-off, when the move is certain.
 */
final class PushPlanner implements HandOffs.Listener {
  /** Below this, waiting for the hand-off loses a moment and saves most of the bytes. */
  private static final double LIKELY = 0.5;

  private static final String AHEAD = "ahead";
  private static final String AT_HAND_OFF = "hand-off";

  private record Candidate(Copy copy, double chance) {}

  private final Station station;
  private final Digests digests;
  private final PushThreshold threshold;
  private final StayObserver stays;
  private final HandOffs handOffs;
  private final SendingAhead ahead;

  /** Gathered for a moment, so that a page and its images make one message. */
  private final Set<ClientId> changed = new LinkedHashSet<>();

  PushPlanner(Station station, Digests digests, Predictor predictor, SendingAhead ahead) {
    this.ahead = ahead;
    this.station = station;
    this.digests = digests;
    this.threshold = PushThreshold.of(station.tuning());
    this.stays = new StayObserver(station);
    this.handOffs = new HandOffs(station, null, predictor, this);
  }

  void seen(ClientId client) {
    Stay begun = handOffs.seen(client);
    if (begun != null) {
      stays.begin(begun);
      ahead.arrived(begun);
    }
  }

  void used(ClientId client, DocumentId document) {
    Stay stay = handOffs.find(client);
    if (!ahead.used(stay, document) && stay != null) {
      stay.used(document, station.nowNanos());
      reviewSoon(stay);
    }
  }

  void needs(ClientId client, List<Upcoming> documents) {
    Stay stay = handOffs.find(client);
    if (stay != null) {
      ahead.needs(stay, documents);
    }
  }

  void receiveOther(NodeId sender, Message message) {
    ahead.receive(sender, message, handOffs);
  }

  void receive(NodeId claimant, Claim claim) {
    handOffs.receive(claimant, claim);
  }

  void receive(NodeId previous, Handover handover) {
    stays.expect(handover);
    handOffs.receive(previous, handover);
  }

  @Override
  public void settled(Stay stay) {
    reviewSoon(stay);
  }

  @Override
  public void left(Stay stay, NodeId to) {
    propose(stay, to, AT_HAND_OFF, candidates(stay, to, 1, document -> false));
    stays.left(stay.client());
    ahead.left(stay, to);
  }

  Optional<Explanation> explain(ClientId client) {
    return Optional.ofNullable(handOffs.find(client)).map(this::explain);
  }

  private Explanation explain(Stay stay) {
    List<Explanation.Decision> decisions = new ArrayList<>();
    double moves = stays.find(stay.client()) == null ? 0 : stays.chanceOfMove(stay);
    for (Profile neighbour : station.neighbours().all()) {
      double move = moves * stay.forecast().probability(neighbour.id());
      decisions.add(
          new Explanation.Decision(
              neighbour.id(),
              Position.bearing(station.self().position(), neighbour.position()),
              move,
              null,
              null,
              move > LIKELY ? AHEAD : AT_HAND_OFF));
    }
    List<Use> uses = stay.uses();
    long likely =
        uses.stream().filter(use -> threshold.isGood(stays.chanceOfReuse(stay, use), 0)).count();
    return ahead.explain(
        stay, new Explanation(stay.journey(), uses.size(), (int) likely, decisions));
  }

  private void reviewSoon(Stay stay) {
    if (!stay.forecast().isEmpty() && stays.find(stay.client()) != null) {
      if (changed.isEmpty()) {
        station.clock().after(station.tuning().nanos(Parameter.OFFER_DELAY), this::review);
      }
      if (changed.size() < station.tuning().count(Parameter.CLIENTS)) {
        changed.add(stay.client());
      }
    }
  }

  private void review() {
    for (ClientId client : changed) {
      ObservedStay observed = stays.find(client);
      if (observed != null && !observed.stay.forecast().isEmpty()) {
        sendAhead(observed);
      }
    }
    changed.clear();
  }

  /** Only one neighbour can be more likely than not. */
  private void sendAhead(ObservedStay observed) {
    Stay stay = observed.stay;
    NodeId next = stay.forecast().likeliest();
    double move = stays.chanceOfMove(stay) * stay.forecast().probability(next);
    if (move > LIKELY
        && observed.proposals() < Bounds.MAX_DOCUMENTS
        && station.neighbours().find(next) != null) {
      List<Candidate> candidates = candidates(stay, next, move, observed::wasProposed);
      candidates.forEach(candidate -> observed.noteProposed(candidate.copy().id()));
      propose(stay, next, AHEAD, candidates);
    }
  }

  /** The likeliest first, since the receiver may not take them all. */
  private List<Candidate> candidates(
      Stay stay, NodeId to, double move, Predicate<DocumentId> excepted) {
    List<Candidate> candidates = new ArrayList<>();
    List<Use> uses = stay.uses();
    for (int i = 0; i < uses.size(); i++) {
      Use use = uses.get(i);
      DocumentId document = use.document();
      double chance = move * stays.chanceOfReuse(stay, use);
      if (threshold.isGood(chance, 0) && !excepted.test(document) && !digests.lists(to, document)) {
        Copy copy = station.holdings().fresh(document);
        if (copy != null && threshold.isGood(chance, copy.sizeBytes())) {
          candidates.add(new Candidate(copy, chance));
        }
      }
    }
    candidates.sort(Comparator.comparingDouble(Candidate::chance).reversed());
    return candidates;
  }

  private void propose(Stay stay, NodeId neighbour, String occasion, List<Candidate> candidates) {
    if (!candidates.isEmpty()) {
      List<Proposal.Item> items = candidates.stream().map(this::item).toList();
      station.transport().send(neighbour, new Proposal(stays.nanosToWaitFor(stay), items));
      station.events().pushed(occasion, items.size(), 0);
    }
  }

  private Proposal.Item item(Candidate candidate) {
    Copy copy = candidate.copy();
    return new Proposal.Item(
        Header.of(copy, station.nowNanos()),
        (int) Math.round(100 * candidate.chance()),
        station.holdings().accessAgesNanos(copy.id()));
  }
}
