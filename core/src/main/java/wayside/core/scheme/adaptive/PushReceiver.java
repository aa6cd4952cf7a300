package wayside.core.scheme.adaptive;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.message.Offer;
import wayside.core.message.Proposal;
import wayside.core.roaming.Copier;
import wayside.core.search.Links;
import wayside.core.station.Parameter;
import wayside.core.station.Station;
import wayside.core.store.DocumentId;
import wayside.core.table.LruTable;
import wayside.core.table.Waits;

/**
 * Decides which proposed documents to copy, and makes spare copies of those that stay unused. It
 * corrects each neighbour's chances by what came of its earlier proposals. Those that were turned
 * down count too, so trust can come back.
 */
final class PushReceiver {
  private static final int PERCENT_PER_BAND = 20;
  private static final int MAX_SOURCES = 1_024;

  /** Copies that wait for their client may take this share of the cache. */
  private static final double MOST_WAITING = 0.5;

  /** Proposals from one neighbour with about the same chance. */
  private record Source(NodeId neighbour, int band) {}

  /** A proposal whose outcome is open. Its bytes are 0 if it was turned down. */
  private record Outstanding(RecentRatio useRate, long bytes) {}

  private final Station station;
  private final PushThreshold threshold;
  private final Copier copier;
  private final EvictionRegret regret = new EvictionRegret();
  private final LruTable<Source, RecentRatio> trust = new LruTable<>(MAX_SOURCES);
  private final Waits<Outstanding> outstanding;
  private long waitingBytes;

  PushReceiver(Station station) {
    this.station = station;
    this.threshold = PushThreshold.of(station.tuning());
    this.copier = new Copier(station, new Links(station));
    this.outstanding = new Waits<>(station.clock());
  }

  void receive(NodeId neighbour, Proposal proposal) {
    long withinNanos =
        Math.min(proposal.withinNanos(), station.tuning().nanos(Parameter.PUSH_HORIZON));
    List<Offer.Item> taken = new ArrayList<>();
    for (Proposal.Item item : proposal.items()) {
      if (isNews(item.header().document()) && takes(neighbour, item, withinNanos)) {
        taken.add(item.asOffer());
      }
    }
    copier.receive(neighbour, new Offer(taken));
  }

  /** A client of this station was given the document, from wherever. */
  void asked(DocumentId document) {
    settle(outstanding.end(document.low()), true);
    regret.asked(document);
  }

  /** A fresh copy has left the store. */
  void dropped(DocumentId document, int documentsHeld) {
    settle(outstanding.end(document.low()), false);
    regret.dropped(document, documentsHeld);
  }

  private boolean isNews(DocumentId document) {
    Outstanding open = outstanding.peek(document.low());
    return station.holdings().fresh(document) == null && (open == null || open.bytes() == 0);
  }

  private boolean takes(NodeId neighbour, Proposal.Item item, long withinNanos) {
    DocumentId document = item.header().document();
    long sizeBytes = item.header().sizeBytes();
    RecentRatio useRate = trustIn(new Source(neighbour, item.percent() / PERCENT_PER_BAND));
    boolean welcome = isWelcome(useRate.chance(item.percent() / 100.0), sizeBytes);
    Outstanding push = new Outstanding(useRate, welcome ? Math.max(1, sizeBytes) : 0);
    Runnable lost =
        () -> {
          settle(push, false);
          if (welcome) {
            station.transport().regrade(document, true);
          }
        };
    outstanding.end(document.low());
    if (!outstanding.begin(document.low(), push, withinNanos, lost)) {
      return false;
    }
    waitingBytes += push.bytes();
    return welcome;
  }

  private boolean isWelcome(double chance, long sizeBytes) {
    return threshold.isGood(chance, sizeBytes)
        && sizeBytes <= MOST_WAITING * station.self().capacityBytes() - waitingBytes
        && (chance > regret.chance() || station.holdings().hasRoomFor(sizeBytes));
  }

  private RecentRatio trustIn(Source source) {
    RecentRatio useRate = Objects.requireNonNullElseGet(trust.peek(source), RecentRatio::new);
    trust.put(source, useRate);
    return useRate;
  }

  private void settle(@Nullable Outstanding push, boolean used) {
    if (push != null) {
      waitingBytes -= push.bytes();
      push.useRate().note(used);
    }
  }
}
