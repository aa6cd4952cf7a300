package wayside.core.ahead;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.message.Order;
import wayside.core.message.Upcoming;
import wayside.core.station.Profile;
import wayside.core.station.Station;
import wayside.core.store.DocumentId;

/** Who is to fetch which of one client's documents, as things stand at one moment. */
final class Plan {
  /** The least chance of use at a station for which a document is copied there over the mesh. */
  private static final double WORTH_COPYING = 0.15;

  /** The chance given to a document that a fast mesh can bring to wherever the client is. */
  private static final int FOLLOWS_PERCENT = 85;

  /** An order holds about this much work, so that it lasts until the next one. */
  private static final double ORDER_SECONDS = 8;

  private static final int LEAST_ITEMS = 3;

  /** Fetching begins when the time left is down to this many times what it takes, and a margin. */
  private static final double LEAD_FACTOR = 3;

  private static final double LEAD_SECONDS = 10;

  /** How many documents may be on their way from idle neighbours. */
  private static final int MOST_BORROWED = 4;

  /** Over a mesh that is more than so many times slower than the uplink, most would come late. */
  private static final double SLOWEST_BORROWING = 5;

  /** A copy must be given up this long before its client comes, since plans are not constant. */
  private static final double MARGIN_SECONDS = 2;

  /** A document that has been ordered keeps its place against one that is so much likelier. */
  private static final double STEADINESS = 0.15;

  private final Station station;
  private final Fetcher fetcher;
  private final Rate mesh;
  private final ClientStream stream;
  private final List<Upcoming> documents;
  private final RequestForecast forecast;
  private final boolean[] here;
  private final boolean[] assigned;
  private final Map<NodeId, List<Order.Item>> orders = new HashMap<>();

  Plan(
      Station station,
      Fetcher fetcher,
      Rate mesh,
      ClientStream stream,
      RequestForecast forecast,
      boolean[] here) {
    this.station = station;
    this.fetcher = fetcher;
    this.mesh = mesh;
    this.stream = stream;
    this.documents = stream.documents;
    this.forecast = forecast;
    this.here = here;
    this.assigned = new boolean[documents.size()];
    for (int index = 0; index < assigned.length; index++) {
      assigned[index] = (index == 0 && stream.waiting) || fetcher.isFetching(idOf(index));
    }
  }

  /** Whether a neighbour's copy is as good to a client as the origin's, or good enough to play. */
  static boolean isMeshFast(Rate mesh, ClientStream stream, Upcoming document) {
    long size = ClientStream.sizeOf(document);
    double fromOrigin = stream.uplink.secondsFor(size);
    // Sound counts no playing time of its own, so the picture beside it is asked.
    long playNanos =
        stream.documents.stream()
            .limit(4)
            .mapToLong(Upcoming::playNanos)
            .filter(nanos -> nanos > 0)
            .findFirst()
            .orElse(0);
    double ample = (double) playNanos / 2e9;
    // An untried mesh is trusted only for a client that has time to spare.
    return mesh.isKnown()
        ? mesh.secondsFor(size) <= Math.max(fromOrigin, ample)
        : stream.uplink.isKnown() && fromOrigin <= ample;
  }

  List<Order.Item> orderFor(NodeId fetcherId) {
    return orders.computeIfAbsent(fetcherId, id -> new ArrayList<>());
  }

  /**
   * Has this station copy what neighbours have ready, where that will not hold the client up.
   *
   * @param borrows whether idle neighbours may be asked to fetch for that purpose
   */
  void copyHere(boolean borrows) {
    Upcoming first = documents.get(0);
    double fromOrigin = stream.uplink.secondsFor(ClientStream.sizeOf(first));
    boolean starved = first.playNanos() > 0 && fromOrigin > (double) first.playNanos() / 1e9;
    boolean fast = isMeshFast(mesh, stream, first);
    double meshFreeSeconds = 0;
    int onTheirWay = 0;
    for (int index = 0;
        index < documents.size() && onTheirWay < (mesh.isKnown() ? MOST_BORROWED : 1);
        index++) {
      double chance = forecast.chance(0, index);
      double copying = fetcher.secondsCopying(idOf(index));
      // An untried mesh is tried on a document that is not needed soon.
      double takes =
          mesh.isKnown()
              ? mesh.secondsFor(ClientStream.sizeOf(documents.get(index)))
              : fast ? 0 : 2 * fromOrigin;
      // The client loses nothing by joining a copy that ends before a fetch of its own would.
      double deadline = forecast.soonestSeconds(index) + (mesh.isKnown() ? fromOrigin / 2 : 0);
      Helper holder = holderOf(index, station.id());
      if (here[index] || (assigned[index] && copying < 0) || (holder == null && copying >= 0)) {
        continue;
      }
      if (holder != null) {
        double ends = meshFreeSeconds + Math.max(0, takes - Math.max(0, copying));
        // A copy that is behind its time shows that the mesh is slower than was thought.
        boolean overdue =
            copying > (mesh.isKnown() ? takes + MARGIN_SECONDS : 0)
                && forecast.soonestSeconds(index) <= MARGIN_SECONDS;
        if (!overdue && (fast || ends <= deadline) && (chance >= WORTH_COPYING || copying >= 0)) {
          add(station.id(), index, percentOf(chance), holder.id);
          meshFreeSeconds = ends;
          onTheirWay++;
        }
      } else if (borrows
          && starved
          && (fast || (chance >= 0.5 && takes <= SLOWEST_BORROWING * fromOrigin))) {
        double ends = Math.max(meshFreeSeconds, fromOrigin) + takes;
        if (borrow(
            index,
            fast ? FOLLOWS_PERCENT : percentOf(chance),
            ends + 1 <= forecast.soonestSeconds(index))) {
          meshFreeSeconds = ends;
          onTheirWay++;
        }
      }
    }
  }

  /** Keeps the document with the idle neighbour that has it in hand, or finds one if in time. */
  private boolean borrow(int index, int percent, boolean inTime) {
    long now = station.nowNanos();
    DocumentId document = idOf(index);
    Helper chosen = null;
    for (Helper helper : stream.helpers.values()) {
      if (helper.wasOrdered(document) && helper.mayBeIdle(now)) {
        if (!helper.borrowed.contains(document)) {
          return false;
        }
        chosen = helper;
      }
    }
    if (chosen == null && inTime) {
      chosen = idleNeighbour(percent);
    }
    if (chosen != null) {
      chosen.borrowed.add(document);
      add(chosen.id, index, percent, null);
    }
    return chosen != null;
  }

  /** One that is not on the client's way if possible, since those have other work. */
  private @Nullable Helper idleNeighbour(int percent) {
    Helper best = null;
    for (Profile neighbour : station.neighbours().all()) {
      Helper helper = neighbour.gateway() ? stream.helper(neighbour.id()) : null;
      if (helper != null
          && helper.mayBeIdle(station.nowNanos())
          && (helper.leastPercent <= percent || helper.pending() == 0)
          && orderFor(helper.id).isEmpty()
          && (best == null || burden(helper, percent) < burden(best, percent))) {
        best = helper;
      }
    }
    return best;
  }

  private static double burden(Helper helper, int percent) {
    return helper.chance + helper.pending() + (helper.leastPercent > percent ? Order.MAX_ITEMS : 0);
  }

  /** Has this station use its uplink while the client's buffer is full. */
  void fetchHere(IntToDoubleFunction chances, double withinSeconds) {
    double play = (double) documents.get(0).playNanos() / 1e9;
    if (play == 0 || stream.roomSeconds(station.nowNanos()) > 2 * play) {
      return;
    }
    int leastPercent = fetcher.leastPercent();
    int count = 0;
    for (int index = 0; index < documents.size() && count < itemsPerOrder(); index++) {
      int percent = Math.min(percentOf(chances.applyAsDouble(index)), FOLLOWS_PERCENT);
      if (!here[index]
          && !assigned[index]
          && percent >= leastPercent
          && forecast.soonestSeconds(index) <= withinSeconds
          && !isInHand(index, station.id())) {
        add(station.id(), index, percent, null);
        count++;
      }
    }
  }

  /**
   * Has a station fetch what the client is likely to ask it for.
   *
   * @param alone false if other stations are given the same documents on purpose
   */
  void fetchAt(Helper helper, IntToDoubleFunction chances, boolean alone) {
    boolean fast = isMeshFast(mesh, stream, documents.get(0));
    List<Integer> wanted = new ArrayList<>();
    double work = 0;
    for (int index = stream.waiting ? 1 : 0; index < documents.size(); index++) {
      double chance = chances.applyAsDouble(index);
      boolean likely =
          fast
              ? chance >= WORTH_COPYING
              : chance >= WORTH_COPYING
                  && 100 * steadied(chance, helper, index) >= helper.leastPercent;
      boolean taken = assigned[index] && (alone || fast) && sourceFor(helper, index) == null;
      if (likely
          && !taken
          && !helper.ready.contains(idOf(index))
          && !helper.borrowed.contains(idOf(index))) {
        wanted.add(index);
        work += stream.uplink.secondsFor(ClientStream.sizeOf(documents.get(index)));
      }
    }
    double leadSeconds = LEAD_SECONDS + LEAD_FACTOR * work;
    wanted.removeIf(index -> forecast.soonestSeconds(index) > leadSeconds);
    if (!fast) {
      wanted.sort(
          Comparator.comparingDouble(
              index -> -steadied(chances.applyAsDouble(index), helper, index)));
    }
    int room = itemsPerOrder();
    for (int index : wanted) {
      NodeId source = fast ? sourceFor(helper, index) : null;
      int percent = percentOf(chances.applyAsDouble(index));
      boolean twice = fast && source == null && (here[index] || isInHand(index, helper.id));
      if (!twice && room-- > 0) {
        add(helper.id, index, fast ? Math.max(percent, FOLLOWS_PERCENT) : percent, source);
      }
    }
  }

  private double steadied(double chance, Helper helper, int index) {
    return chance + (helper.wasOrdered(idOf(index)) ? STEADINESS : 0);
  }

  /** A station with a copy that is a neighbour of the helper, as far as can be told from here. */
  private @Nullable NodeId sourceFor(Helper helper, int index) {
    if (station.neighbours().find(helper.id) != null && here[index]) {
      return station.id();
    }
    for (Helper other : stream.helpers.values()) {
      if (other.onward != null
          && helper.id.equals(other.onward.next())
          && other.ready.contains(idOf(index))) {
        return other.id;
      }
    }
    return null;
  }

  private @Nullable Helper holderOf(int index, NodeId except) {
    for (Helper helper : stream.helpers.values()) {
      if (helper.ready.contains(idOf(index))
          && !helper.id.equals(except)
          && station.neighbours().find(helper.id) != null) {
        return helper;
      }
    }
    return null;
  }

  /** Whether some other station has the document, or has been told to get it. */
  private boolean isInHand(int index, NodeId except) {
    DocumentId document = idOf(index);
    for (Helper helper : stream.helpers.values()) {
      if (!helper.id.equals(except)
          && (helper.ready.contains(document) || helper.wasOrdered(document))) {
        return true;
      }
    }
    return false;
  }

  private int itemsPerOrder() {
    double each = stream.uplink.secondsFor(ClientStream.sizeOf(documents.get(0)));
    return (int) Math.max(LEAST_ITEMS, Math.min(Order.MAX_ITEMS, ORDER_SECONDS / each));
  }

  private void add(NodeId fetcherId, int index, int percent, @Nullable NodeId holder) {
    List<Order.Item> order = orderFor(fetcherId);
    if (order.size() < Order.MAX_ITEMS) {
      order.add(new Order.Item(documents.get(index), percent, holder));
      assigned[index] = true;
    }
  }

  private DocumentId idOf(int index) {
    return documents.get(index).document();
  }

  private static int percentOf(double chance) {
    return (int) Math.round(100 * Math.min(1, chance));
  }
}
