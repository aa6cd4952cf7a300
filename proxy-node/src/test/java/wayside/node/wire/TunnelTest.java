package wayside.node.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.testing.Limits;
import wayside.node.testing.OnBothTransports;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.RawSocket;

class TunnelTest extends OnBothTransports {
  /** The raw origin runs its script after a head, so each tunnel starts with one. */
  private static final String HELLO = "HELLO there\r\n\r\n";

  @Test
  void bytesFlowBothWaysAtOnceIncludingThoseSentBeforeThe200() {
    RawOrigin server =
        origin(
            (hello, out) -> {
              for (int i = 0; i < 200; i++) {
                out.send(out.readBytes(10_000));
              }
            });
    byte[] sent = new byte[2_000_000];
    new Random(1).nextBytes(sent);
    RawClient client = client();
    client.send(RawClient.request("CONNECT", server.authority()) + HELLO);
    assertThat(client.readHead().fields()).isEqualTo(Fields.NONE);
    CompletableFuture<Void> sending = meanwhile(() -> client.send(sent));
    assertThat(client.readBytes(sent.length)).isEqualTo(new String(sent, ISO_8859_1));
    soon(sending);
  }

  @Test
  void aHalfCloseIsPassedOnAndTheAnswerStillComes() {
    RawOrigin server =
        origin(
            (hello, out) -> {
              out.send(out.readToEnd().repeat(100_000));
              out.close();
            });
    RawClient client = client();
    client.send(RawClient.request("CONNECT", server.authority()) + HELLO + "last");
    client.halfClose();
    assertThat(client.readHead().status()).isEqualTo(200);
    assertThat(client.readToEnd()).isEqualTo("last".repeat(100_000));
  }

  @Test
  void aResetAtEitherEndClosesTheOther() {
    RawOrigin resetting = origin((hello, out) -> out.reset());
    assertThat(open(client(), resetting).readToEnd()).isEmpty();

    CompletableFuture<String> closed = new CompletableFuture<>();
    RawClient client = open(client(), greeting(closed));
    client.readBytes(2);
    client.reset();
    assertThat(soon(closed)).isEmpty();
  }

  @Test
  void anIdleTunnelIsClosedAtBothEnds() {
    CompletableFuture<String> closed = new CompletableFuture<>();
    RawOrigin server = greeting(closed);
    RawClient client = client(new Limits().tunnelIdleTimeout(BRIEF).build());
    open(client, server).readToEnd();
    assertThat(soon(closed)).isEmpty();
  }

  @Test
  void whatFollowsARefusedConnectIsNotReadAsARequest() {
    RawClient client = client(request -> Mono.error(new ProxyError(403, "denied", "no")));
    client.send(RawClient.request("CONNECT", "a.test:25") + RawClient.request("GET", "/"));
    assertThat(client.read().status()).isEqualTo(403);
    assertThat(client.readToEnd()).isEmpty();
  }

  @Test
  void aWebSocketUpgradeBecomesATunnel() {
    RawOrigin origin =
        origin(
            (request, out) -> {
              out.send(
                  RawSocket.head(
                          "HTTP/1.1 101 Switching Protocols",
                          "Upgrade: websocket",
                          "Connection: Upgrade")
                      + "\u0081\u0002hi");
              out.send(out.readBytes(4));
            });
    RawClient client = client();
    RawMessage response =
        client.get(origin.url("/chat"), "Upgrade: websocket", "Connection: Upgrade");
    assertThat(response.status()).isEqualTo(101);
    assertThat(response.fields())
        .isEqualTo(Fields.of("Upgrade", "websocket", "Connection", "Upgrade"));
    assertThat(client.readBytes(4)).isEqualTo("\u0081\u0002hi");
    client.send("\0\r\n\u00ff");
    assertThat(client.readBytes(4)).isEqualTo("\0\r\n\u00ff");
  }

  @Test
  void aDeclinedUpgradeLeavesTheConnectionToHttp() {
    RawOrigin origin = targetEcho();
    RawClient client = client();
    assertThat(client.get(origin.url("/a"), "Upgrade: websocket", "Connection: Upgrade").body())
        .isEqualTo("/a");
    assertThat(client.get(origin.url("/b")).body()).isEqualTo("/b");
  }

  private RawOrigin greeting(CompletableFuture<String> rest) {
    return origin(
        (hello, out) -> {
          out.send("hi");
          rest.complete(out.readToEnd());
        });
  }

  private static RawClient open(RawClient client, RawOrigin server) {
    client.send(RawClient.request("CONNECT", server.authority()) + HELLO);
    assertThat(client.readHead().status()).isEqualTo(200);
    return client;
  }
}
