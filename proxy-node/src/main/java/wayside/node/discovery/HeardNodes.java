package wayside.node.discovery;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.movement.Position;
import wayside.core.time.Uptime;
import wayside.node.http.Url;

/**
 * The nodes that have been heard, and which of them to have as neighbours. On a layer-2 mesh all
 * are heard, however many radio hops away, so only the nearest few are chosen.
 */
final class HeardNodes {
  /** As many as surround a cell. */
  private static final int NEIGHBOURS = 6;

  /** With those that are down, and are greeted in case they return. */
  private static final int MAX_CHOSEN = 24;

  private static final int MAX_HEARD = 256;
  private static final long MEMORY_NANOS = Duration.ofMinutes(2).toNanos();

  private record Sighting(Announcement node, long atNanos) {}

  private final Announcement self;
  private final double rangeMetres;
  private final Uptime uptime;
  private final Map<Url, Sighting> heard = new HashMap<>();
  private Map<Url, NodeId> chosen = Map.of();

  HeardNodes(Announcement self, double rangeMetres, Uptime uptime) {
    this.self = self;
    this.rangeMetres = rangeMetres;
    this.uptime = uptime;
  }

  synchronized void hear(Announcement node) {
    Url url = node.url();
    Double metres = metresTo(node);
    if (url.equals(self.url()) || (metres != null && metres > rangeMetres && !isNamesake(node))) {
      heard.remove(url);
      return;
    }
    heard.put(url, new Sighting(node, uptime.nanos()));
    if (heard.size() > MAX_HEARD) {
      heard.remove(ranked().get(MAX_HEARD).url());
    }
  }

  /**
   * The peer APIs to greet, best first.
   *
   * @param down those of the last choice that do not answer, whose places go to others
   */
  synchronized Map<Url, NodeId> choose(Set<Url> down) {
    long now = uptime.nanos();
    // Multicast is the first thing that a poor link loses, so a neighbour that answers is kept.
    heard
        .entrySet()
        .removeIf(
            entry ->
                now - entry.getValue().atNanos() > MEMORY_NANOS
                    && (down.contains(entry.getKey()) || !chosen.containsKey(entry.getKey())));
    Map<Url, NodeId> choice = new LinkedHashMap<>();
    int answering = 0;
    for (Announcement node : ranked()) {
      if (answering == NEIGHBOURS || choice.size() == MAX_CHOSEN) {
        break;
      }
      choice.put(node.url(), node.id());
      answering += down.contains(node.url()) || isNamesake(node) ? 0 : 1;
    }
    chosen = choice;
    return choice;
  }

  /** A namesake comes first: greeting it is what brings the clash to light. */
  private List<Announcement> ranked() {
    List<Announcement> nodes = aroundTheRing();
    nodes.sort(
        Comparator.comparing((Announcement node) -> !isNamesake(node))
            .thenComparingDouble(
                node -> Objects.requireNonNullElse(metresTo(node), Double.MAX_VALUE)));
    return nodes;
  }

  /**
   * The next id after this node's, the last before it, and so on. Where distance does not decide,
   * that joins all nodes in one ring, and spares the first few from being everybody's choice.
   */
  private List<Announcement> aroundTheRing() {
    Deque<Announcement> ring = new ArrayDeque<>();
    heard.values().stream()
        .map(Sighting::node)
        .sorted(
            Comparator.comparing((Announcement node) -> node.id().compareTo(self.id()) < 0)
                .thenComparing(Announcement::id))
        .forEach(ring::add);
    List<Announcement> order = new ArrayList<>();
    while (!ring.isEmpty()) {
      order.add(order.size() % 2 == 0 ? ring.removeFirst() : ring.removeLast());
    }
    return order;
  }

  private boolean isNamesake(Announcement node) {
    return node.id().equals(self.id());
  }

  private @Nullable Double metresTo(Announcement node) {
    return Position.metresBetween(self.position(), node.position());
  }
}
