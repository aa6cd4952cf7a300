package wayside.load;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.Future;
import io.netty.util.concurrent.Promise;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import wayside.load.RequestOutcome.Failure;

/** Carries calls to their nodes over kept connections. Confined to its event loop. */
final class Client implements Connection.Owner {
  private final List<InetSocketAddress> nodes;
  private final Duration timeout;
  private final DownloadPlan plan;
  private final RequestWriter writer;
  private final BiConsumer<PendingRequest, RequestOutcome> listener;
  private final EventLoop loop;
  private final Bootstrap bootstrap;
  private final List<Deque<Connection>> idleByStation;
  private final Set<Connection> busy = new HashSet<>();
  private long retries;

  Client(
      List<InetSocketAddress> nodes,
      Duration timeout,
      DownloadPlan plan,
      RequestWriter writer,
      EventLoop loop,
      BiConsumer<PendingRequest, RequestOutcome> listener) {
    this.nodes = nodes;
    this.timeout = timeout;
    this.plan = plan;
    this.writer = writer;
    this.listener = listener;
    this.idleByStation =
        Stream.<Deque<Connection>>generate(ArrayDeque::new).limit(nodes.size()).toList();
    this.loop = loop;
    int connectMillis = (int) Math.min(timeout.toMillis(), Integer.MAX_VALUE);
    this.bootstrap =
        new Bootstrap()
            .group(loop)
            .channel(NioSocketChannel.class)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, connectMillis);
  }

  /** Opens a connection to each node and keeps it for later. It is not for the loop's thread. */
  void reachAll() throws InterruptedException {
    for (int station = 0; station < nodes.size(); station++) {
      Future<Connection> opened = connect(station).await();
      if (!opened.isSuccess()) {
        String node = NetUtil.toSocketAddressString(nodes.get(station));
        throw new UncheckedIOException(
            "cannot reach the node at " + node + ": " + reason(opened.cause()),
            new IOException(opened.cause()));
      }
      Deque<Connection> idle = idleByStation.get(station);
      loop.execute(() -> idle.push(opened.getNow()));
    }
  }

  void send(PendingRequest call) {
    send(new DownloadProgress(call, plan));
  }

  void send(DownloadProgress download) {
    Deque<Connection> idle = idleByStation.get(download.call().station());
    while (!idle.isEmpty()) {
      Connection connection = idle.pop();
      if (connection.isOpen()) {
        busy.add(connection);
        connection.send(download, writer.write(download), true);
        return;
      }
    }
    sendOnNewConnection(download);
  }

  /** The listener hears no more of it. */
  void cut(DownloadProgress download) {
    download.cut();
    busy.removeIf(connection -> connection.drop(download));
  }

  void failSilentCalls() {
    long now = System.nanoTime();
    for (Connection connection : List.copyOf(busy)) {
      connection.failIfSilent(now, timeout.toNanos());
    }
  }

  long retries() {
    return retries;
  }

  @Override
  public void ended(Connection connection, DownloadProgress download, RequestOutcome outcome) {
    busy.remove(connection);
    if (connection.isOpen()) {
      idleByStation.get(download.call().station()).push(connection);
    }
    if (outcome instanceof RequestOutcome.Unfinished) {
      send(download);
    } else if (outcome instanceof Failure failure
        && failure.fault() == Fault.CUT_SHORT
        && download.canResume()) {
      retries++;
      send(download);
    } else {
      listener.accept(download.call(), outcome);
    }
  }

  @Override
  public void wentStale(Connection connection, DownloadProgress download) {
    busy.remove(connection);
    retries++;
    sendOnNewConnection(download);
  }

  private void sendOnNewConnection(DownloadProgress download) {
    Future<Connection> opening = connect(download.call().station());
    opening.addListener(
        done -> {
          if (download.isCut()) {
            if (done.isSuccess()) {
              idleByStation.get(download.call().station()).push(opening.getNow());
            }
          } else if (done.isSuccess()) {
            Connection connection = opening.getNow();
            busy.add(connection);
            connection.send(download, writer.write(download), false);
          } else {
            listener.accept(download.call(), new Failure(Fault.CONNECT, reason(done.cause())));
          }
        });
  }

  /** The system's own words, without the address that Netty appends. */
  private static String reason(Throwable failure) {
    return failure.getCause() != null
        ? reason(failure.getCause())
        : String.valueOf(failure.getMessage()).split(":", 2)[0];
  }

  /** Listeners run on the loop, even if Netty fails before the socket has one. */
  private Future<Connection> connect(int station) {
    Promise<Connection> opened = loop.newPromise();
    ChannelFuture socket =
        bootstrap.clone().handler(Connection.decoder()).connect(nodes.get(station));
    socket.addListener(
        done -> {
          if (done.isSuccess()) {
            Connection connection = new Connection(socket.channel(), this);
            socket.channel().pipeline().addLast(connection);
            opened.setSuccess(connection);
          } else {
            opened.setFailure(done.cause());
          }
        });
    return opened;
  }
}
