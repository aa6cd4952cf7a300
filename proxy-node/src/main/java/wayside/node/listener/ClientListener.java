package wayside.node.listener;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.RecvByteBufAllocator;
import io.netty.channel.ServerChannelRecvByteBufAllocator;
import io.netty.channel.socket.SocketChannel;
import io.netty.util.NetUtil;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import wayside.node.http.ProxyError;
import wayside.node.wire.ConnectionBudget;
import wayside.node.wire.EventLoops;
import wayside.node.wire.HeadParser;
import wayside.node.wire.Link;

/** A port that speaks HTTP/1.1, to clients or to neighbours. */
public final class ClientListener implements AutoCloseable {
  /** How many connections may be receiving a refusal at once. Further ones are just closed. */
  private static final int MAX_REFUSALS = 256;

  private static final int BACKLOG = 1024;
  private static final int MAX_ACCEPTS_IN_A_TURN = 64;
  private static final Duration CLOSE_WAIT = Duration.ofSeconds(2);

  private static final long STALL_CHECK_MILLIS = 500;

  private final Service service;
  private final Predicate<InetAddress> allowedClients;
  private final Consumer<ChannelPipeline> addTls;
  private final ConnectionBudget budget;
  private final ClientAccounts accounts;
  private final Semaphore refusals = new Semaphore(MAX_REFUSALS);
  private final Set<Link> links = ConcurrentHashMap.newKeySet();
  private final Channel socket;
  private final InetSocketAddress address;
  private volatile boolean draining;
  private volatile boolean closed;

  /** What every connection of one listener needs. */
  record Service(
      String nodeName, ListenerLimits limits, RequestHandler handler, BooleanSupplier draining) {
    Service with(RequestHandler other) {
      return new Service(nodeName, limits, other, draining);
    }
  }

  private ClientListener(
      InetSocketAddress wanted,
      EventLoops loops,
      String nodeName,
      ListenerLimits limits,
      Predicate<InetAddress> allowedClients,
      Consumer<ChannelPipeline> addTls,
      RequestHandler handler) {
    this.service = new Service(nodeName, limits, handler, () -> draining);
    this.allowedClients = allowedClients;
    this.addTls = addTls;
    this.budget = loops.budget();
    this.accounts = new ClientAccounts(budget, limits.connections());
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops.group())
            .channelFactory(loops::newServerSocket)
            .option(ChannelOption.SO_BACKLOG, BACKLOG)
            .option(ChannelOption.RECVBUF_ALLOCATOR, acceptingInBatches())
            .childOption(ChannelOption.SO_KEEPALIVE, true)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) {
                    accept(channel);
                  }
                })
            .bind(wanted)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw cannotListen(wanted, bound.cause());
    }
    this.socket = bound.channel();
    this.address = (InetSocketAddress) socket.localAddress();
    Future<?> checks =
        socket
            .eventLoop()
            .scheduleWithFixedDelay(
                accounts::resetStalled,
                STALL_CHECK_MILLIS,
                STALL_CHECK_MILLIS,
                TimeUnit.MILLISECONDS);
    socket.closeFuture().addListener(done -> checks.cancel(false));
  }

  /**
   * Listens for the allowed clients; others get a 403.
   *
   * @param addTls given each new connection's pipeline, to put any TLS in front
   * @throws UncheckedIOException caused by a {@link BindException}, with one line for the operator
   */
  public static ClientListener start(
      InetSocketAddress address,
      EventLoops loops,
      String nodeName,
      ListenerLimits limits,
      Predicate<InetAddress> allowedClients,
      Consumer<ChannelPipeline> addTls,
      RequestHandler handler) {
    return new ClientListener(address, loops, nodeName, limits, allowedClients, addTls, handler);
  }

  public InetSocketAddress address() {
    return address;
  }

  /** Stops accepting, gives the requests in hand some time to finish, and closes. It blocks. */
  public void drain(Duration limit) {
    draining = true;
    stopAccepting();
    links.forEach(link -> link.run(() -> {}));
    awaitLinks(limit);
    close();
  }

  /** Stops accepting and resets every connection. */
  @Override
  public void close() {
    closed = true;
    stopAccepting();
    links.forEach(link -> link.abort(new ClosedChannelException()));
    awaitLinks(CLOSE_WAIT);
  }

  /**
   * On epoll, Netty would accept one connection in each turn of the loop. A turn of a busy loop is
   * long, so a burst of new clients would wait for seconds.
   */
  private static RecvByteBufAllocator acceptingInBatches() {
    return new ServerChannelRecvByteBufAllocator()
        .respectMaybeMoreData(false)
        .maxMessagesPerRead(MAX_ACCEPTS_IN_A_TURN);
  }

  private void stopAccepting() {
    if (socket.isOpen()) {
      socket.close().awaitUninterruptibly(CLOSE_WAIT.toMillis());
    }
  }

  private void awaitLinks(Duration limit) {
    long end = System.nanoTime() + limit.toNanos();
    for (Link link : links) {
      link.channel()
          .closeFuture()
          .awaitUninterruptibly(Math.max(0, end - System.nanoTime()), TimeUnit.NANOSECONDS);
    }
  }

  private void accept(SocketChannel channel) {
    InetAddress client = channel.remoteAddress().getAddress();
    ClientAccounts.Admitted admitted;
    try {
      if (!allowedClients.test(client)) {
        throw new ProxyError(
            403,
            "http_request_denied",
            client.getHostAddress() + " is not allowed to use this proxy");
      }
      admitted = accounts.admit(client, memory -> open(channel, memory));
    } catch (ProxyError refusal) {
      refuse(open(channel, budget.newAccount()), refusal);
      return;
    }
    Link link = admitted.link();
    if (closed) {
      link.close();
    } else {
      addTls.accept(channel.pipeline());
      link.handTo(new ClientConnection(link, admitted.account(), service)::advance);
    }
  }

  private Link open(SocketChannel channel, ConnectionBudget.Account memory) {
    ListenerLimits limits = service.limits();
    int readAheadBytes = HeadParser.readAheadFor(limits.lineBytes(), limits.fieldBytes());
    Link link = new Link(channel, memory, readAheadBytes, limits.stallTimeout());
    links.add(link);
    channel.closeFuture().addListener(done -> links.remove(link));
    return link;
  }

  private void refuse(Link link, ProxyError refusal) {
    if (closed || !refusals.tryAcquire()) {
      link.close();
      return;
    }
    link.channel().closeFuture().addListener(done -> refusals.release());
    ErrorReplies.send(link, service.nodeName(), refusal);
  }

  /** The two transports report a failed bind in different ways. */
  private static UncheckedIOException cannotListen(InetSocketAddress address, Throwable cause) {
    String reason =
        address.isUnresolved()
            ? "unknown host"
            : String.valueOf(cause.getMessage()).replaceFirst("^bind.*: ", "");
    BindException failure =
        new BindException(
            "cannot listen on " + NetUtil.toSocketAddressString(address) + ": " + reason);
    failure.initCause(cause);
    return new UncheckedIOException(failure.getMessage(), failure);
  }
}
