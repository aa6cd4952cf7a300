package wayside.core.scheme.fuzzy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import wayside.core.ahead.SendingAhead;
import wayside.core.message.Answer;
import wayside.core.message.Claim;
import wayside.core.message.ClientId;
import wayside.core.message.Handover;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.message.Offer;
import wayside.core.message.Query;
import wayside.core.message.Upcoming;
import wayside.core.prediction.Predictor;
import wayside.core.roaming.Copier;
import wayside.core.roaming.HandOffs;
import wayside.core.roaming.Stay;
import wayside.core.roaming.Use;
import wayside.core.search.LinkSearch;
import wayside.core.search.Links;
import wayside.core.search.Links.Link;
import wayside.core.station.Explanation;
import wayside.core.station.Keep;
import wayside.core.station.Miss;
import wayside.core.station.Parameter;
import wayside.core.station.Passing;
import wayside.core.station.Profile;
import wayside.core.station.Scheme;
import wayside.core.station.Station;
import wayside.core.store.DocumentId;

/**
 * Fuzzy proxy caching (Ihn-Han Bae, "Design and analytical evaluation of a fuzzy proxy caching for
 * wireless internet", 2009). A station forecasts each client's direction from its hand-offs, and
 * sends a neighbour more of the client's documents the better it lies in that direction and the
 * more room it has. A miss follows a link if there is one, and else queries the zone.
 */
public final class Fuzzy implements Scheme {
  private final Station station;
  private final Links links;
  private final LinkSearch zone;
  private final FuzzyRules rules;
  private final Pusher pusher;
  private final Copier copier;
  private final HandOffs handOffs;
  private final SendingAhead ahead;

  /** The paper takes delay as proportional to hops, so a copy beyond the origin is slower. */
  private final int reachHops;

  public Fuzzy(Station station, Predictor predictor) {
    this.station = station;
    this.links = new Links(station);
    this.zone = new LinkSearch(station, links);
    this.rules = new FuzzyRules(station.self(), station.tuning());
    this.ahead = new SendingAhead(station, predictor, this::shareOf);
    this.pusher = new Pusher(station, links, rules, ahead);
    this.copier = new Copier(station, links);
    this.handOffs = new HandOffs(station, links, predictor, pusher);
    this.reachHops =
        Math.min(
            station.tuning().count(Parameter.RADIUS),
            station.tuning().count(Parameter.ORIGIN_HOPS));
  }

  @Override
  public void locate(Miss miss) {
    ahead.locate(miss, () -> search(miss));
  }

  private void search(Miss miss) {
    Link link = links.nearest(miss.document(), miss.trail());
    if (link != null || !miss.trail().isEmpty()) {
      follow(link, miss);
    } else {
      zone.search(
          miss.document(),
          reachHops,
          () -> follow(links.nearest(miss.document(), List.of()), miss));
    }
  }

  private void follow(@Nullable Link link, Miss miss) {
    if (link == null || miss.trail().size() + link.hops() > reachHops) {
      miss.giveUp();
      return;
    }
    miss.tryStation(
        link.via(),
        () -> {
          links.forget(miss.document(), link.via());
          miss.giveUp();
        });
  }

  @Override
  public Keep keeps(Passing passing) {
    ahead.passing(passing);
    return Keep.when(passing.isForOwnClient());
  }

  @Override
  public void clientSeen(ClientId client) {
    Stay begun = handOffs.seen(client);
    if (begun != null) {
      ahead.arrived(begun);
    }
  }

  @Override
  public void clientUsed(ClientId client, DocumentId document) {
    Stay stay = handOffs.find(client);
    if (!ahead.used(stay, document) && stay != null) {
      pusher.used(stay, document);
    }
  }

  @Override
  public void clientNeeds(ClientId client, List<Upcoming> documents) {
    Stay stay = handOffs.find(client);
    if (stay != null) {
      ahead.needs(stay, documents);
    }
  }

  @Override
  public void dropped(DocumentId document) {
    ahead.dropped(document);
  }

  /**
   * Of upcoming documents, the popular ones are those that the next stay will need. Their headers
   * go to the one neighbour that needs them, with the hand-off.
   */
  private SendingAhead.Share shareOf(Stay stay, Profile neighbour) {
    return switch (rules.judge(stay.forecast(), neighbour).method()) {
      case AMC -> SendingAhead.Share.ALL;
      case PMC_AH -> SendingAhead.Share.NEXT_STAY;
      case AHC, PHC, NC -> SendingAhead.Share.NOTHING;
    };
  }

  @Override
  public void receive(NodeId neighbour, Message message) {
    if (message instanceof Query query) {
      zone.receive(neighbour, query);
    } else if (message instanceof Answer answer) {
      zone.receive(neighbour, answer);
    } else if (message instanceof Claim claim) {
      handOffs.receive(neighbour, claim);
    } else if (message instanceof Handover handover) {
      handOffs.receive(neighbour, handover);
    } else if (message instanceof Offer offer) {
      copier.receive(neighbour, offer);
    } else {
      ahead.receive(neighbour, message, handOffs);
    }
  }

  @Override
  public Optional<Explanation> explain(ClientId client) {
    return Optional.ofNullable(handOffs.find(client)).map(this::explain);
  }

  private Explanation explain(Stay stay) {
    List<Explanation.Decision> decisions = new ArrayList<>();
    for (Profile neighbour : station.neighbours().all()) {
      FuzzyRules.Verdict verdict = rules.judge(stay.forecast(), neighbour);
      decisions.add(
          new Explanation.Decision(
              neighbour.id(),
              verdict.bearingDegrees(),
              verdict.membership(),
              verdict.direction().name(),
              verdict.capacity(),
              verdict.method().label()));
    }
    List<Use> uses = stay.uses();
    int popular = (int) uses.stream().filter(use -> pusher.isPopular(stay, use)).count();
    return ahead.explain(stay, new Explanation(stay.journey(), uses.size(), popular, decisions));
  }
}
