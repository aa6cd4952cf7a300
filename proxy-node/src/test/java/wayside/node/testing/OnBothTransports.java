package wayside.node.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.node.listener.ClientListener;
import wayside.node.listener.ListenerLimits;
import wayside.node.listener.RequestHandler;
import wayside.node.upstream.UpstreamClient;
import wayside.node.upstream.UpstreamLimits;
import wayside.node.wire.EventLoops;

/** Runs socket tests on the machine's best transport and on NIO, and closes what they open. */
@ParameterizedClass(name = "{0}")
@ValueSource(strings = {"native", "nio"})
@ExtendWith(LeakCheck.class)
public abstract class OnBothTransports {
  /** A timeout that a test means to run into. */
  protected static final Duration BRIEF = Duration.ofMillis(100);

  @Parameter protected String transport;
  protected EventLoops loops;
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  @BeforeEach
  void startLoops() {
    int count = LiveNodes.EVENT_LOOPS;
    loops =
        own(
            transport.equals("nio")
                ? EventLoops.nio("test", count)
                : new EventLoops("test", count));
  }

  @AfterEach
  void closeAll() {
    Assertions.assertAll(opened.stream().<Executable>map(each -> each::close));
  }

  protected <T extends AutoCloseable> T own(T resource) {
    opened.push(resource);
    return resource;
  }

  protected RawOrigin origin(RawOrigin.Script script) {
    return own(RawOrigin.start(script));
  }

  /** An origin whose every body is the request's target. */
  protected RawOrigin targetEcho() {
    return origin((request, out) -> out.respond(200, request.target()));
  }

  protected ClientListener listen(ListenerLimits limits, RequestHandler handler) {
    return listen(limits, client -> true, handler);
  }

  protected ClientListener listen(
      ListenerLimits limits, Predicate<InetAddress> clients, RequestHandler handler) {
    return own(
        ClientListener.start(Relay.ANY_PORT, loops, "node", limits, clients, plain -> {}, handler));
  }

  protected ClientListener proxy() {
    return proxy(ListenerLimits.DEFAULT, UpstreamLimits.DEFAULT);
  }

  protected ClientListener proxy(ListenerLimits clients, UpstreamLimits servers) {
    return listen(clients, new Relay(own(new UpstreamClient(loops, servers))));
  }

  protected RawClient client(ClientListener listener) {
    return own(RawClient.to(listener.address()));
  }

  /** A client of a new proxy. */
  protected RawClient client() {
    return client(proxy());
  }

  protected RawClient client(ListenerLimits limits) {
    return client(proxy(limits, UpstreamLimits.DEFAULT));
  }

  protected RawClient client(UpstreamLimits limits) {
    return client(proxy(ListenerLimits.DEFAULT, limits));
  }

  protected RawClient client(RequestHandler handler) {
    return client(listen(ListenerLimits.DEFAULT, handler));
  }

  /** Runs a step that blocks on a thread of its own. */
  protected static CompletableFuture<Void> meanwhile(Runnable step) {
    return CompletableFuture.runAsync(step, task -> new Thread(task).start());
  }

  protected static <T> T soon(CompletableFuture<T> result) {
    return result.orTimeout(RawSocket.PATIENCE.toMillis(), TimeUnit.MILLISECONDS).join();
  }

  protected static void assertProxyError(RawMessage response, int status, String type) {
    assertThat(response.status() + " " + response.field("Proxy-Status"))
        .as(response.body())
        .isEqualTo(status + " node; error=" + type);
  }
}
