package wayside.core.scheme.fuzzy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import wayside.core.ahead.SendingAhead;
import wayside.core.message.Header;
import wayside.core.message.NodeId;
import wayside.core.message.Offer;
import wayside.core.roaming.HandOffs;
import wayside.core.roaming.Stay;
import wayside.core.roaming.Use;
import wayside.core.scheme.fuzzy.CacheMethod.Share;
import wayside.core.search.Links;
import wayside.core.station.Parameter;
import wayside.core.station.Profile;
import wayside.core.station.Station;
import wayside.core.store.DocumentId;

/**
 * Offers a client's documents to each neighbour as the rules say: all of them when it arrives, and
 * during its stay those that join its list or become popular.
 */
final class Pusher implements HandOffs.Listener {

  private final Station station;
  private final Links links;
  private final FuzzyRules rules;
  private final SendingAhead ahead;

  /** Gathered for a moment, so that a page and its images make one message. */
  private final Map<Stay, PendingOffers> gathered = new LinkedHashMap<>();

  private final Deque<PendingOffers> recycled = new ArrayDeque<>();

  private boolean offerDue;

  Pusher(Station station, Links links, FuzzyRules rules, SendingAhead ahead) {
    this.ahead = ahead;
    this.station = station;
    this.links = links;
    this.rules = rules;
  }

  @Override
  public void settled(Stay stay) {
    gathered.remove(stay);
    offer(stay, stay.uses().stream().map(use -> new PendingOffer(use, false)).toList());
  }

  @Override
  public void left(Stay stay, NodeId to) {
    gathered.remove(stay);
    ahead.left(stay, to);
  }

  void used(Stay stay, DocumentId document) {
    Use use = stay.used(document, station.nowNanos());
    boolean firstUse = use.requests() == 1;
    Use before = new Use(document, use.requests() - 1, use.firstAtNanos());
    if (firstUse || (isPopular(stay, use) && !isPopular(stay, before))) {
      gather(stay, use, !firstUse);
    }
  }

  boolean isPopular(Stay stay, Use use) {
    return use.requestsPer(stay.journey().meanResidenceNanos(), station.nowNanos())
        >= station.tuning().number(Parameter.POPULAR_REQUESTS);
  }

  private void gather(Stay stay, Use use, boolean offeredBefore) {
    PendingOffers ofClient = gathered.get(stay);
    if (ofClient == null) {
      ofClient = recycled.isEmpty() ? new PendingOffers() : recycled.pop();
      gathered.put(stay, ofClient);
    }
    ofClient.note(use, offeredBefore);
    if (ofClient.size() == station.tuning().count(Parameter.CLIENT_DOCUMENTS)) {
      gathered.remove(stay);
      offerAndRecycle(stay, ofClient);
    } else if (!offerDue) {
      offerDue = true;
      station.clock().after(station.tuning().nanos(Parameter.OFFER_DELAY), this::offerGathered);
    }
  }

  private void offerGathered() {
    offerDue = false;
    gathered.forEach(this::offerAndRecycle);
    gathered.clear();
  }

  private void offerAndRecycle(Stay stay, PendingOffers pending) {
    offer(stay, pending);
    pending.clear();
    if (recycled.size() < station.tuning().count(Parameter.CLIENTS)) {
      recycled.push(pending);
    }
  }

  private void offer(Stay stay, Iterable<PendingOffer> documents) {
    for (Profile neighbour : station.neighbours().all()) {
      CacheMethod method = rules.judge(stay.forecast(), neighbour).method();
      List<Offer.Item> items = new ArrayList<>();
      for (PendingOffer pending : documents) {
        Share share = method.share(isPopular(stay, pending.use()));
        Share had = pending.offeredBefore() ? method.share(false) : Share.NOTHING;
        Header header =
            share == had ? null : links.headerFor(neighbour.id(), pending.use().document());
        if (header != null) {
          items.add(item(header, share));
        }
      }
      if (!items.isEmpty()) {
        station.transport().send(neighbour.id(), new Offer(items));
        int bodies = (int) items.stream().filter(Offer.Item::withBody).count();
        station.events().pushed(method.label(), bodies, items.size() - bodies);
      }
    }
  }

  private Offer.Item item(Header header, Share share) {
    return share == Share.BODY
        ? new Offer.Item(header, true, station.holdings().accessAgesNanos(header.document()))
        : new Offer.Item(header, false, List.of());
  }
}
