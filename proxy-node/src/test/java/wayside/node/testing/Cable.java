package wayside.node.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import wayside.node.http.Url;

/** Carries connections to a server on loopback, with faults on the way back. */
public final class Cable implements AutoCloseable {
  public enum Fault {
    NONE,
    CUT,
    FLIPPED_BIT,
    FROZEN
  }

  private final ServerSocket entrance;
  private final InetSocketAddress server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private volatile Fault fault = Fault.NONE;
  private volatile long soundBytes;
  private volatile CountDownLatch gate = new CountDownLatch(0);

  public Cable(InetSocketAddress server) throws IOException {
    this.entrance = new ServerSocket(0, 64, InetAddress.getLoopbackAddress());
    this.server = server;
    threads.execute(this::accept);
  }

  public Url url() {
    return Url.parse("http://127.0.0.1:" + entrance.getLocalPort());
  }

  /** From now on, each connection meets the fault once it has brought back so many bytes. */
  public void fail(Fault kind, long afterBytes) {
    soundBytes = afterBytes;
    fault = kind;
  }

  /** Keeps all bytes back until {@link #release}, as when the server's process is suspended. */
  public void hold() {
    gate = new CountDownLatch(1);
  }

  public void release() {
    gate.countDown();
  }

  @Override
  public void close() throws IOException {
    entrance.close();
    threads.shutdownNow();
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  private void accept() {
    try {
      while (!entrance.isClosed()) {
        Socket near = entrance.accept();
        Socket far = new Socket(server.getAddress(), server.getPort());
        sockets.addAll(List.of(near, far));
        threads.execute(() -> carry(near, far, false));
        threads.execute(() -> carry(far, near, true));
      }
    } catch (IOException | RejectedExecutionException closed) {
      // The test is over.
    }
  }

  private void carry(Socket from, Socket to, boolean faulty) {
    byte[] buffer = new byte[4_096];
    long routed = 0;
    try (from;
        to) {
      to.setTcpNoDelay(true);
      for (int count; (count = from.getInputStream().read(buffer)) > 0; ) {
        gate.await();
        routed += count;
        Fault met = faulty && routed > soundBytes ? fault : Fault.NONE;
        if (met == Fault.CUT) {
          return;
        }
        if (met == Fault.FLIPPED_BIT) {
          buffer[count / 2] = (byte) (buffer[count / 2] ^ 1);
        }
        if (met != Fault.FROZEN) {
          to.getOutputStream().write(buffer, 0, count);
        }
      }
    } catch (IOException | InterruptedException closed) {
      // Either end may close at any time.
    }
  }
}
