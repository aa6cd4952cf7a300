package wayside.node;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import wayside.core.eviction.Policies;
import wayside.core.message.NodeId;
import wayside.core.movement.Position;
import wayside.core.prediction.Predictors;
import wayside.core.scheme.Schemes;
import wayside.core.station.CapacityClass;
import wayside.core.station.Profile;
import wayside.core.station.Tuning;
import wayside.core.store.DocumentId;
import wayside.core.time.Uptime;
import wayside.node.access.AddressList;
import wayside.node.disk.DiskSettings;
import wayside.node.disk.Medium;
import wayside.node.disk.WallClock;
import wayside.node.http.Url;
import wayside.node.https.SiteCa;
import wayside.node.keys.AdminToken;
import wayside.node.keys.MeshKey;
import wayside.node.membership.Membership;
import wayside.node.peer.LinkDelay;
import wayside.node.proxy.MappedNames;
import wayside.node.recipe.Recipes;
import wayside.node.uplink.Lifetimes;
import wayside.node.uplink.Mapping;
import wayside.node.uplink.OfflineMode;
import wayside.node.upstream.Parent;
import wayside.node.upstream.Trust;

/**
 * What a node is started with. Unless told otherwise it stands alone, on free ports of the loopback
 * address, and writes nothing. Each method refuses a bad value with an {@link
 * IllegalArgumentException} that says why.
 */
public final class NodeSettings {
  // Memory is run for hits, and the disk for bytes. docs/eviction.md has the measurements.
  public static final String DEFAULT_POLICY = "gdsf";

  private static final long DEFAULT_CACHE_BYTES = 64 << 20;

  private static final long MIN_UPLINK_RATE = 1_000;
  private static final int MAX_MAPPINGS = 256;
  private static final Pattern TAG = Pattern.compile("[!-~&&[^,]]{1,64}");

  /** For a cache that has to be on the heap. The rest is for downloads and the program itself. */
  private static final double MAX_HEAP_SHARE = 0.6;

  final NodeId id;
  @Nullable Position position;
  @Nullable CapacityClass capacityClass;
  boolean hasUplink = true;
  List<String> tags = List.of();
  InetSocketAddress clientAddress = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
  InetSocketAddress peerAddress = clientAddress;
  InetSocketAddress adminAddress = clientAddress;
  List<Url> peers = List.of();
  boolean peersExpectTls;
  @Nullable MeshKey meshKey;
  boolean openPeers;
  @Nullable AdminToken adminToken;
  @Nullable Double discoveryRangeMetres;
  String scheme = "fuzzy";
  @Nullable String predictor;
  Tuning tuning = Tuning.STANDARD;
  private @Nullable String policy;
  long cacheBytes = Math.min(DEFAULT_CACHE_BYTES, Runtime.getRuntime().maxMemory() / 4);
  private @Nullable Long bufferBytes;
  @Nullable DiskSettings disk;
  @Nullable Url origin;
  AddressList allowedClients = AddressList.DEFAULT_CLIENTS;
  Set<Integer> tunnelPorts = Set.of(443);
  Duration originTimeout = Duration.ofSeconds(60);
  Trust trust = Trust.system();
  @Nullable SiteCa siteCa;
  @Nullable Parent parent;
  List<Mapping> mappings = List.of();
  @Nullable Long uplinkBytesPerSecond;
  private Lifetimes lifetimes = Lifetimes.NONE;
  private Recipes recipes = Recipes.NONE;
  OfflineMode offlineMode = OfflineMode.AUTO;
  boolean offlineOverrulesOrigin;
  boolean fetchesAhead = true;
  @Nullable Path accessLog;
  int threads = Runtime.getRuntime().availableProcessors();
  LongSupplier nanoTime = System::nanoTime;
  Function<Uptime, WallClock> wallClock = WallClock::new;
  Medium medium = Medium.real();
  @Nullable Experiment experiment;

  public NodeSettings(String id) {
    this.id = new NodeId(id);
  }

  public NodeSettings at(Position place) {
    position = place;
    return this;
  }

  /** Declares a class, in place of the one that neighbours would derive from the cache's size. */
  public NodeSettings capacityClass(CapacityClass declared) {
    capacityClass = declared;
    return this;
  }

  /** Without an uplink, the node reaches origins only through a gateway in the mesh. */
  public NodeSettings uplink(boolean present) {
    hasUplink = present;
    return this;
  }

  /** What the node's clients are interested in, in the words of Cache-Tag fields. */
  public NodeSettings tags(List<String> interests) {
    require(interests.size() <= Profile.MAX_TAGS, "at most " + Profile.MAX_TAGS + " tags");
    for (String tag : interests) {
      require(
          TAG.matcher(tag).matches(),
          "a tag is 1 to 64 ASCII characters with no space or comma, not '" + tag + "'");
    }
    tags = List.copyOf(interests);
    return this;
  }

  /** Port 0 picks a free one. */
  public NodeSettings listen(
      InetSocketAddress clients, InetSocketAddress neighbours, InetSocketAddress admin) {
    for (InetSocketAddress address : List.of(clients, neighbours, admin)) {
      require(!address.isUnresolved(), "cannot resolve '" + address.getHostString() + "'");
    }
    clientAddress = clients;
    peerAddress = neighbours;
    adminAddress = admin;
    return this;
  }

  public NodeSettings peers(List<Url> peerApis) {
    require(peerApis.size() <= Membership.MAX_PEERS, "at most " + Membership.MAX_PEERS + " peers");
    for (Url peer : peerApis) {
      require(
          peer.target().equals("/"), "a peer is a URL such as http://10.0.0.2:3129, not " + peer);
    }
    // A peer is known by its address alone. It is the key that turns on TLS.
    peers = peerApis.stream().map(peer -> new Url("http", peer.host(), peer.port(), "/")).toList();
    peersExpectTls = !peers.equals(peerApis);
    return this;
  }

  public NodeSettings meshKey(MeshKey key) {
    meshKey = key;
    return this;
  }

  /** Lets the peer API leave loopback with no key. */
  public NodeSettings openPeers(boolean allowed) {
    openPeers = allowed;
    return this;
  }

  public NodeSettings adminToken(AdminToken token) {
    adminToken = token;
    return this;
  }

  /** Finds neighbours by multicast, no further off than this. The range may be infinite. */
  public NodeSettings discover(double rangeMetres) {
    require(rangeMetres > 0, "the range must be more than 0 metres");
    discoveryRangeMetres = rangeMetres;
    return this;
  }

  public NodeSettings scheme(String name) {
    Schemes.requireKnown(name);
    scheme = name;
    return this;
  }

  /** Null for the scheme's own. */
  public NodeSettings predictor(@Nullable String name) {
    if (name != null) {
      Predictors.requireKnown(name);
    }
    predictor = name;
    return this;
  }

  public NodeSettings tuning(Tuning constants) {
    tuning = constants;
    return this;
  }

  /** By default that of the scheme's paper, as in a scenario, or else {@link #DEFAULT_POLICY}. */
  public NodeSettings policy(String name) {
    Policies.requireKnown(name);
    policy = name;
    return this;
  }

  public NodeSettings cacheBytes(long bytes) {
    long heap = Runtime.getRuntime().maxMemory();
    require(bytes >= 0, "the cache's size cannot be negative");
    require(
        MemoryBudget.fitsOffHeap(bytes) || bytes <= heap * MAX_HEAP_SHARE,
        "a cache of %d MB does not fit a heap of %d MB; allow more with JAVA_OPTS=-Xmx%dm"
            .formatted(bytes >> 20, heap >> 20, (bytes >> 19) + 64));
    cacheBytes = bytes;
    return this;
  }

  /** The memory budget: all that connections, transfers and the disk may hold beside the cache. */
  public NodeSettings bufferBytes(long bytes) {
    long heap = Runtime.getRuntime().maxMemory();
    require(bytes >= MemoryBudget.MIN_BYTES, "the buffers need at least 4MB");
    require(
        bytes <= heap / 4 * 3,
        "buffers of %d MB do not fit a heap of %d MB; allow more with JAVA_OPTS=-Xmx%dm"
            .formatted(bytes >> 20, heap >> 20, (bytes >> 19) + 64));
    bufferBytes = bytes;
    return this;
  }

  /** The free floor is the space on the file system that the tier leaves to others. */
  public NodeSettings disk(Path directory, long capacityBytes, long freeFloorBytes) {
    disk = new DiskSettings(directory, capacityBytes, freeFloorBytes);
    return this;
  }

  /** Makes the node a reverse proxy for this origin as well. */
  public NodeSettings origin(Url root) {
    require(root.target().equals("/"), "an origin is a URL with no path, not " + root);
    origin = root;
    return this;
  }

  public NodeSettings allowedClients(AddressList addresses) {
    allowedClients = addresses;
    return this;
  }

  public NodeSettings tunnelPorts(Set<Integer> ports) {
    require(ports.stream().allMatch(port -> port > 0 && port < 1 << 16), "a port is 1 to 65535");
    tunnelPorts = Set.copyOf(ports);
    return this;
  }

  /** How long an origin may be silent, before its response or within it. */
  public NodeSettings originTimeout(Duration timeout) {
    require(timeout.toMillis() >= 1, "the origin timeout must be at least 1ms");
    originTimeout = timeout;
    return this;
  }

  /** Adds the authorities in a PEM file to those that HTTPS origins are checked against. */
  public NodeSettings trust(Path pemFile) {
    trust = trust.plus(pemFile);
    return this;
  }

  /** Caches HTTPS for the hosts that this site.pem covers. */
  public NodeSettings siteCa(Path pemFile) {
    siteCa = SiteCa.read(pemFile);
    return this;
  }

  public NodeSettings parent(Parent proxy) {
    parent = proxy;
    return this;
  }

  public NodeSettings mappings(List<Mapping> rules) {
    require(rules.size() <= MAX_MAPPINGS, "at most " + MAX_MAPPINGS + " names can be mapped");
    Set<Url> names = new HashSet<>();
    rules.forEach(rule -> require(names.add(rule.name()), rule.name() + " is mapped twice"));
    mappings = List.copyOf(rules);
    return this;
  }

  /** One limit for the bodies and tunnels of all origins. */
  public NodeSettings uplinkRate(long bytesPerSecond) {
    require(bytesPerSecond >= MIN_UPLINK_RATE, "the uplink rate must be at least 8kbit or 1KB");
    uplinkBytesPerSecond = bytesPerSecond;
    return this;
  }

  public NodeSettings lifetimes(Lifetimes rules) {
    lifetimes = rules;
    return this;
  }

  /** They count for URLs that no lifetime rule matches. */
  public NodeSettings recipes(Recipes all) {
    recipes = all;
    return this;
  }

  /** Overruling lets stale copies stand in even where the origin demanded validation. */
  public NodeSettings offline(OfflineMode mode, boolean overruleOrigin) {
    offlineMode = mode;
    offlineOverrulesOrigin = overruleOrigin;
    return this;
  }

  /** Whether to fetch what clients have not asked for yet. It does unless told otherwise. */
  public NodeSettings fetchAhead(boolean allowed) {
    fetchesAhead = allowed;
    return this;
  }

  public NodeSettings accessLog(Path file) {
    accessLog = file;
    return this;
  }

  /** How many threads do network I/O; by default one for each core. */
  public NodeSettings threads(int count) {
    require(count >= 1, "a node needs at least one thread");
    threads = count;
    return this;
  }

  /** The clock that documents age by. */
  public NodeSettings clock(LongSupplier monotonicNanos) {
    nanoTime = monotonicNanos;
    return this;
  }

  /** For the testbed only. */
  public NodeSettings experiment(Experiment conditions) {
    experiment = conditions;
    return this;
  }

  Recipes recipes() {
    return lifetimes.before(recipes);
  }

  /** Hosts that a recipe names in vain if their clients use HTTPS. */
  List<String> tunnelledRecipeHosts() {
    return recipes.namedHosts().stream()
        .filter(host -> siteCa == null || !siteCa.covers(host))
        .filter(host -> origin == null || !origin.host().equals(host))
        .filter(host -> mappings.stream().noneMatch(it -> it.name().host().equals(host)))
        .toList();
  }

  MappedNames mappedNames() {
    return new MappedNames(mappings.stream().map(Mapping::name).toList());
  }

  MemoryBudget memoryBudget() {
    MemoryBudget budget = MemoryBudget.of(bufferBytes, cacheBytes);
    return siteCa != null && bufferBytes == null ? budget.besideTls() : budget;
  }

  String memoryPolicy() {
    return policy != null ? policy : Schemes.policyOf(scheme).orElse(DEFAULT_POLICY);
  }

  LinkDelay linkDelay() {
    if (experiment == null) {
      return LinkDelay.NONE;
    }
    Experiment.Network network = experiment.network();
    return new LinkDelay(
        experiment.linkDelay(),
        network != null && network.limitsBandwidth() ? network::book : null);
  }

  /** Nodes that share a seed must not draw the same query ids. */
  long seed() {
    return experiment == null
        ? new SplittableRandom().nextLong()
        : experiment.seed() ^ DocumentId.of(id.name()).low();
  }

  Profile profile() {
    long capacity = disk == null ? cacheBytes : Math.max(cacheBytes, disk.capacityBytes());
    return new Profile(id, position, capacity, capacityClass, hasUplink, tags);
  }

  /** As a structured field's member (RFC 9651), where a token cannot begin with a digit. */
  String memberName() {
    return Character.isLetter(id.name().charAt(0)) ? id.name() : '"' + id.name() + '"';
  }

  private static void require(boolean condition, String fault) {
    if (!condition) {
      throw new IllegalArgumentException(fault);
    }
  }
}
