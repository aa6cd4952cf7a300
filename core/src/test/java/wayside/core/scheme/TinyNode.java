package wayside.core.scheme;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.message.Offer;
import wayside.core.message.Upcoming;
import wayside.core.miss.DocumentRequest;
import wayside.core.miss.MissPath;
import wayside.core.scheme.TinyFetch.Reply;
import wayside.core.station.Events;
import wayside.core.station.Fetched;
import wayside.core.station.Holdings;
import wayside.core.station.Keep;
import wayside.core.station.Miss;
import wayside.core.station.Neighbours;
import wayside.core.station.Parameter;
import wayside.core.station.Passing;
import wayside.core.station.Profile;
import wayside.core.station.Routes.Route;
import wayside.core.station.Scheme;
import wayside.core.station.Station;
import wayside.core.station.Transport;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
import wayside.core.store.Entry;
import wayside.core.store.Removal;
import wayside.core.store.Store;
import wayside.core.store.StoreSettings;
import wayside.core.time.Clock;

/** One station of a {@link TinyMesh}, with a real store. */
final class TinyNode implements Clock, Holdings, Transport, Events, Store.Listener<Boolean> {
  final Profile profile;
  final Neighbours neighbours = new Neighbours();
  final TinyRoutes routes = new TinyRoutes();
  final Set<TinyFetch> openMisses = new LinkedHashSet<>();
  Set<Miss> awaitingStep;
  Store<Boolean> store;
  Scheme scheme;
  MissPath<Reply> missPath;
  private final TinyMesh mesh;
  private final SplittableRandom random;
  private int life;
  private int fetchesAhead;

  TinyNode(TinyMesh mesh, Profile profile, long seed) {
    this.mesh = mesh;
    this.profile = profile;
    this.random = new SplittableRandom(seed);
    start();
  }

  /** Starts empty. What the last life was doing fails, and its timers never fire. */
  void start() {
    life++;
    awaitingStep = new HashSet<>();
    List.copyOf(openMisses).forEach(miss -> miss.answer(null));
    String policy = Schemes.policyOf(mesh.schemeName).orElse("lru");
    StoreSettings settings = new StoreSettings(profile.capacityBytes(), policy, 0, true);
    store = new Store<>(settings, this, random, this);
    Station station =
        new Station(profile, mesh.tuning, this, random, neighbours, routes, this, this, this);
    scheme = Schemes.create(mesh.schemeName, station);
    missPath =
        new MissPath<>(
            id(),
            CheckedMiss.around(scheme, id(), awaitingStep),
            routes,
            this,
            task -> {
              task.run();
              return true;
            });
  }

  NodeId id() {
    return profile.id();
  }

  void resolve(DocumentRequest request, Consumer<Reply> answered) {
    Copy copy = fresh(request.id());
    if (copy == null) {
      TinyFetch miss = new TinyFetch(this, request, answered);
      openMisses.add(miss);
      miss.start();
      return;
    }
    if (request.trail().isEmpty()) {
      store.touch(copy.id());
    }
    answered.accept(
        new Reply(
            new Copy(copy.id(), copy.sizeBytes(), copy.expiresAtNanos(), 0),
            new Passing.Source(id(), copy.secondary() ? copy.hops() : 0)));
  }

  /** Sends a request over one link, and calls back with null if nothing comes of it. */
  void fetch(NodeId neighbour, DocumentRequest request, Consumer<Reply> answered) {
    if (neighbour == null || neighbours.find(neighbour) == null) {
      after(0, () -> answered.accept(null));
      return;
    }
    mesh.requestHops++;
    int asking = life;
    Consumer<Reply> back =
        reply ->
            overLink(
                () -> {
                  boolean arrives = reply != null && neighbours.find(neighbour) != null;
                  if (life == asking) {
                    answered.accept(arrives ? reply.after(1) : null);
                  }
                });
    overLink(() -> mesh.node(neighbour).resolve(request, back));
  }

  /** Takes no time. Null if no gateway is in reach. */
  Reply fromOrigin(DocumentId document) {
    Route route = routes.toGateway();
    if (!profile.gateway() && route == null) {
      return null;
    }
    int hops = profile.gateway() ? 0 : route.hops();
    mesh.originFetches++;
    mesh.requestHops += hops;
    int originHops = mesh.tuning.count(Parameter.ORIGIN_HOPS);
    long expiresAtNanos = nanos() + mesh.lifetime.toNanos();
    return new Reply(
        new Copy(document, mesh.documentBytes, expiresAtNanos, originHops + hops), null);
  }

  void offer(Reply reply, NodeId from, List<NodeId> trail) {
    Copy copy = reply.copy();
    Keep keep = scheme.keeps(new Passing(copy, mesh.documentTags, reply.source(), from, trail));
    if (keep != Keep.NO) {
      store.put(keep == Keep.SECONDARY ? copy.asSecondary() : copy, true);
    }
  }

  private void overLink(Runnable arrival) {
    mesh.timeline.after(mesh.linkDelayNanos.getAsLong(), arrival);
  }

  @Override
  public long nanos() {
    return mesh.nanos();
  }

  @Override
  public Timer after(long delayNanos, Runnable task) {
    int setting = life;
    return mesh.timeline.after(
        delayNanos,
        () -> {
          if (life == setting) {
            task.run();
          }
        });
  }

  @Override
  public void send(NodeId neighbour, Message message) {
    mesh.messages.add(message);
    boolean lost = mesh.frozen.contains(neighbour.name()) || mesh.loses.test(message);
    if (!lost && neighbours.find(neighbour) != null) {
      overLink(() -> mesh.node(neighbour).scheme.receive(id(), message));
    }
  }

  @Override
  public void copy(NodeId neighbour, Offer.Item offered, Runnable done) {
    DocumentRequest request = DocumentRequest.toCopy(offered.header().document(), id(), neighbour);
    fetch(
        neighbour,
        request,
        reply -> {
          if (reply != null) {
            mesh.copies++;
            store.put(reply.copy(), true, offered.accessAgesNanos());
          }
          done.run();
        });
  }

  @Override
  public boolean fetchesAhead() {
    return true;
  }

  @Override
  public boolean isUplinkAwaited() {
    return mesh.uplinksAwaited;
  }

  @Override
  public Runnable fetchAhead(Upcoming upcoming, NodeId from, Consumer<Fetched> done) {
    mesh.fetchedAhead.add(id() + " " + upcoming.locator() + " " + (from == null ? "origin" : from));
    mesh.mostFetchesAhead = Math.max(mesh.mostFetchesAhead, ++fetchesAhead);
    Consumer<Reply> arrived =
        reply -> {
          fetchesAhead--;
          long bytes = reply == null ? 0 : reply.copy().sizeBytes();
          boolean stored = reply != null && store.put(reply.copy(), true, List.of());
          done.accept(new Fetched(stored, bytes, from == null ? bytes : 0));
        };
    if (from == null) {
      after(0, () -> arrived.accept(fromOrigin(upcoming.document())));
    } else {
      fetch(from, DocumentRequest.toCopy(upcoming.document(), id(), from), arrived);
    }
    return () -> {};
  }

  @Override
  public void refresh(DocumentId document) {
    mesh.historiesRead++;
    after(
        0,
        () -> {
          Reply reply = holds(document) ? fromOrigin(document) : null;
          if (reply != null) {
            store.put(reply.copy(), true, List.of());
          }
        });
  }

  @Override
  public void regrade(DocumentId document, boolean secondary) {
    store.regrade(document, secondary, value -> value);
  }

  @Override
  public boolean carriesClientTraffic(NodeId neighbour) {
    return mesh.linksBusy;
  }

  @Override
  public void added(Entry<Boolean> entry) {
    after(0, () -> scheme.stored(entry.copy()));
  }

  @Override
  public void removed(Entry<Boolean> entry, Removal cause) {
    DocumentId document = entry.copy().id();
    after(
        0,
        () -> {
          if (!holds(document)) {
            scheme.dropped(document);
          }
        });
  }

  @Override
  public Copy fresh(DocumentId document) {
    Entry<Boolean> entry = store.peek(document);
    return entry != null && entry.copy().isFreshAt(nanos()) ? entry.copy() : null;
  }

  @Override
  public boolean holds(DocumentId document) {
    return store.peek(document) != null;
  }

  @Override
  public boolean hasRoomFor(long sizeBytes) {
    return store.hasRoomFor(sizeBytes);
  }

  @Override
  public boolean fits(long sizeBytes) {
    return sizeBytes <= store.capacityBytes();
  }

  @Override
  public List<Long> accessAgesNanos(DocumentId document) {
    mesh.historiesRead++;
    return store.accessAgesNanos(document);
  }

  @Override
  public void predictionJudged(boolean hit) {
    mesh.events.add(hit ? "prediction hit" : "prediction missed");
  }

  @Override
  public void queryTimedOut() {
    mesh.events.add("query timed out");
  }
}
