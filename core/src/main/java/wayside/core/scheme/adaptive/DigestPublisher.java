package wayside.core.scheme.adaptive;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import wayside.core.message.Digest;
import wayside.core.message.NodeId;
import wayside.core.message.Rewind;
import wayside.core.station.Routes.Route;
import wayside.core.station.Station;
import wayside.core.table.LruTable;
import wayside.core.time.Clock;

/**
 * Tells the {@link DigestPeers} what this station holds: everything once, and then what changes.
 */
final class DigestPublisher {
  /** After so many quiet delays an empty step follows, which shows if the last one was lost. */
  private static final int DELAYS_UNTIL_RECEIPT = 30;

  /** The listeners at one distance, who are told together. */
  private final class Ring {
    final List<NodeId> listeners = new ArrayList<>();
    private final long delayNanos;
    private Clock.Timer timer = () -> {};
    private boolean due;

    Ring(int hops) {
      delayNanos = peers.delayNanos(hops);
    }

    void tellSoon() {
      if (!due && !listeners.isEmpty()) {
        due = true;
        timer.cancel();
        timer = station.clock().after(delayNanos, this::tellNews);
      }
    }

    private void tellNews() {
      due = false;
      tell(listeners.stream().filter(DigestPublisher.this::isBehind).toList());
      timer = station.clock().after(DELAYS_UNTIL_RECEIPT * delayNanos, () -> tell(listeners));
      if (listeners.stream().anyMatch(DigestPublisher.this::isBehind)) {
        tellSoon();
      }
    }
  }

  private final Station station;
  private final DigestPeers peers;
  private final LocalDigest localDigest;
  private final Map<Integer, Ring> rings = new TreeMap<>();

  /** They outlast a listener's absence, so that a link that comes and goes costs little. */
  private final LruTable<NodeId, Long> marks = new LruTable<>(2 * DigestPeers.MAX_STATIONS);

  DigestPublisher(Station station, DigestPeers peers) {
    this.station = station;
    this.peers = peers;
    this.localDigest = new LocalDigest(station, () -> rings.values().forEach(Ring::tellSoon));
  }

  LocalDigest localDigest() {
    return localDigest;
  }

  void meet(List<Route> members) {
    rings.values().forEach(ring -> ring.listeners.clear());
    for (Route member : members) {
      Ring ring = rings.computeIfAbsent(member.hops(), Ring::new);
      ring.listeners.add(member.station());
      marks.put(member.station(), markOf(member.station()));
      if (isBehind(member.station())) {
        ring.tellSoon();
      }
    }
  }

  void receive(NodeId listener, Rewind rewind) {
    for (Ring ring : rings.values()) {
      if (ring.listeners.contains(listener)) {
        marks.put(listener, rewind.mark());
        ring.tellSoon();
      }
    }
  }

  private void tell(List<NodeId> listeners) {
    Map<Long, Digest> stepsByMark = new HashMap<>();
    for (NodeId listener : listeners) {
      Digest step = stepsByMark.computeIfAbsent(markOf(listener), localDigest::stepFrom);
      marks.put(listener, step.to());
      station.tell(listener, step);
    }
  }

  private boolean isBehind(NodeId listener) {
    return !localDigest.endsAt(markOf(listener));
  }

  private long markOf(NodeId listener) {
    return Objects.requireNonNullElse(marks.peek(listener), Digest.START);
  }
}
