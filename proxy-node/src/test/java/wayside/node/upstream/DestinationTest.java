package wayside.node.upstream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import wayside.node.access.DestinationRules;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.Url;
import wayside.node.testing.Barrier;
import wayside.node.testing.OnBothTransports;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.Relay;

/** Names, address rules and the parent proxy. Every name that resolves leads to loopback. */
class DestinationTest extends OnBothTransports {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final Resolver.Lookup ONE_NAME =
      name -> {
        if (!name.equals("origin.local")) {
          throw new UnknownHostException(name);
        }
        return new InetAddress[] {LOOPBACK};
      };

  @Test
  void namesAreResolvedAndAnUnknownOneIsA502() {
    RawOrigin origin = targetEcho();
    RawClient client = client(new Relay(upstream(null, ONE_NAME)));
    assertThat(client.get("http://origin.local:" + origin.port() + "/a").body()).isEqualTo("/a");
    assertProxyError(client.get("http://unknown.test/"), 502, "dns_error");
  }

  @Test
  void aSilentResolverIsA504AndIsAskedOnce() {
    AtomicInteger lookups = new AtomicInteger();
    Resolver.Lookup silent =
        name -> {
          lookups.incrementAndGet();
          new Barrier().pass();
          throw new UnknownHostException(name);
        };
    UpstreamLimits limits = UpstreamLimits.DEFAULT.withConnectTimeout(BRIEF);
    RawClient client =
        client(new Relay(own(new UpstreamClient(loops, limits, Trust.system(), null, silent))));
    assertProxyError(client.get("http://silent.test/"), 504, "dns_timeout");
    assertProxyError(client.get("http://silent.test/"), 504, "dns_timeout");
    assertThat(lookups).hasValue(1);
  }

  @Test
  void anOriginThatIsDownIsA502() throws IOException {
    Socket bound = own(new Socket()); // It holds a port on which nothing listens.
    bound.bind(new InetSocketAddress(LOOPBACK, 0));
    RawMessage response = client().get("http://127.0.0.1:" + bound.getLocalPort() + "/");
    assertProxyError(response, 502, "connection_refused");
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "it needs a second loopback address")
  void theNextAddressIsTriedWhenOneRefuses() throws IOException {
    RawOrigin origin = targetEcho();
    InetAddress deaf = InetAddress.getByName("127.0.0.2");
    own(new Socket()).bind(new InetSocketAddress(deaf, origin.port()));
    RawClient client =
        client(new Relay(upstream(null, name -> new InetAddress[] {deaf, LOOPBACK})));
    assertThat(client.get("http://two.test:" + origin.port() + "/a").body()).isEqualTo("/a");
  }

  /** Within the test's patience only a race gets past them: in turn, each would take minutes. */
  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "it needs a second loopback address")
  void silentAddressesAreRacedAndForbiddenOnesNeverTried() throws IOException {
    RawOrigin origin = targetEcho();
    InetAddress silent = InetAddress.getByName("127.0.0.2");
    InetAddress forbidden = InetAddress.getByName("127.0.0.3");
    // Linux ignores a connection once the backlog, and one more, are waiting.
    own(new ServerSocket(origin.port(), 1, silent));
    own(new Socket(silent, origin.port()));
    own(new Socket(silent, origin.port()));
    ServerSocketChannel closed = own(ServerSocketChannel.open());
    closed.bind(new InetSocketAddress(forbidden, origin.port())).configureBlocking(false);
    UpstreamLimits limits = UpstreamLimits.DEFAULT.withConnectTimeout(Duration.ofMinutes(10));
    Resolver.Lookup three = name -> new InetAddress[] {silent, forbidden, LOOPBACK};
    UpstreamClient upstream = own(new UpstreamClient(loops, limits, Trust.system(), null, three));
    RawClient client = client(new Relay(upstream, to -> !to.getAddress().equals(forbidden)));
    assertThat(client.get("http://three.test:" + origin.port() + "/a").body()).isEqualTo("/a");
    assertThat(closed.accept()).isNull();
  }

  @Test
  void addressFamiliesTakeTurns() {
    List<InetSocketAddress> found =
        Stream.of("2001:db8::1", "2001:db8::2", "2001:db8::3", "192.0.2.1")
            .map(address -> new InetSocketAddress(address, 80))
            .toList();
    assertThat(AddressRace.interleaved(found))
        .containsExactly(found.get(0), found.get(3), found.get(1), found.get(2));
  }

  @Test
  void aRemoteClientCannotReachLoopbackByNameNumberTunnelOrPooledConnection() throws IOException {
    RawOrigin origin = targetEcho();
    String byName = "origin.local:" + origin.port();
    UpstreamClient upstream = upstream(null, ONE_NAME);
    assertThat(client(new Relay(upstream)).get("http://" + byName + "/").status()).isEqualTo(200);

    RawClient remote = remoteClient(upstream);
    for (String server :
        List.of(byName, origin.authority(), "[::ffff:127.0.0.1]:" + origin.port())) {
      assertProxyError(remote.get("http://" + server + "/"), 403, "destination_ip_prohibited");
    }
    remote.ask("CONNECT", byName);
    assertProxyError(remote.read(), 403, "destination_ip_prohibited");
    assertThat(origin.requests()).hasSize(1);
    assertThat(origin.connectionsAccepted()).isEqualTo(1);
  }

  @Test
  void aRequestThatIsCancelledWhileItConnectsIsNotSent() {
    Barrier lookingUp = new Barrier();
    RawOrigin origin = targetEcho();
    UpstreamClient upstream =
        upstream(
            null,
            name -> {
              lookingUp.pass();
              return new InetAddress[] {LOOPBACK};
            });
    Url url = Url.parse("http://slow.test:" + origin.port() + "/cancelled");
    upstream
        .send(new RequestHead("DELETE", url, Fields.NONE), Body.empty(), interim -> {})
        .subscribe()
        .dispose();
    lookingUp.open();
    await().until(() -> origin.connectionsAccepted() == 1);
    client(new Relay(upstream)).get(url.withTarget("/next").toString());
    assertThat(origin.requests()).extracting(RawMessage::target).containsExactly("/next");
  }

  @Test
  void aParentGetsPlainRequestsInAbsoluteFormOnOneConnection() {
    RawOrigin parent = targetEcho();
    RawClient client = client(new Relay(upstream(parent, ONE_NAME)));
    for (String url : List.of("http://one.test/a|b", "http://two.test:81/")) {
      assertThat(client.get(url).body()).isEqualTo(url);
    }
    assertThat(parent.requests().get(1).field("Host")).isEqualTo("two.test:81");
    assertThat(parent.connectionsAccepted()).isEqualTo(1);
  }

  @Test
  void aParentOnLoopbackServesRemoteClientsButIsNoWayAroundTheRules() throws IOException {
    RawOrigin parent = targetEcho();
    RawClient remote = remoteClient(upstream(parent, ONE_NAME));
    assertThat(remote.get("http://known-to-the-parent.test/").status()).isEqualTo(200);
    for (String host : List.of("origin.local", "127.0.0.1", "0x7f.1", "0177.0.0.1.")) {
      assertProxyError(remote.get("http://" + host + "/"), 403, "destination_ip_prohibited");
    }
    assertThat(parent.requests()).hasSize(1);
  }

  @Test
  void aTunnelGoesThroughTheParentWithItsFirstBytes() {
    RawOrigin parent =
        origin(
            (request, out) -> {
              out.send("HTTP/1.0 200 Established\r\nContent-Length: 1\r\n\r\nhello");
              out.send(out.readBytes(4));
            });
    RawClient client = client(new Relay(upstream(parent, ONE_NAME)));
    client.ask("CONNECT", "far.test:443");
    assertThat(client.readHead().status()).isEqualTo(200);
    client.send("ping");
    assertThat(client.readBytes(9)).isEqualTo("helloping");
    assertThat(parent.requests().get(0).startLine()).isEqualTo("CONNECT far.test:443 HTTP/1.1");
  }

  @Test
  void aParentsRefusalOfATunnelIsNamed() {
    RawOrigin parent = origin((request, out) -> out.respond(503, "busy"));
    RawClient client = client(new Relay(upstream(parent, ONE_NAME)));
    client.ask("CONNECT", "far.test:443");
    RawMessage response = client.read();
    assertProxyError(response, 502, "destination_unavailable");
    assertThat(response.body()).contains("503");
  }

  /** A client that the rules take for one elsewhere on the network. */
  private RawClient remoteClient(UpstreamClient upstream) {
    DestinationRules rules = new DestinationRules(Set.of(), Set.of());
    return client(new Relay(upstream, rules::allowsAnyClient));
  }

  private UpstreamClient upstream(RawOrigin parent, Resolver.Lookup lookup) {
    Parent url = parent == null ? null : Parent.parse(parent.url("/"));
    return own(new UpstreamClient(loops, UpstreamLimits.DEFAULT, Trust.system(), url, lookup));
  }
}
