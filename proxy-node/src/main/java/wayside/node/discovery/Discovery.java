package wayside.node.discovery;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.jmdns.ServiceInfo;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import wayside.node.http.Url;
import wayside.node.membership.Membership;

/** Announces a node and its proxy, listens for other nodes, and says whom to greet. */
public final class Discovery implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Discovery.class);

  /** Enough to send the first goodbye, which JmDNS would repeat for some seconds. */
  private static final int GOODBYE_SECONDS = 1;

  /** A DNS label has at most 63 characters. */
  private static final int MAX_ID_IN_NAME = 48;

  private final Announcement self;
  private final Subnet subnet;
  private final SealedText text;
  private final HeardNodes neighbourhood;
  private final Membership membership;
  private final List<Beacon> beacons = new ArrayList<>();
  private final AtomicBoolean strangerReported = new AtomicBoolean();
  private final ScheduledExecutorService threads =
      Executors.newScheduledThreadPool(2, new DefaultThreadFactory("discovery", true));
  private volatile Set<Url> down = Set.of();

  /**
   * Sends nothing before {@link #start}.
   *
   * @param secret the same on all nodes that are to find each other
   * @throws IllegalArgumentException if there can be no multicast at the node's peer address
   */
  public Discovery(Announcement self, double rangeMetres, byte[] secret, Membership membership) {
    InetAddress address = self.peerApi().getAddress();
    Subnet link = Subnet.withMulticastAt(address);
    if (link == null) {
      throw new IllegalArgumentException(
          "--discover needs the node's IPv4 address on the mesh as --peer-listen, not "
              + NetUtil.toAddressString(address));
    }
    this.self = self;
    this.subnet = link;
    this.text = new SealedText(secret);
    this.neighbourhood = new HeardNodes(self, rangeMetres, System::nanoTime);
    this.membership = membership;
  }

  /** A proxy that listens on all addresses is announced on the mesh. */
  public void start(InetSocketAddress proxy) {
    String name = uniqueName();
    ServiceInfo node =
        ServiceInfo.create(
            MdnsResponder.NODES, name, self.peerApi().getPort(), 0, 0, text.write(self));
    ServiceInfo apt =
        ServiceInfo.create(MdnsResponder.APT_PROXIES, uniqueName(), proxy.getPort(), "");
    InetAddress clients = proxy.getAddress();
    if (clients.isAnyLocalAddress() || clients.equals(subnet.own())) {
      beacons.add(new Beacon(subnet.own(), name, List.of(node, apt), this::hear));
    } else {
      beacons.add(new Beacon(subnet.own(), name, List.of(node), this::hear));
      if (Subnet.withMulticastAt(clients) != null) {
        beacons.add(new Beacon(clients, apt.getName(), List.of(apt), null));
      }
    }
    var unused = threads.scheduleWithFixedDelay(this::round, 0, 1, SECONDS);
  }

  @Override
  public void close() {
    beacons.forEach(beacon -> threads.execute(beacon::close));
    threads.shutdown();
    try {
      threads.awaitTermination(GOODBYE_SECONDS, SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void round() {
    try {
      membership.choose(neighbourhood.choose(down)).subscribe(failing -> down = failing);
      beacons.forEach(Beacon::tend);
    } catch (RuntimeException e) {
      LOG.error("Discovery failed at a round", e);
    }
  }

  private void hear(ServiceInfo service) {
    Announcement node =
        text.read(key -> Objects.requireNonNullElse(service.getPropertyString(key), ""));
    if (node != null && subnet.contains(node.peerApi().getAddress())) {
      neighbourhood.hear(node);
    } else if (!strangerReported.getAndSet(true)) {
      LOG.info(
          "Ignoring {}, and any other node that has another {}",
          service.getName(),
          node == null ? "mesh key" : "subnet");
    }
  }

  /** Clones share an id, and must still be heard as two. */
  private String uniqueName() {
    String id = self.id().name().replaceAll("[^A-Za-z0-9]", "-");
    return id.substring(0, Math.min(id.length(), MAX_ID_IN_NAME))
        + "-"
        + UUID.randomUUID().toString().substring(0, 8);
  }
}
