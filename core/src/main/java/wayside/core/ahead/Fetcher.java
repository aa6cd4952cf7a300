package wayside.core.ahead;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import wayside.core.message.ClientId;
import wayside.core.message.NodeId;
import wayside.core.message.Order;
import wayside.core.message.Readiness;
import wayside.core.message.Upcoming;
import wayside.core.station.Fetched;
import wayside.core.station.Station;
import wayside.core.store.DocumentId;
import wayside.core.table.LruTable;

/**
 * Carries out orders, this station's own among them, the surest document first. It fetches one at a
 * time from the origin and one over the mesh, and starts neither where a client is waiting.
 */
final class Fetcher {
  static final long ORDER_LIFETIME_NANOS = TimeUnit.SECONDS.toNanos(20);

  private static final long GIVE_WAY_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
  private static final long AFTER_FAILURE_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final int MAX_FAILURES = 3;

  /** The latest order for one client, and what has come of all of them. */
  private static final class Job {
    final Set<DocumentId> ready = new LinkedHashSet<>();
    final Map<DocumentId, Integer> failures = new HashMap<>();
    NodeId planner;
    Order order;
    long orderedAtNanos;

    Job(NodeId planner, Order order) {
      this.planner = planner;
      this.order = order;
    }

    void noteReady(DocumentId document) {
      if (ready.add(document) && ready.size() > Upcoming.MAX_LISTED) {
        ready.remove(ready.iterator().next());
      }
    }
  }

  private static final class Running {
    final Job job;
    final Order.Item item;
    final long sinceNanos;
    Runnable cancel = () -> {};
    boolean joined;

    Running(Job job, Order.Item item, long sinceNanos) {
      this.job = job;
      this.item = item;
      this.sinceNanos = sinceNanos;
    }

    DocumentId document() {
      return item.upcoming().document();
    }
  }

  /** Hears that this station has copied a neighbour's document for a client of its own. */
  @FunctionalInterface
  interface Listener {
    void copied(ClientId client, NodeId holder, DocumentId document);
  }

  private final Station station;
  private final WasteBudget budget;
  private final UnusedCopies unused;
  private final Rate mesh;
  private final BiFunction<ClientId, Order.Approach, Readiness.Onward> outlook;
  private final Listener listener;
  private final LruTable<ClientId, Job> jobs = new LruTable<>(SendingAhead.MAX_CLIENTS);
  private final List<Running> running = new ArrayList<>();
  private long pausedUntilNanos;
  private boolean retryDue;

  Fetcher(
      Station station,
      Rate mesh,
      BiFunction<ClientId, Order.Approach, Readiness.Onward> outlook,
      Listener listener) {
    this.station = station;
    this.budget = new WasteBudget(station);
    this.unused = new UnusedCopies(station, budget);
    this.mesh = mesh;
    this.outlook = outlook;
    this.listener = listener;
    this.pausedUntilNanos = station.nowNanos();
  }

  void receive(NodeId planner, Order order) {
    order.taken().forEach(document -> budget.supplied(unused.used(document)));
    Job known = jobs.peek(order.client());
    boolean stops = order.items().isEmpty() && order.approach() == null;
    if (stops && (known == null || !known.planner.equals(planner))) {
      // The client's new station has taken over, and the old one's last word came later.
      return;
    }
    Job job = known == null ? new Job(planner, order) : known;
    job.planner = planner;
    job.order = order;
    job.orderedAtNanos = station.nowNanos();
    jobs.put(order.client(), job);
    List<DocumentId> listed = new ArrayList<>();
    order.items().forEach(item -> listed.add(item.upcoming().document()));
    job.failures.keySet().retainAll(listed);
    listed.stream().filter(this::has).forEach(job::noteReady);
    for (Running fetch : List.copyOf(running)) {
      // A client that joined a slow copy would be held up, whereas an origin's bytes are paid for.
      boolean unwanted =
          fetch.item.holder() == null ? stops && !isOwn(job) : !listed.contains(fetch.document());
      if (fetch.job == job && unwanted) {
        fetch.cancel.run();
      }
    }
    startFetches();
    if (!stops) {
      report(job);
    }
  }

  /** Ends this station's own order for a client, and any fetch for it. */
  void stop(ClientId client) {
    Job job = jobs.peek(client);
    if (job != null && isOwn(job)) {
      job.order = new Order(client, null, List.of(), List.of());
      List.copyOf(running).stream().filter(f -> f.job == job).forEach(f -> f.cancel.run());
    }
  }

  /** A client of this station has asked for the document. Says whether it was fetched ahead. */
  boolean asked(DocumentId document) {
    Running fetch = fetchOf(document);
    if (fetch != null) {
      fetch.joined = true;
    }
    return unused.used(document) > 0 || fetch != null;
  }

  /** So many bytes of a stream have gone to a client of this station. */
  void supplied(long sizeBytes) {
    budget.supplied(sizeBytes);
  }

  void dropped(DocumentId document) {
    unused.dropped(document);
  }

  /** A host's holdings need not list pieces. */
  boolean has(DocumentId document) {
    return station.holdings().fresh(document) != null || unused.has(document);
  }

  /** Whether some station has lately given an order for the client. */
  boolean expects(ClientId client) {
    Job job = jobs.peek(client);
    return job != null && station.nowNanos() - job.orderedAtNanos <= ORDER_LIFETIME_NANOS;
  }

  boolean isFetching(DocumentId document) {
    return fetchOf(document) != null;
  }

  /** For how long the document has been coming over the mesh; -1 if it is not. */
  double secondsCopying(DocumentId document) {
    Running fetch = fetchOf(document);
    return fetch == null || fetch.item.holder() == null
        ? -1
        : (double) (station.nowNanos() - fetch.sinceNanos) / 1e9;
  }

  int leastPercent() {
    return budget.leastPercent();
  }

  private @Nullable Running fetchOf(DocumentId document) {
    for (Running fetch : running) {
      if (fetch.document().equals(document)) {
        return fetch;
      }
    }
    return null;
  }

  private void startFetches() {
    startFetch(true);
    startFetch(false);
  }

  private void startFetch(boolean fromOrigin) {
    if (running.stream().anyMatch(fetch -> (fetch.item.holder() == null) == fromOrigin)) {
      return;
    }
    Running fetch = surest(fromOrigin);
    if (fetch == null) {
      return;
    }
    NodeId holder = fetch.item.holder();
    boolean awaited =
        holder == null
            ? station.transport().isUplinkAwaited()
            : station.transport().carriesClientTraffic(holder);
    if (awaited || station.nowNanos() < pausedUntilNanos) {
      retrySoon();
    } else {
      running.add(fetch);
      fetch.cancel =
          station.transport().fetchAhead(fetch.item.upcoming(), holder, how -> ended(fetch, how));
    }
  }

  private @Nullable Running surest(boolean fromOrigin) {
    int leastPercent = fromOrigin ? budget.leastPercent() : 0;
    Running surest = null;
    for (Job job : jobs.values()) {
      if (station.nowNanos() - job.orderedAtNanos > ORDER_LIFETIME_NANOS) {
        continue;
      }
      for (Order.Item item : job.order.items()) {
        if ((item.holder() == null) == fromOrigin
            && item.percent() >= leastPercent
            && isDue(job, item)) {
          if (surest == null || item.percent() > surest.item.percent()) {
            surest = new Running(job, item, station.nowNanos());
          }
          break;
        }
      }
    }
    return surest;
  }

  private boolean isDue(Job job, Order.Item item) {
    DocumentId document = item.upcoming().document();
    NodeId holder = item.holder();
    return !job.ready.contains(document)
        && job.failures.getOrDefault(document, 0) < MAX_FAILURES
        && (holder == null || station.neighbours().find(holder) != null)
        && !has(document)
        && !isFetching(document)
        && unused.hasRoomFor(item.upcoming().sizeBytes());
  }

  private void retrySoon() {
    if (!retryDue) {
      retryDue = true;
      Runnable retry =
          () -> {
            retryDue = false;
            startFetches();
          };
      station.clock().after(GIVE_WAY_NANOS, retry);
    }
  }

  private void ended(Running fetch, Fetched fetched) {
    running.remove(fetch);
    Job job = fetch.job;
    DocumentId document = fetch.document();
    NodeId holder = fetch.item.holder();
    unused.add(document, fetched, fetch.item.percent());
    if (fetch.joined) {
      unused.used(document);
    }
    if (holder != null && fetched.bytes() > 0) {
      mesh.note(fetched.bytes(), station.nowNanos() - fetch.sinceNanos);
    }
    if (fetched.stored()) {
      job.noteReady(document);
      if (holder != null) {
        listener.copied(job.order.client(), holder, document);
      }
      report(job);
    } else {
      job.failures.merge(document, 1, Integer::sum);
      pausedUntilNanos = station.nowNanos() + AFTER_FAILURE_NANOS;
    }
    startFetches();
  }

  private void report(Job job) {
    if (isOwn(job)) {
      return;
    }
    Order order = job.order;
    // What was used or lost is of no more interest, unless the planner is still asking for it.
    job.ready.removeIf(
        document ->
            !unused.has(document)
                && order.items().stream()
                    .noneMatch(item -> item.upcoming().document().equals(document)));
    boolean idle =
        !station.transport().isUplinkAwaited()
            && running.stream().noneMatch(fetch -> fetch.job != job && fetch.item.holder() == null);
    Order.Approach approach = order.approach();
    station.tell(
        job.planner,
        new Readiness(
            order.client(),
            List.copyOf(job.ready),
            budget.leastPercent(),
            idle,
            approach == null ? null : outlook.apply(order.client(), approach)));
  }

  private boolean isOwn(Job job) {
    return job.planner.equals(station.id());
  }
}
