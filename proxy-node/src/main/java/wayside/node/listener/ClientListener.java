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
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import wayside.node.http.ProxyError;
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

  private final Service service;
  private final Predicate<InetAddress> allowedClients;
  private final Consumer<ChannelPipeline> addTls;
  private final Semaphore places;
  private final Semaphore refusals = new Semaphore(MAX_REFUSALS);
  private final Set<Link> links = ConcurrentHashMap.newKeySet();
  private final Channel socket;
  private final InetSocketAddress address;
  private volatile boolean draining;
  private volatile boolean closed;

  /** What every connection of one listener needs. */
  record Service(
      String nodeName, ListenerLimits limits, RequestHandler handler, BooleanSupplier draining) {}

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
    this.places = new Semaphore(limits.connections());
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
    ListenerLimits limits = service.limits();
    Link link =
        new Link(
            channel,
            HeadParser.readAheadFor(limits.lineBytes(), limits.fieldBytes()),
            limits.stallTimeout());
    InetAddress client = channel.remoteAddress().getAddress();
    boolean allowed = allowedClients.test(client);
    boolean admitted = allowed && places.tryAcquire();
    if (!admitted && !refusals.tryAcquire()) {
      link.close();
      return;
    }
    links.add(link);
    channel
        .closeFuture()
        .addListener(
            done -> {
              links.remove(link);
              (admitted ? places : refusals).release();
            });
    if (closed) {
      link.close();
    } else if (admitted) {
      addTls.accept(channel.pipeline());
      link.handTo(new ClientConnection(link, service)::advance);
    } else {
      ErrorReplies.send(
          link,
          service.nodeName(),
          allowed
              ? new ProxyError(
                  503,
                  "connection_limit_reached",
                  "this proxy already has " + limits.connections() + " connections")
              : new ProxyError(
                  403,
                  "http_request_denied",
                  client.getHostAddress() + " is not allowed to use this proxy"));
    }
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
