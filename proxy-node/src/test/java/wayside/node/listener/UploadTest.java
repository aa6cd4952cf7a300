package wayside.node.listener;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;
import wayside.node.http.ProxyError;
import wayside.node.testing.Barrier;
import wayside.node.testing.IdleLimits;
import wayside.node.testing.OnBothTransports;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.upstream.UpstreamLimits;

class UploadTest extends OnBothTransports {
  private static final String EXPECT = "Expect: 100-continue";
  private static final UpstreamLimits PATIENT = IdleLimits.continueTimeout(Duration.ofMinutes(1));

  @Test
  void bodiesPassWithEitherFramingAndTheConnectionGoesOn() {
    RawOrigin origin = origin((request, out) -> out.respond(200, request.body()));
    RawClient client = client();
    String large = "0123456789".repeat(50_000);
    client.ask("PUT", origin.url("/"), "Content-Length: " + large.length());
    client.send(large);
    assertThat(client.read().body()).isEqualTo(large);

    client.ask("POST", origin.url("/"), "Transfer-Encoding: Chunked");
    client.send("2;note=\"a b\"\r\nab\r\n00A\r\n0123456789\r\n0\r\nTrailer: dropped\r\n\r\n");
    assertThat(client.read().body()).isEqualTo("ab0123456789");

    client.ask("POST", origin.url("/"));
    assertThat(client.read().body()).isEmpty();
    assertThat(origin.requests().get(2).field("Content-Length")).isEqualTo("0");
    assertThat(origin.connectionsAccepted()).isEqualTo(1);
  }

  @Test
  void anUploadThatIsCutShortIsCutShortAtTheOrigin() {
    Barrier begun = new Barrier();
    CompletableFuture<RawMessage> received = new CompletableFuture<>();
    RawOrigin origin =
        onHeads(
            (head, out) -> {
              begun.pass();
              received.complete(out.readBody(head));
            });
    RawClient client = client();
    client.ask("POST", origin.url("/"), "Transfer-Encoding: chunked");
    client.sendChunk("part");
    begun.awaitArrival();
    begun.open();
    client.halfClose();
    assertThat(soon(received).complete()).isFalse();
    assertProxyError(client.read(), 400, "http_request_error");
  }

  @Test
  void theOriginsContinueIsPassedOnOnce() {
    RawOrigin origin =
        onHeads(
            (head, out) -> {
              out.sendHead("HTTP/1.1 100 Go on");
              out.respond(200, out.readBody(head).body());
            });
    RawClient client = client(PATIENT);
    client.ask("POST", origin.url("/"), EXPECT, "Content-Length: 4");
    assertThat(client.read().startLine()).isEqualTo("HTTP/1.1 100 Go on");
    client.send("body");
    assertThat(client.read().body()).isEqualTo("body");
  }

  @Test
  void anUploadThatTheOriginRefusesIsNeverInvited() {
    RawOrigin origin = onHeads((head, out) -> out.respond(401, "who?"));
    RawClient client = client(PATIENT);
    client.ask("POST", origin.url("/"), EXPECT, "Content-Length: 4");
    RawMessage response = client.read();
    assertThat(response.status()).isEqualTo(401);
    assertThat(response.field("Connection")).isEqualTo("close");
  }

  @Test
  void anOriginThatIgnoresExpectStillGetsTheBody() {
    RawOrigin origin = origin((request, out) -> out.respond(200, request.body()));
    RawClient client = client(IdleLimits.continueTimeout(BRIEF));
    client.ask("POST", origin.url("/"), EXPECT, "Content-Length: 4");
    assertThat(client.read().status()).isEqualTo(100);
    client.send("body");
    assertThat(client.read().body()).isEqualTo("body");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anEarlyAnswerReachesAClientThatIsStillSending(boolean originCloses) {
    RawOrigin origin =
        onHeads(
            (head, out) -> {
              out.respond(413, "too large");
              if (originCloses) {
                out.close();
              } else {
                out.readToEnd();
              }
            });
    RawClient client = client();
    client.ask("POST", origin.url("/"), "Content-Length: 16000000");
    client.send(new byte[16_000_000]);
    RawMessage response = client.read();
    assertThat(response.body()).isEqualTo("too large");
    assertThat(response.field("Connection")).isEqualTo("close");
  }

  @Test
  void aSmallUnreadBodyIsSkippedAndNeverTakenForARequest() {
    RawClient client =
        client(request -> Mono.error(new ProxyError(405, "denied", request.target())));
    String body = RawClient.request("GET", "/hidden");
    client.ask("POST", "/first", "Content-Length: " + body.length());
    assertThat(client.read().body()).isEqualTo("/first\n");
    client.send(body);
    assertThat(client.get("/second").body()).isEqualTo("/second\n");
  }

  @Test
  void aResponseCanFlowWhileItsRequestDoes() {
    RawOrigin origin =
        onHeads(
            (head, out) -> {
              out.sendHead("HTTP/1.1 200 OK", "Content-Length: 4");
              out.send(out.readBytes(2));
              out.send(out.readBytes(2));
            });
    RawClient client = client();
    client.send(RawClient.request("POST", origin.url("/"), "Content-Length: 4") + "ab");
    client.readHead();
    assertThat(client.readBytes(2)).isEqualTo("ab");
    client.send("cd");
    assertThat(client.readBytes(2)).isEqualTo("cd");
  }

  private RawOrigin onHeads(RawOrigin.Script script) {
    return own(RawOrigin.startOnHeads(script));
  }
}
