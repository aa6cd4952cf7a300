package wayside.origin;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import reactor.netty.ChannelBindException;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;
import reactor.netty.resources.LoopResources;

/** The socket and its threads. It is plain Reactor Netty, as WebFlux refuses many real targets. */
final class Listener implements AutoCloseable {
  private static final int MAX_LINE_BYTES = 256 * 1024;
  private static final int MAX_HEADER_BYTES = 64 * 1024;
  private static final int MAX_THREADS = 4;
  private static final Duration IDLE_TIMEOUT = Duration.ofMinutes(5);
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(10);

  private final LoopResources threads =
      LoopResources.create(
          "origin", Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors()), true);
  private final DisposableServer server;
  private final URI url;

  Listener(InetSocketAddress address, OriginHandler responder) {
    try {
      server =
          HttpServer.create()
              .runOn(threads)
              .bindAddress(() -> address)
              .idleTimeout(IDLE_TIMEOUT)
              .httpRequestDecoder(
                  limits ->
                      limits.maxInitialLineLength(MAX_LINE_BYTES).maxHeaderSize(MAX_HEADER_BYTES))
              .handle(responder::respond)
              .bindNow();
    } catch (ChannelBindException failure) {
      stopThreads();
      throw new UncheckedIOException(
          "cannot listen on " + NetUtil.toSocketAddressString(address) + ": " + refusal(address),
          new IOException(failure));
    }
    InetAddress host =
        address.getAddress().isAnyLocalAddress()
            ? InetAddress.getLoopbackAddress()
            : address.getAddress();
    String authority = NetUtil.toSocketAddressString(NetUtil.toAddressString(host), server.port());
    url = URI.create("http://" + authority);
  }

  URI url() {
    return url;
  }

  @Override
  public void close() {
    server.disposeNow(STOP_TIMEOUT);
    stopThreads();
  }

  private void stopThreads() {
    threads.disposeLater(Duration.ZERO, STOP_TIMEOUT).block();
  }

  /** Reactor Netty drops or garbles the reason, so the system is asked again. */
  private static String refusal(InetSocketAddress address) {
    try (ServerSocket probe = new ServerSocket()) {
      probe.bind(address);
      return "address already in use";
    } catch (IOException refused) {
      return String.valueOf(refused.getMessage()).toLowerCase(Locale.ROOT);
    }
  }
}
