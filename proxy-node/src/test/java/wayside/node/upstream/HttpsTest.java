package wayside.node.upstream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.node.listener.ClientListener;
import wayside.node.listener.ListenerLimits;
import wayside.node.testing.Barrier;
import wayside.node.testing.OnBothTransports;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.Relay;
import wayside.node.testing.SelfSigned;

class HttpsTest extends OnBothTransports {
  private static final Resolver.Lookup ALL_LOOPBACK =
      name -> new InetAddress[] {InetAddress.getLoopbackAddress()};

  @TempDir static Path folder;
  private static SelfSigned identity;

  @BeforeAll
  static void makeCertificate() throws Exception {
    identity = SelfSigned.forName("dns:origin.test", folder);
  }

  @Test
  void aTrustedOriginIsFetchedOnOneConnection() {
    String large = "x".repeat(300_000);
    RawOrigin origin = secure((request, out) -> out.respond(200, large));
    RawClient client = client(trusted(), null);
    assertThat(client.get(url("origin.test", origin)).body()).isEqualTo(large);
    assertThat(client.get(url("origin.test", origin)).body()).isEqualTo(large);
    assertThat(origin.connectionsAccepted()).isEqualTo(1);
  }

  @Test
  void anUnknownAuthorityOrAnotherNameIsRefusedBeforeTheRequestIsSent() {
    RawOrigin origin = secure((request, out) -> out.respond(200, ""));
    assertProxyError(
        client(Trust.system(), null).get(url("origin.test", origin)), 502, "tls_certificate_error");

    RawClient client = client(trusted(), null);
    assertThat(client.get(url("origin.test", origin)).status()).isEqualTo(200);
    assertProxyError(client.get(url("other.test", origin)), 502, "tls_certificate_error");
    assertProxyError(client.get(url("127.0.0.1", origin)), 502, "tls_certificate_error");
    assertThat(origin.requests()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"intranet, intranet", "origin.test., origin.test", "origin.test, origin.test"})
  void everyNameIsSentAsSni(String host, String name) throws IOException {
    ServerSocket server = own(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
    client(trusted(), null).ask("GET", "https://" + host + ":" + server.getLocalPort() + "/");
    server.setSoTimeout(20_000);
    DataInputStream hello = new DataInputStream(own(server.accept()).getInputStream());
    hello.skipNBytes(3); // The record's type and version.
    String record = new String(hello.readNBytes(hello.readUnsignedShort()), ISO_8859_1);
    assertThat(record).contains("\0\0" + (char) name.length() + name);
  }

  @Test
  void aServerThatNeverShakesHandsIsA504() throws IOException {
    ServerSocket mute = own(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
    UpstreamLimits limits = UpstreamLimits.DEFAULT.withConnectTimeout(BRIEF);
    RawClient client = client(new Relay(own(new UpstreamClient(loops, limits, trusted(), null))));
    assertProxyError(
        client.get("https://127.0.0.1:" + mute.getLocalPort() + "/"), 504, "connection_timeout");
  }

  @Test
  void httpsGoesThroughAParentsTunnel() {
    RawOrigin origin = secure((request, out) -> out.respond(200, request.target()));
    RawMessage response = client(trusted(), parent()).get(url("origin.test", origin));
    assertThat(response.body()).isEqualTo("/");
  }

  /** RFC 9112, section 9.8. Stopping the parent ends the stream without the origin's alert. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBodyWithoutALengthIsWholeOnlyAfterTheClosureAlert(boolean alert) {
    Barrier end = new Barrier();
    RawOrigin origin =
        secure(
            (request, out) -> {
              out.send("HTTP/1.1 200 OK\r\n\r\nbody");
              end.pass();
              out.close();
            });
    UpstreamClient parentsUpstream = upstream(Trust.system(), null);
    ClientListener parent = listen(ListenerLimits.DEFAULT, new Relay(parentsUpstream));
    RawClient client = client(trusted(), parent);
    client.ask("GET", url("origin.test", origin));
    RawMessage head = client.readHead();
    if (alert) {
      end.open();
    } else {
      parentsUpstream.close();
    }
    assertThat(client.readBody(head).complete()).isEqualTo(alert);
  }

  @Test
  void anAuthorityIsReadFromAPemFileHoweverItWasSaved() throws Exception {
    RawOrigin origin = secure((request, out) -> out.respond(200, ""));
    for (byte[] saved :
        List.of(
            ("\ufeffOur school\r\n" + identity.pem()).getBytes(UTF_8),
            identity.pem().getBytes(UTF_16))) {
      Trust trust =
          new Trust(false, List.of(), null).plus(Files.write(folder.resolve("ca.pem"), saved));
      assertThat(client(trust, null).get(url("origin.test", origin)).status()).isEqualTo(200);
    }
  }

  @Test
  void aBadPemFileIsNamedWithItsFault() throws Exception {
    Path file = folder.resolve("bad.pem");
    Files.write(file, identity.certificate().getEncoded());
    assertThatThrownBy(() -> Trust.system().plus(file))
        .hasMessage(file + " has no certificate in PEM form");
    Files.writeString(file, identity.pem() + identity.pem().substring(0, 100));
    assertThatThrownBy(() -> Trust.system().plus(file))
        .hasMessage(file + " has a damaged certificate");
    Files.delete(file);
    assertThatThrownBy(() -> Trust.system().plus(file)).hasMessage(file + " does not exist");
  }

  private static Trust trusted() {
    return new Trust(false, List.of(identity.certificate()), null);
  }

  private static String url(String host, RawOrigin origin) {
    return "https://" + host + ":" + origin.port() + "/";
  }

  private RawOrigin secure(RawOrigin.Script script) {
    return own(RawOrigin.start(identity.sockets(), script));
  }

  private ClientListener parent() {
    return listen(ListenerLimits.DEFAULT, new Relay(upstream(Trust.system(), null)));
  }

  private RawClient client(Trust trust, ClientListener parent) {
    Parent url =
        parent == null ? null : Parent.parse("http://127.0.0.1:" + parent.address().getPort());
    return client(new Relay(upstream(trust, url)));
  }

  private UpstreamClient upstream(Trust trust, Parent parent) {
    return own(new UpstreamClient(loops, UpstreamLimits.DEFAULT, trust, parent, ALL_LOOPBACK));
  }
}
