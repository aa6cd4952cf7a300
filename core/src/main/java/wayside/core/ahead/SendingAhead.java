package wayside.core.ahead;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import wayside.core.ahead.ClientStream.Source;
import wayside.core.message.ClientId;
import wayside.core.message.Message;
import wayside.core.message.Needs;
import wayside.core.message.NodeId;
import wayside.core.message.Order;
import wayside.core.message.Readiness;
import wayside.core.message.Upcoming;
import wayside.core.prediction.Predictor;
import wayside.core.roaming.HandOffs;
import wayside.core.roaming.Stay;
import wayside.core.station.Explanation;
import wayside.core.station.Miss;
import wayside.core.station.Parameter;
import wayside.core.station.Passing;
import wayside.core.station.Profile;
import wayside.core.station.Station;
import wayside.core.store.DocumentId;
import wayside.core.table.LruTable;

/**
 * Follows this station's clients through their upcoming documents, and has those fetched before
 * they are asked for. A scheme that keeps {@link HandOffs} passes its calls on to this class. Until
 * some client has upcoming documents, it sends nothing and sets no timer.
 */
public final class SendingAhead {
  /** For how many clients a station plans, and for how many it takes orders. */
  static final int MAX_CLIENTS = 128;

  private static final long PLAN_EVERY_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private static final double LONGEST_PLAN_SECONDS = 1.5;

  /** A mesh that has not been used for once or twice as long is tried again. */
  private static final long MESH_MEMORY_NANOS = TimeUnit.MINUTES.toNanos(30);

  private static final long HAND_OFF_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** A hand-off carries at least these. The new station's host works out the rest. */
  private static final int LEAST_HANDED_OVER = 24;

  /** How many of a client's upcoming documents a neighbour is to fetch. */
  public enum Share {
    NOTHING,
    /** Those that the client would ask for during its stay there. */
    NEXT_STAY,
    /** All from where it would be on arrival. */
    ALL
  }

  /** A scheme's own choice of the neighbours that fetch ahead. */
  @FunctionalInterface
  public interface Shares {
    Share of(Stay stay, Profile neighbour);
  }

  private final Station station;
  private final Rate mesh = new Rate();
  private final Rate uplink = new Rate();
  private final StayLengths stays = new StayLengths();
  private final LruTable<ClientId, ClientStream> streams = new LruTable<>(MAX_CLIENTS);

  /**
   * What is on its way to this station's clients. A live host names a request only once its
   * response has begun, and by then the store has the document.
   */
  private final LruTable<DocumentId, Passing> arriving = new LruTable<>(MAX_CLIENTS);

  private final Planner planner;
  private final Fetcher fetcher;
  private final boolean enabled;
  private boolean planDue;
  private long meshAgedAtNanos;

  /** Until then, a miss may be that of a client whose list has yet to come. */
  private long avoidsMeshUntilNanos;

  /** With no shares, the stations on each client's likeliest way fetch ahead. */
  public SendingAhead(Station station, Predictor predictor, @Nullable Shares shares) {
    this.station = station;
    this.planner = new Planner(station, predictor, shares, mesh, uplink, stays, this::taken);
    this.fetcher = planner.fetcher();
    this.meshAgedAtNanos = station.nowNanos();
    this.avoidsMeshUntilNanos = station.nowNanos();
    this.enabled =
        station.transport().fetchesAhead() && station.tuning().number(Parameter.PUSH_RATE) > 0;
  }

  /** A client is new at this station. */
  public void arrived(Stay stay) {
    boolean slow =
        mesh.isKnown()
            ? uplink.isKnown() && mesh.bytesPerSecond() < uplink.bytesPerSecond() / 2
            : fetcher.expects(stay.client());
    if (slow && station.self().gateway()) {
      avoidsMeshUntilNanos = station.nowNanos() + HAND_OFF_NANOS;
    }
  }

  /** See {@link wayside.core.station.Scheme#clientNeeds}. */
  public void needs(Stay stay, List<Upcoming> documents) {
    ClientStream stream = documents.isEmpty() ? find(stay) : findOrBegin(stay);
    if (stream == null) {
      return;
    }
    long now = station.nowNanos();
    int next = documents.isEmpty() ? -1 : stream.indexOf(documents.get(0).document());
    int asked =
        documents.isEmpty() && stream.documents.size() == (stream.waiting ? 2 : 1)
            ? stream.documents.size() - 1
            : next - 1;
    if (next < 0 && asked < 0) {
      stream.waiting = false;
      stream.waitingForUnlisted = !documents.isEmpty();
      stream.setRoom(ClientStream.BUFFER_SECONDS, now);
    } else if (asked >= (stream.waiting ? 1 : 0) || (asked == 0 && stream.brought)) {
      begin(stream, asked);
    } else if (asked < 0) {
      stream.waiting = false;
    }
    List<Upcoming> list = new ArrayList<>(stream.documents.subList(0, stream.waiting ? 1 : 0));
    list.addAll(documents);
    stream.list(list, now);
    stream.brought = false;
    activate(stream);
  }

  /**
   * A client was given a document.
   *
   * @return whether that is part of a stream, so that the client is unlikely to want it again
   */
  public boolean used(@Nullable Stay stay, DocumentId document) {
    if (arriving.size() > 0) {
      arriving.remove(document);
    }
    boolean fetchedAhead = fetcher.asked(document);
    ClientStream stream = stay == null ? null : find(stay);
    if (stream == null) {
      return fetchedAhead;
    }
    int index = stream.indexOf(document);
    boolean unlisted = stream.waitingForUnlisted;
    stream.waitingForUnlisted = false;
    if (index >= 0) {
      finish(stream, index);
    }
    return index >= 0 || unlisted || fetchedAhead;
  }

  /** The client has turned up at a neighbour. */
  public void left(Stay stay, NodeId to) {
    ClientStream stream = find(stay);
    if (stream == null) {
      return;
    }
    streams.remove(stay.client());
    stays.note(stay.journey(), station.nowNanos() - stay.arrivedAtNanos(), true);
    if (!stream.documents.isEmpty()) {
      station.transport().send(to, needsOf(stream));
    }
    planner.dismiss(stream, to);
  }

  /** Takes the messages that are its own, and ignores the others. */
  public void receive(NodeId sender, Message message, HandOffs handOffs) {
    if (message instanceof Order order && enabled) {
      fetcher.receive(sender, order);
    } else if (message instanceof Readiness readiness) {
      ClientStream stream = streams.peek(readiness.client());
      Helper helper = stream == null ? null : stream.helpers.get(sender);
      if (stream != null && helper != null) {
        helper.hear(readiness, station.nowNanos());
        helper.ready.removeIf(document -> stream.indexOf(document) < 0);
      }
    } else if (message instanceof Needs needs) {
      Stay stay = handOffs.find(needs.client());
      if (stay != null && !needs.items().isEmpty()) {
        adopt(findOrBegin(stay), needs);
      }
    }
  }

  /**
   * Sends a streaming client's miss to the station that was to fetch the document, or straight to
   * the origin if the mesh is too slow for it.
   *
   * @param otherwise the scheme's own search, for any other miss and after a station has declined
   */
  public void locate(Miss miss, Runnable otherwise) {
    ClientStream stream = miss.trail().isEmpty() ? streamAwaiting(miss.document()) : null;
    if (stream == null) {
      boolean avoidsMesh = miss.trail().isEmpty() && station.nowNanos() < avoidsMeshUntilNanos;
      (avoidsMesh ? (Runnable) miss::giveUp : otherwise).run();
      return;
    }
    Upcoming first = stream.documents.get(0);
    boolean untried = !mesh.isKnown() && stream.helpers.isEmpty();
    if (!untried && !Plan.isMeshFast(mesh, stream, first) && station.self().gateway()) {
      miss.giveUp();
      return;
    }
    // A station that was told to fetch it may have done so a moment ago, if uplinks are fast.
    boolean quick = stream.uplink.secondsFor(ClientStream.sizeOf(first)) < 1;
    Helper best = null;
    for (Helper helper : stream.helpers.values()) {
      if (helper.ready.contains(miss.document())
          || (best == null && quick && helper.wasOrdered(miss.document()))) {
        best = helper;
      }
    }
    if (best == null) {
      otherwise.run();
    } else {
      miss.tryStation(best.id, otherwise);
    }
  }

  /** A document is on its way through this station. */
  public void passing(Passing passing) {
    DocumentId document = passing.copy().id();
    ClientStream stream = passing.isForOwnClient() ? streamAwaiting(document) : null;
    if (stream != null && stream.waiting && stream.indexOf(document) == 0) {
      noteSource(stream, passing);
    } else if (stream != null) {
      arriving.put(document, passing);
    }
  }

  /** The store no longer has the document. */
  public void dropped(DocumentId document) {
    fetcher.dropped(document);
  }

  /** Adds what is waiting for the client, and where. */
  public Explanation explain(Stay stay, Explanation scheme) {
    ClientStream stream = find(stay);
    if (stream == null) {
      return scheme;
    }
    List<Explanation.Waiting> waiting = new ArrayList<>();
    List<Upcoming> here =
        stream.documents.stream().filter(each -> fetcher.has(each.document())).toList();
    waiting.add(waitingAt(station.id(), 1, 0, here));
    for (Helper helper : stream.helpers.values()) {
      List<Upcoming> ready =
          stream.documents.stream().filter(each -> helper.ready.contains(each.document())).toList();
      waiting.add(waitingAt(helper.id, helper.chance, helper.pending(), ready));
    }
    waiting.removeIf(each -> each.askedDocuments() == 0);
    return new Explanation(
        scheme.journey(),
        scheme.documents(),
        scheme.popularDocuments(),
        scheme.neighbours(),
        stream.documents.size(),
        waiting);
  }

  private static Explanation.Waiting waitingAt(
      NodeId id, double chance, int pending, List<Upcoming> ready) {
    long bytes = ready.stream().mapToLong(Upcoming::sizeBytes).sum();
    return new Explanation.Waiting(id, chance, pending + ready.size(), ready.size(), bytes);
  }

  /** The client asks for the document at this index, so it is past those before. */
  private void begin(ClientStream stream, int index) {
    long now = station.nowNanos();
    boolean sought = index > (stream.waiting ? 1 : 0) && !stream.brought;
    if (index > 0) {
      finish(stream, index - 1);
    }
    Upcoming document = stream.documents.get(0);
    stream.ask(document, now);
    if (sought) {
      stream.setRoom(ClientStream.BUFFER_SECONDS, now);
    }
    stream.waitingForUnlisted = false;
    stream.source =
        fetcher.isFetching(document.document())
            ? Source.UNKNOWN
            : fetcher.has(document.document()) ? Source.STORE : Source.ORIGIN;
    Passing begun = arriving.remove(document.document());
    if (begun != null && stream.source == Source.STORE) {
      noteSource(stream, begun);
    }
    fetcher.asked(document.document());
  }

  private void noteSource(ClientStream stream, Passing passing) {
    Passing.Source source = passing.source();
    stream.source = source == null ? Source.ORIGIN : Source.MESH;
    if (source != null) {
      taken(stream.stay.client(), source.holder(), passing.copy().id());
    }
  }

  /** The client has the document at this index. */
  private void finish(ClientStream stream, int index) {
    long now = station.nowNanos();
    long size = ClientStream.sizeOf(stream.documents.get(index));
    if (index == 0 && stream.waiting && stream.source != Source.UNKNOWN) {
      Rate rate =
          stream.source == Source.STORE
              ? stream.hits
              : stream.source == Source.MESH ? mesh : stream.uplink;
      rate.note(size, now - stream.askedAtNanos);
      if (stream.source == Source.ORIGIN) {
        uplink.note(size, now - stream.askedAtNanos);
      }
    }
    fetcher.supplied(stream.brought ? size * (index + 1) : size);
    stream.pass(index + 1, now);
  }

  private void taken(ClientId client, NodeId holder, DocumentId document) {
    ClientStream stream = streams.peek(client);
    Helper helper = stream == null ? null : stream.helpers.get(holder);
    if (helper != null) {
      helper.noteTaken(document);
    }
  }

  private Needs needsOf(ClientStream stream) {
    List<Needs.Item> items = new ArrayList<>();
    int count = LEAST_HANDED_OVER;
    for (Upcoming document : stream.documents) {
      List<NodeId> holders = new ArrayList<>();
      if (fetcher.has(document.document())) {
        holders.add(station.id());
      }
      for (Helper helper : stream.helpers.values()) {
        if (helper.ready.contains(document.document()) && holders.size() < Needs.MAX_HOLDERS) {
          holders.add(helper.id);
        }
      }
      items.add(new Needs.Item(document, holders));
      count = holders.isEmpty() ? count : Math.max(count, items.size());
    }
    return new Needs(
        stream.stay.client(),
        items.subList(0, Math.min(count, items.size())),
        (long) (1e9 * Math.max(0, stream.roomSeconds(station.nowNanos()))),
        stream.uplink.bytesPerSecond(),
        stream.hits.bytesPerSecond(),
        mesh.isRecent() ? mesh.bytesPerSecond() : 0);
  }

  private void adopt(ClientStream stream, Needs needs) {
    long now = station.nowNanos();
    List<Upcoming> documents = needs.items().stream().map(Needs.Item::upcoming).toList();
    if (stream.documents.isEmpty()) {
      stream.list(documents, now);
      stream.brought = true;
    }
    stream.setRoom(Math.min(stream.roomSeconds(now), (double) needs.roomNanos() / 1e9), now);
    stream.uplink.assume(needs.uplinkBytesPerSecond());
    stream.hits.assume(needs.hitBytesPerSecond());
    mesh.assume(needs.meshBytesPerSecond());
    for (Needs.Item item : needs.items()) {
      DocumentId document = item.upcoming().document();
      for (NodeId holder : item.holders()) {
        Helper helper = station.routes().to(holder) == null ? null : stream.helper(holder);
        if (helper != null && stream.indexOf(document) >= 0) {
          helper.ready.add(document);
        }
      }
    }
    station.transport().clientBrought(needs.client(), documents);
    activate(stream);
  }

  private @Nullable ClientStream find(Stay stay) {
    ClientStream stream = streams.peek(stay.client());
    return stream != null && stream.stay == stay ? stream : null;
  }

  private ClientStream findOrBegin(Stay stay) {
    ClientStream known = find(stay);
    ClientStream stream = known == null ? new ClientStream(stay, station.nowNanos()) : known;
    streams.put(stay.client(), stream);
    return stream;
  }

  private @Nullable ClientStream streamAwaiting(DocumentId document) {
    for (ClientStream stream : streams.values()) {
      if (stream.active && stream.indexOf(document) >= 0) {
        return stream;
      }
    }
    return null;
  }

  private void activate(ClientStream stream) {
    stream.active = enabled;
    if (stream.active && !planDue) {
      planDue = true;
      station.clock().after(0, this::planAll);
    }
  }

  private void planAll() {
    planDue = false;
    if (station.nowNanos() - meshAgedAtNanos > MESH_MEMORY_NANOS) {
      meshAgedAtNanos = station.nowNanos();
      mesh.age();
    }
    for (ClientStream stream : streams.values()) {
      if (stream.active && stream.isOver(station.nowNanos())) {
        stream.active = false;
        stays.note(
            stream.stay.journey(), stream.heardAtNanos() - stream.stay.arrivedAtNanos(), false);
        planner.dismiss(stream, null);
      } else if (stream.active) {
        planDue = true;
        planIfDue(stream);
      }
    }
    if (planDue) {
      station.clock().after(PLAN_EVERY_NANOS, this::planAll);
    }
  }

  /** Little changes in less than half the time that one document takes from the origin. */
  private void planIfDue(ClientStream stream) {
    long now = station.nowNanos();
    if (now >= stream.planAtNanos) {
      double seconds = stream.uplink.secondsFor(ClientStream.sizeOf(stream.documents.get(0))) / 2;
      stream.planAtNanos = now + (long) (1e9 * Math.min(seconds, LONGEST_PLAN_SECONDS));
      planner.plan(stream);
    }
  }
}
