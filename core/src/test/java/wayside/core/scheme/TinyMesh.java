package wayside.core.scheme;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import wayside.core.message.ClientId;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.message.Routed;
import wayside.core.message.Upcoming;
import wayside.core.miss.DocumentRequest;
import wayside.core.movement.Position;
import wayside.core.scheme.TinyFetch.Reply;
import wayside.core.station.CapacityClass;
import wayside.core.station.Explanation;
import wayside.core.station.Profile;
import wayside.core.station.Tuning;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
import wayside.core.time.Timeline;

/**
 * A few stations with one-letter names on an event queue: the smallest host that runs any scheme.
 * Uplinks, cache sizes and tags are given before the links, which make the stations.
 */
public final class TinyMesh {
  public static final long DOCUMENT_BYTES = 1000;
  public static final Duration TTL = Duration.ofMinutes(5);

  /** Every message that was sent, once for each hop, and the scheme's events by name. */
  public final List<Message> messages = new ArrayList<>();

  public final List<String> events = new ArrayList<>();

  /** The links that requests for a document have crossed, which are not among the messages. */
  public int requestHops;

  int historiesRead;

  public int originFetches;
  public int copies;

  /** Stations that hear no messages. */
  public final Set<String> frozen = new HashSet<>();

  public Predicate<Message> loses = message -> false;
  public LongSupplier linkDelayNanos = () -> 1_000_000;
  public boolean linksBusy;
  public boolean uplinksAwaited;

  /** Each fetch ahead that was begun, as station, locator and source. */
  public final List<String> fetchedAhead = new ArrayList<>();

  /** The most of those that any station had under way. */
  public int mostFetchesAhead;

  /** What the origin sends from now on. */
  public long documentBytes = DOCUMENT_BYTES;

  public Duration lifetime = TTL;
  public List<String> documentTags = List.of();

  final Timeline timeline = new Timeline();
  final String schemeName;
  final Tuning tuning;

  private final Map<String, TinyNode> nodes = new TreeMap<>();
  private final Map<String, Long> capacities = new HashMap<>();
  private final Map<String, List<String>> interests = new HashMap<>();
  private Predicate<String> hasUplink = name -> true;

  public TinyMesh(String schemeName) {
    this(schemeName, Tuning.STANDARD);
  }

  public TinyMesh(String schemeName, Tuning tuning) {
    this.schemeName = schemeName;
    this.tuning = tuning;
  }

  /** Leaves only these stations an uplink, as in {@code "gh"}. */
  public TinyMesh gateways(String names) {
    hasUplink = names::contains;
    return this;
  }

  public TinyMesh roomFor(int documents, String station) {
    capacities.put(station, documents * DOCUMENT_BYTES);
    return this;
  }

  public TinyMesh interests(String station, String... tags) {
    interests.put(station, List.of(tags));
    return this;
  }

  public TinyMesh station(String name, double x, double y, CapacityClass capacity) {
    Profile profile =
        new Profile(
            new NodeId(name),
            Position.metres(x, y),
            capacities.getOrDefault(name, 10_000 * DOCUMENT_BYTES),
            capacity,
            hasUplink.test(name),
            interests.getOrDefault(name, List.of()));
    nodes.put(name, new TinyNode(this, profile, nodes.size()));
    return this;
  }

  /** Joins stations, as in {@code "ab bc"}. New ones stand in a row. */
  public TinyMesh links(String pairs) {
    return rewire(pairs, (one, other) -> one.neighbours.up(other.profile));
  }

  public TinyMesh cut(String pairs) {
    return rewire(pairs, (one, other) -> one.neighbours.down(other.id()));
  }

  private TinyMesh rewire(String pairs, BiConsumer<TinyNode, TinyNode> change) {
    for (String pair : pairs.split(" ", -1)) {
      TinyNode one = findOrMake(pair.substring(0, 1));
      TinyNode other = findOrMake(pair.substring(1));
      change.accept(one, other);
      change.accept(other, one);
    }
    nodes.values().forEach(node -> node.routes.recompute(node.id(), id -> node(id).neighbours));
    nodes.values().forEach(node -> node.scheme.topologyChanged());
    return this;
  }

  private TinyNode findOrMake(String name) {
    if (!nodes.containsKey(name)) {
      station(name, 100 * nodes.size(), 0, null);
    }
    return nodes.get(name);
  }

  TinyNode node(NodeId id) {
    return nodes.get(id.name());
  }

  /** Makes a request, and says who answered: a station's name, "origin" or "nobody". */
  public String ask(String station, String document) {
    return await(station, document, false);
  }

  public String askUrgently(String station, String document) {
    return await(station, document, true);
  }

  /** A request by a client that the scheme is told of. */
  public String ask(String station, String client, String document) {
    see(station, client);
    String answerer = ask(station, document);
    nodes.get(station).scheme.clientUsed(new ClientId(client), DocumentId.of(document));
    return answerer;
  }

  private String await(String station, String document, boolean urgent) {
    List<String> answerer = new ArrayList<>();
    begin(station, document, urgent, answerer::add);
    while (answerer.isEmpty()) {
      timeline.step();
    }
    return answerer.get(0);
  }

  /** Makes a request without waiting for it. */
  void begin(String station, String document, boolean urgent, Consumer<String> answered) {
    TinyNode node = nodes.get(station);
    DocumentRequest request =
        new DocumentRequest(DocumentId.of(document), List.of(), node.id(), true, urgent);
    node.resolve(request, reply -> answered.accept(answererOf(reply)));
  }

  private static String answererOf(Reply reply) {
    if (reply == null) {
      return "nobody";
    }
    return reply.source() == null ? "origin" : reply.source().holder().name();
  }

  public void see(String station, String client) {
    nodes.get(station).scheme.clientSeen(new ClientId(client));
  }

  public void needs(String station, String client, List<Upcoming> documents) {
    see(station, client);
    nodes.get(station).scheme.clientNeeds(new ClientId(client), documents);
  }

  /** Gives a station a message that no scheme has sent. */
  public void deliver(String sender, String station, Message message) {
    nodes.get(station).scheme.receive(new NodeId(sender), message);
  }

  public Optional<Explanation> explain(String station, String client) {
    return nodes.get(station).scheme.explain(new ClientId(client));
  }

  public List<String> holdersOfClient(String client) {
    return nodes.keySet().stream().filter(name -> explain(name, client).isPresent()).toList();
  }

  /** The stations that have a fresh copy. */
  public List<String> holdersOf(String document) {
    return holdersOf(document, copy -> true);
  }

  public List<String> primaryHoldersOf(String document) {
    return holdersOf(document, copy -> !copy.secondary());
  }

  private List<String> holdersOf(String document, Predicate<Copy> counts) {
    List<String> holders = new ArrayList<>();
    nodes.forEach(
        (name, node) -> {
          Copy copy = node.fresh(DocumentId.of(document));
          if (copy != null && counts.test(copy)) {
            holders.add(name);
          }
        });
    return holders;
  }

  public void evict(String station, String document) {
    nodes.get(station).store.remove(DocumentId.of(document));
  }

  /** Empties a station's store and its scheme, so quickly that no neighbour notices. */
  public void restart(String station) {
    nodes.get(station).start();
  }

  /** How many hops messages of this kind have made, routed or not. */
  public long sent(Class<? extends Message> type) {
    return messages.stream()
        .map(message -> message instanceof Routed routed ? routed.message() : message)
        .filter(type::isInstance)
        .count();
  }

  /** Lets the stations finish talking, then counts from zero. */
  public TinyMesh settle() {
    pass(Duration.ofSeconds(15));
    messages.clear();
    requestHops = 0;
    return this;
  }

  public void pass(Duration time) {
    timeline.pass(time);
  }

  public long nanos() {
    return timeline.nanos();
  }

  int openMisses() {
    return nodes.values().stream()
        .mapToInt(node -> node.openMisses.size() + node.awaitingStep.size())
        .sum();
  }
}
