package wayside.node.upstream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;
import wayside.node.http.Url;
import wayside.node.listener.ClientListener;
import wayside.node.listener.ListenerLimits;
import wayside.node.testing.Barrier;
import wayside.node.testing.IdleLimits;
import wayside.node.testing.OnBothTransports;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;

class PoolTest extends OnBothTransports {
  private static final UpstreamLimits LIMITS = UpstreamLimits.DEFAULT;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aGetOnAConnectionThatTheOriginDropsIsRetried(boolean byReset) {
    RawOrigin origin = droppingSecondRequests(byReset);
    RawClient client = client();
    client.get(origin.url("/warm"));
    assertThat(client.get(origin.url("/again")).body()).isEqualTo("/again");
    assertThat(origin.connectionsAccepted()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"POST, ''", "POST, body", "PUT, body"})
  void aPostOrABodyIsNeverSentTwice(String method, String body) {
    RawOrigin origin = droppingSecondRequests(false);
    RawClient client = client();
    client.get(origin.url("/warm"));
    client.ask(method, origin.url("/once"), "Content-Length: " + body.length());
    client.send(body);
    assertProxyError(client.read(), 502, "connection_terminated");
    assertThat(origin.connectionsAccepted()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"NTLM TlRM, 2", "negotiate YII=, 2", "Basic YTpi, 1"})
  void aConnectionThatAUserHasSignedInOnServesNobodyElse(String credentials, int connections) {
    RawOrigin origin = origin((request, out) -> out.respond(200, "text"));
    RawClient client = client();
    client.get(origin.url("/"), "Authorization: " + credentials);
    assertThat(client.get(origin.url("/")).body()).isEqualTo("text");
    assertThat(origin.connectionsAccepted()).isEqualTo(connections);
  }

  @Test
  void aGetIsRetriedOnlyOnce() {
    RawOrigin origin =
        origin(
            (request, out) -> {
              if (request.target().equals("/warm")) {
                out.respond(200, "");
              } else {
                out.close();
              }
            });
    RawClient client = client();
    client.get(origin.url("/warm"));
    assertProxyError(client.get(origin.url("/fatal")), 502, "connection_terminated");
    assertThat(origin.requests()).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HTTP/1.1 200 OK\r\nContent-Length: 2\r\nConnection: close\r\n\r\nok",
        "HTTP/1.0 200 OK\r\nContent-Length: 2\r\n\r\nok",
        "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nokHTTP/1.1 404 Unasked\r\n\r\n"
      })
  void aConnectionThatIsClosingOrSaidTooMuchIsNotUsedAgain(String response) {
    RawOrigin origin = origin((request, out) -> out.send(response));
    RawClient client = client();
    assertThat(client.get(origin.url("/1")).body()).isEqualTo("ok");
    assertThat(client.get(origin.url("/2")).body()).isEqualTo("ok");
    assertThat(origin.connectionsAccepted()).isEqualTo(2);
  }

  @Test
  void anUnusedConnectionIsClosedInTime() {
    CompletableFuture<String> closed = new CompletableFuture<>();
    RawOrigin origin =
        origin(
            (request, out) -> {
              out.respond(200, "");
              closed.complete(out.readToEnd());
            });
    client(IdleLimits.timeout(BRIEF)).get(origin.url("/"));
    assertThat(soon(closed)).isEmpty();
  }

  @Test
  void sixtyRequestsToOneOriginAreUnderWayAtOnce() {
    var allHere = new CyclicBarrier(60);
    RawOrigin origin =
        origin(
            (request, out) -> {
              allHere.await();
              out.respond(200, request.target());
            });
    ClientListener proxy = proxy(ListenerLimits.DEFAULT, IdleLimits.perOrigin(8));
    List<RawClient> clients = Stream.generate(() -> client(proxy)).limit(60).toList();
    for (int round = 0; round < 2; round++) {
      for (int i = 0; i < 60; i++) {
        clients.get(i).ask("GET", origin.url("/" + i));
      }
      for (int i = 0; i < 60; i++) {
        assertThat(clients.get(i).read().body()).isEqualTo("/" + i);
      }
    }
    assertThat(origin.connectionsAccepted()).isEqualTo(2 * 60 - 8);
  }

  @Test
  void aRequestPastTheLimitIsRefusedAndEveryEndFreesAPlace() {
    Barrier slow = new Barrier();
    RawOrigin origin =
        origin(
            (request, out) -> {
              slow.pass();
              out.close();
            });
    RawOrigin echo = targetEcho();
    ClientListener proxy = proxy(ListenerLimits.DEFAULT, LIMITS.withRequests(1));
    RawClient first = client(proxy);
    first.ask("GET", origin.url("/"));
    slow.awaitArrival();
    assertProxyError(client(proxy).get(echo.url("/")), 503, "connection_limit_reached");
    slow.open();
    assertThat(first.read().status()).isEqualTo(502);
    assertThat(first.get(echo.url("/")).status()).isEqualTo(200);
    assertThat(first.get(echo.url("/")).status()).isEqualTo(200);
  }

  @Test
  void aSilentOriginIsA504() {
    RawOrigin origin = origin((request, out) -> {});
    RawMessage response = client(LIMITS.withResponseTimeout(BRIEF)).get(origin.url("/"));
    assertProxyError(response, 504, "http_response_timeout");
  }

  @Test
  void aBodyThatStallsIsAFailedTransfer() {
    RawOrigin origin = origin((request, out) -> out.send("HTTP/1.1 200 OK\r\n\r\npart"));
    assertThat(client(LIMITS.withStallTimeout(BRIEF)).get(origin.url("/")).complete()).isFalse();
  }

  @Test
  void anOriginThatTakesNoUploadIsA504() {
    RawOrigin origin = own(RawOrigin.startOnHeads((head, out) -> new Barrier().pass()));
    Body gigabyte = new Body.Held(Collections.nCopies(1024, new byte[1 << 20]), 1 << 30);
    Mono<Response> call = send(LIMITS.withStallTimeout(BRIEF), "POST", origin, gigabyte);
    assertThatThrownBy(call::block)
        .isInstanceOfSatisfying(
            ProxyError.class,
            error -> assertThat(error.type()).isEqualTo("connection_write_timeout"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBodyThatIsDiscardedOrForgottenFreesItsConnection(boolean discarded) {
    CompletableFuture<String> closed = new CompletableFuture<>();
    RawOrigin origin =
        origin(
            (request, out) -> {
              out.sendHead("HTTP/1.1 200 OK", "Content-Length: 10");
              closed.complete(out.readToEnd());
            });
    UpstreamLimits limits = discarded ? LIMITS : IdleLimits.unreadTimeout(BRIEF);
    Body body = send(limits, "GET", origin, Body.empty()).block().body();
    if (discarded) {
      body.discard();
    }
    assertThat(soon(closed)).isEmpty();
    assertThatThrownBy(() -> body.chunks().blockLast()).isInstanceOf(ProxyError.class);
  }

  private Mono<Response> send(UpstreamLimits limits, String method, RawOrigin origin, Body body) {
    RequestHead head = new RequestHead(method, Url.parse(origin.url("/")), Fields.NONE);
    return own(new UpstreamClient(loops, limits)).send(head, body, interim -> {});
  }

  private RawOrigin droppingSecondRequests(boolean byReset) {
    return origin(
        (request, out) -> {
          out.respond(200, request.target());
          out.read();
          if (byReset) {
            out.reset();
          }
          out.close();
        });
  }
}
