package wayside.node.listener;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.testing.Barrier;
import wayside.node.testing.OnBothTransports;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.wire.EventLoops;

class ConnectionTest extends OnBothTransports {
  @Test
  void tenPipelinedGetsAreAnsweredInOrderBehindASlowOne() {
    Barrier slow = new Barrier();
    RawOrigin origin =
        origin(
            (request, out) -> {
              slow.pass();
              out.respond(200, request.target());
            });
    RawClient client = client();
    client.send(
        IntStream.range(0, 10)
            .mapToObj(i -> RawClient.request("GET", origin.url("/" + i)))
            .collect(Collectors.joining()));
    slow.awaitArrival();
    slow.open();
    for (int i = 0; i < 10; i++) {
      assertThat(client.read().body()).isEqualTo("/" + i);
    }
    assertThat(origin.connectionsAccepted()).isEqualTo(1);
  }

  @Test
  void aHalfClosedClientGetsAllItsAnswers() {
    Barrier slow = new Barrier();
    String large = "x".repeat(300_000);
    RawOrigin origin =
        origin(
            (request, out) -> {
              slow.pass();
              out.respond(200, large + request.target());
            });
    RawClient client = client();
    client.ask("GET", origin.url("/1"));
    client.ask("GET", origin.url("/2"));
    client.halfClose();
    slow.awaitArrival();
    slow.open();
    assertThat(client.read().body()).isEqualTo(large + "/1");
    assertThat(client.read().body()).isEqualTo(large + "/2");
    assertThat(client.readToEnd()).isEmpty();
  }

  @Test
  void aResetCancelsTheRequestAtTheOrigin() {
    CompletableFuture<String> asked = new CompletableFuture<>();
    CompletableFuture<String> dropped = new CompletableFuture<>();
    RawOrigin origin =
        origin(
            (request, out) -> {
              asked.complete(request.target());
              dropped.complete(out.readToEnd());
            });
    RawClient client = client();
    client.ask("GET", origin.url("/"));
    soon(asked);
    client.reset();
    assertThat(soon(dropped)).isEmpty();
  }

  @Test
  void aClientThatLeavesEndsTheDownload() {
    CompletableFuture<UncheckedIOException> dropped = new CompletableFuture<>();
    RawOrigin origin =
        origin(
            (request, out) -> {
              out.sendHead("HTTP/1.1 200 OK", "Transfer-Encoding: chunked");
              try {
                for (int i = 0; i < 100_000; i++) {
                  out.sendChunk("x".repeat(10_000));
                }
              } catch (UncheckedIOException e) {
                dropped.complete(e);
              }
            });
    RawClient client = client();
    client.ask("GET", origin.url("/"));
    client.readHead();
    client.close();
    assertThat(soon(dropped)).hasCauseInstanceOf(IOException.class);
  }

  @Test
  void connectionCloseIsHonoured() {
    RawOrigin origin = targetEcho();
    RawClient client = client();
    client.ask("GET", origin.url("/1"), "Connection: TE, Close");
    client.ask("GET", origin.url("/2"));
    assertThat(client.read().field("Connection")).isEqualTo("close");
    assertThat(client.readToEnd()).isEmpty();
    assertThat(origin.requests()).hasSize(1);
  }

  @Test
  void anHttp10ClientGetsNoChunksAndNoInterimResponse() {
    RawOrigin origin =
        origin(
            (request, out) -> {
              out.sendHead("HTTP/1.1 103 Early Hints");
              out.sendHead("HTTP/1.1 200 OK", "Transfer-Encoding: chunked");
              out.sendChunk("body");
              out.sendChunk("");
            });
    RawClient client = client();
    client.sendHead("GET " + origin.url("/") + " HTTP/1.0");
    assertThat(client.read())
        .isEqualTo(
            new RawMessage("HTTP/1.1 200 OK", Fields.of("Connection", "close"), "body", true));
  }

  @Test
  void anHttp10ClientIsResetWhenABodyWithoutALengthBreaks() {
    Barrier cut = new Barrier();
    RawOrigin origin =
        origin(
            (request, out) -> {
              out.sendHead("HTTP/1.1 200 OK", "Transfer-Encoding: chunked");
              out.sendChunk("part");
              cut.pass();
              out.close();
            });
    RawClient client = client();
    client.sendHead("GET " + origin.url("/") + " HTTP/1.0");
    RawMessage head = client.readHead();
    cut.open();
    assertThat(client.readBody(head).complete()).isFalse();
  }

  /** RFC 9112, section 9.3. */
  @Test
  void http10KeepAliveIsHonouredByAReverseProxyOnly() {
    RawClient client = client(request -> Mono.just(ReplyTest.ok(Body.of(new byte[1]))));
    client.sendHead("GET / HTTP/1.0", "Connection: Keep-Alive");
    assertThat(client.read().field("Connection")).isEqualTo("keep-alive");
    client.sendHead("GET http://a/ HTTP/1.0", "Connection: Keep-Alive");
    assertThat(client.read().field("Connection")).isEqualTo("close");
    assertThat(client.readToEnd()).isEmpty();
  }

  @Test
  void drainingFinishesRequestsInHandAndClosesIdleConnections() {
    Barrier slow = new Barrier();
    RawOrigin origin =
        origin(
            (request, out) -> {
              slow.pass();
              out.respond(200, "late");
            });
    ClientListener proxy = proxy();
    RawClient idle = client(proxy);
    RawClient busy = client(proxy);
    idle.get(targetEcho().url("/"));
    busy.ask("GET", origin.url("/"));
    slow.awaitArrival();

    CompletableFuture<Void> drained = meanwhile(() -> proxy.drain(Duration.ofMinutes(1)));
    assertThat(idle.readToEnd()).isEmpty();
    assertThat(drained).isNotDone();
    slow.open();
    RawMessage last = busy.read();
    assertThat(last.body()).isEqualTo("late");
    assertThat(last.field("Connection")).isEqualTo("close");
    busy.close();
    soon(drained);
    assertThatThrownBy(() -> client(proxy)).isInstanceOf(UncheckedIOException.class);
  }

  @Test
  void whatOutlastsTheDrainFailsVisibly() {
    RawOrigin origin = origin((request, out) -> out.send("HTTP/1.1 200 OK\r\n\r\npart"));
    ClientListener proxy = proxy();
    RawClient client = client(proxy);
    client.sendHead("GET " + origin.url("/") + " HTTP/1.0");
    RawMessage head = client.readHead();
    proxy.drain(BRIEF);
    assertThat(client.readBody(head).complete()).isFalse();
  }

  @Test
  void waitingConnectionsDoNotEachWaitForATurnOfTheLoop() {
    loops = own(transport.equals("nio") ? EventLoops.nio("one", 1) : new EventLoops("one", 1));
    AtomicInteger accepted = new AtomicInteger();
    CompletableFuture<Integer> inTheFirstTurn = new CompletableFuture<>();
    Predicate<InetAddress> counting =
        client -> {
          accepted.incrementAndGet();
          loops.afterThisTurn(() -> inTheFirstTurn.complete(accepted.get()));
          return true;
        };
    ClientListener listener = listen(ListenerLimits.DEFAULT, counting, request -> Mono.never());
    Barrier busy = new Barrier();
    loops.group().execute(busy::pass);
    busy.awaitArrival();
    for (int i = 0; i < 10; i++) {
      client(listener);
    }
    busy.open();

    assertThat(soon(inTheFirstTurn)).isGreaterThan(1);
  }

  @Test
  void aPortInUseIsNamed() {
    InetSocketAddress taken = proxy().address();
    assertThatThrownBy(
            () ->
                ClientListener.start(
                    taken,
                    loops,
                    "node",
                    ListenerLimits.DEFAULT,
                    any -> true,
                    plain -> {},
                    request -> Mono.never()))
        .hasMessageStartingWith("cannot listen on 127.0.0.1:" + taken.getPort() + ": ")
        .hasCauseInstanceOf(BindException.class);
  }
}
