package wayside.node.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import javax.net.ServerSocketFactory;

/** A server on loopback that does just what a script says, with a thread for each connection. */
public final class RawOrigin implements AutoCloseable {
  /** Run for each request. The connection stays open for the next unless the script closes it. */
  public interface Script {
    void answer(RawMessage request, RawSocket connection) throws Exception;
  }

  private final ServerSocket server;
  private final boolean readsBodies;
  private final Script script;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<RawSocket> connections = new CopyOnWriteArrayList<>();
  private final List<RawMessage> requests = new CopyOnWriteArrayList<>();
  private final AtomicReference<Throwable> scriptFailure = new AtomicReference<>();
  private final CompletableFuture<Void> accepting;
  private volatile boolean listsRequests = true;

  private RawOrigin(ServerSocketFactory sockets, boolean readsBodies, Script script) {
    this(0, sockets, readsBodies, script);
  }

  private RawOrigin(int port, ServerSocketFactory sockets, boolean readsBodies, Script script) {
    try {
      this.server = sockets.createServerSocket(port, 256, InetAddress.getLoopbackAddress());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    this.readsBodies = readsBodies;
    this.script = script;
    this.accepting = CompletableFuture.runAsync(this::accept, threads);
  }

  /** Runs the script when a request has arrived with its body. */
  public static RawOrigin start(Script script) {
    return start(ServerSocketFactory.getDefault(), script);
  }

  /** The same on other sockets, such as those of TLS. */
  public static RawOrigin start(ServerSocketFactory sockets, Script script) {
    return new RawOrigin(sockets, true, script);
  }

  /** The same on the port of an origin that has stopped. */
  public static RawOrigin startAt(int port, ServerSocketFactory sockets, Script script) {
    return new RawOrigin(port, sockets, true, script);
  }

  /** The same without a list of the requests, for when there are very many. */
  public static RawOrigin forgetful(Script script) {
    RawOrigin origin = start(script);
    origin.listsRequests = false;
    return origin;
  }

  /** Runs the script at the end of each request's head, leaving the body to it. */
  public static RawOrigin startOnHeads(Script script) {
    return new RawOrigin(ServerSocketFactory.getDefault(), false, script);
  }

  public InetSocketAddress address() {
    return (InetSocketAddress) server.getLocalSocketAddress();
  }

  public int port() {
    return server.getLocalPort();
  }

  public String authority() {
    return "127.0.0.1:" + port();
  }

  public String url(String target) {
    return "http://" + authority() + target;
  }

  /** The requests so far, each listed before its script runs. */
  public List<RawMessage> requests() {
    return List.copyOf(requests);
  }

  public int connectionsAccepted() {
    return connections.size();
  }

  /** Stops listening and closes every connection. It fails the test if a script failed. */
  @Override
  public void close() {
    Throwable failure = scriptFailure.getAndSet(null);
    try {
      server.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // The kernel goes on taking connections until the thread that waits for one has woken.
    accepting.join();
    threads.shutdownNow();
    connections.forEach(RawSocket::close);
    if (failure != null) {
      throw new AssertionError("the origin's script failed", failure);
    }
  }

  private void accept() {
    try {
      while (!server.isClosed()) {
        RawSocket connection = new RawSocket(server.accept());
        connections.add(connection);
        threads.execute(() -> serve(connection));
      }
    } catch (IOException | RejectedExecutionException stopped) {
      connections.forEach(RawSocket::close);
    }
  }

  private void serve(RawSocket connection) {
    try (connection) {
      for (RawMessage request = next(connection); request != null; request = next(connection)) {
        if (listsRequests) {
          requests.add(request);
        }
        script.answer(request, connection);
      }
    } catch (UncheckedIOException closed) {
      // Either side may end a connection at any time.
    } catch (Exception | AssertionError e) {
      if (!server.isClosed()) {
        scriptFailure.compareAndSet(null, e);
      }
    }
  }

  private RawMessage next(RawSocket connection) {
    RawMessage head;
    try {
      head = connection.readHead();
    } catch (AssertionError e) {
      if (e.getCause() == null) {
        throw e;
      }
      return null; // An idle connection may stay silent.
    }
    return readsBodies ? connection.readBody(head) : head;
  }
}
