package wayside.core.ahead;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import wayside.core.message.ClientId;
import wayside.core.message.NodeId;
import wayside.core.message.Order;
import wayside.core.message.Readiness;
import wayside.core.message.Upcoming;
import wayside.core.store.DocumentId;

/** Another station's part in one client's stream: what it was told, and what it has said. */
final class Helper {
  private static final long REPEAT_NANOS = Fetcher.ORDER_LIFETIME_NANOS / 2;

  final NodeId id;
  final Set<DocumentId> ready = new HashSet<>();
  int leastPercent;
  Readiness.@Nullable Onward onward;

  /** That the client goes there, as of the last plan. */
  double chance;

  /** Those of its documents that it was asked for only because it was idle. */
  final Set<DocumentId> borrowed = new HashSet<>();

  private final List<DocumentId> taken = new ArrayList<>();
  private List<DocumentId> ordered = List.of();
  private Order.@Nullable Approach approach;
  private long orderedAtNanos;
  private boolean idle = true;
  private boolean answered = true;
  private long heardAtNanos;

  Helper(NodeId id) {
    this.id = id;
  }

  void hear(Readiness readiness, long nowNanos) {
    ready.addAll(readiness.ready());
    leastPercent = readiness.leastPercent();
    idle = readiness.idle();
    onward = readiness.onward();
    answered = true;
    heardAtNanos = nowNanos;
  }

  /** One that was busy is tried again after a while. A silent one may be of an older release. */
  boolean mayBeIdle(long nowNanos) {
    return answered
        ? (idle && leastPercent < Readiness.NO_PERCENT) || nowNanos - heardAtNanos > REPEAT_NANOS
        : nowNanos - heardAtNanos < REPEAT_NANOS / 2;
  }

  /** Whether it can be expected to fetch documents of this chance. */
  boolean fetches(double chance) {
    return idle && leastPercent <= 100 * chance;
  }

  boolean wasOrdered(DocumentId document) {
    return ordered.contains(document);
  }

  int pending() {
    return (int) ordered.stream().filter(document -> !ready.contains(document)).count();
  }

  void noteTaken(DocumentId document) {
    if (taken.size() < Upcoming.MAX_LISTED) {
      taken.add(document);
    }
  }

  /** The message that brings the station up to date, or null if it can do without one. */
  @Nullable Order update(
      ClientId client, Order.@Nullable Approach expected, List<Order.Item> items, long nowNanos) {
    List<DocumentId> wanted = items.stream().map(item -> item.upcoming().document()).toList();
    int kept = (int) wanted.stream().filter(ordered::contains).count();
    boolean changed =
        !Objects.equals(from(expected), from(approach))
            || kept < pending()
            // It has enough to go on with while it has half of what it would be given.
            || 2 * kept < wanted.size();
    boolean lapsing =
        (expected != null || !wanted.isEmpty()) && nowNanos - orderedAtNanos >= REPEAT_NANOS;
    if (!changed && !lapsing && (taken.isEmpty() || !wanted.isEmpty())) {
      return null;
    }
    Order order = new Order(client, expected, items, taken);
    if (answered && (expected != null || !wanted.isEmpty())) {
      answered = false;
      heardAtNanos = nowNanos;
    }
    taken.clear();
    ordered = wanted;
    approach = expected;
    orderedAtNanos = nowNanos;
    return order;
  }

  /** The order that ends all work, or null if there is none to end and nothing to tell. */
  @Nullable Order dismissal(ClientId client, long nowNanos) {
    return update(client, null, List.of(), nowNanos);
  }

  private static @Nullable NodeId from(Order.@Nullable Approach approach) {
    return approach == null ? null : approach.from();
  }
}
