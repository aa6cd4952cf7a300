package wayside.node.upstream;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.wire.EventLoops;
import wayside.node.wire.HeadParser;
import wayside.node.wire.Link;

/** Opens connections: finds the addresses, races them, then adds a tunnel and TLS. */
final class Dialer implements AutoCloseable {
  private final EventLoops loops;
  private final UpstreamLimits limits;
  private final Trust trust;
  private final Resolver resolver;
  private final Set<Link> links = ConcurrentHashMap.newKeySet();
  private volatile boolean closed;

  Dialer(EventLoops loops, UpstreamLimits limits, Trust trust, Resolver resolver) {
    this.loops = loops;
    this.limits = limits;
    this.trust = trust;
    this.resolver = resolver;
  }

  /**
   * Opens a connection, which the caller must see closed.
   *
   * @param connectFields what to tell the parent, if the route goes through one
   */
  CompletableFuture<ServerConnection> dial(
      Route route, Predicate<InetSocketAddress> allowed, Fields connectFields) {
    EventLoop loop = loops.nearest();
    Route.Endpoint hop = route.firstHop();
    CompletableFuture<@Nullable SslContext> tls =
        route.tls()
            ? CompletableFuture.supplyAsync(trust::context)
            : CompletableFuture.completedFuture(null);
    return tls.thenCompose(
        context ->
            resolver
                .resolve(hop.bareHost())
                .thenCompose(
                    found -> {
                      List<InetSocketAddress> addresses =
                          found.stream()
                              .map(address -> new InetSocketAddress(address, hop.port()))
                              .filter(allowed)
                              .toList();
                      if (addresses.isEmpty()) {
                        throw Failures.prohibited(hop);
                      }
                      return connect(loop, route, addresses);
                    })
                .thenCompose(
                    plain ->
                        route.through() == null
                            ? CompletableFuture.completedFuture(plain)
                            : tunnel(plain, route.through(), connectFields))
                .thenCompose(
                    plain ->
                        context == null
                            ? CompletableFuture.completedFuture(plain)
                            : secure(plain, context)));
  }

  private CompletableFuture<ServerConnection> connect(
      EventLoop loop, Route route, List<InetSocketAddress> addresses) {
    Bootstrap bootstrap =
        new Bootstrap()
            .channelFactory(loops::newSocket)
            .disableResolver()
            .option(ChannelOption.SO_KEEPALIVE, true)
            .handler(new Placeholder());
    return new AddressRace(loop, bootstrap, route.firstHop(), addresses, limits.connectTimeout())
        .run(winner -> adopt(winner.channel(), route, winner.address()));
  }

  private ServerConnection adopt(SocketChannel channel, Route route, InetSocketAddress address) {
    int lineBytes = UpstreamLimits.LINE_BYTES;
    int fieldBytes = UpstreamLimits.FIELD_BYTES;
    Link link =
        new Link(
            channel,
            loops.budget().newAccount(),
            HeadParser.readAheadFor(lineBytes, fieldBytes),
            limits.stallTimeout());
    links.add(link);
    channel.closeFuture().addListener(done -> links.remove(link));
    if (closed) {
      link.abort(Failures.closing());
    }
    return new ServerConnection(
        route, address, link, HeadParser.ofResponses(link, lineBytes, fieldBytes));
  }

  private CompletableFuture<ServerConnection> tunnel(
      ServerConnection connection, Parent parent, Fields fields) {
    CompletableFuture<ServerConnection> open = new CompletableFuture<>();
    Link link = connection.link();
    Route.Endpoint server = connection.route().server();
    OutgoingRequest request = OutgoingRequest.connect(server, parent.authorized(fields));
    link.run(
        () -> {
          link.write(request.head());
          ResponseReader reader = new ResponseReader(connection, request, limits);
          link.handTo(
              () -> {
                try {
                  ResponseReader.Head head = reader.poll(true);
                  if (head != null) {
                    if (head.head().status() / 100 != 2) {
                      throw parent.refusal(head.head(), server);
                    }
                    link.handTo(() -> {});
                    open.complete(connection);
                  }
                } catch (ProxyError e) {
                  link.close();
                  open.completeExceptionally(e);
                }
              });
        });
    return open;
  }

  private CompletableFuture<ServerConnection> secure(
      ServerConnection connection, SslContext context) {
    CompletableFuture<ServerConnection> secured = new CompletableFuture<>();
    Link link = connection.link();
    Route.Endpoint server = connection.route().server();
    Consumer<Throwable> fail =
        cause -> {
          link.close();
          secured.completeExceptionally(Failures.handshaking(server, cause));
        };
    link.run(
        () -> {
          try {
            // Bytes from before the handshake would pass for the server's own.
            if (!connection.isQuiet()) {
              throw new SSLException("the connection was used or closed before the handshake");
            }
            SslHandler tls =
                context.newHandler(link.channel().alloc(), server.bareHost(), server.port());
            nameServer(tls.engine(), server.bareHost());
            tls.setHandshakeTimeoutMillis(limits.connectTimeout().toMillis());
            tls.handshakeFuture()
                .addListener(
                    done -> {
                      if (done.isSuccess()) {
                        secured.complete(connection);
                      } else {
                        fail.accept(done.cause());
                      }
                    });
            link.channel().pipeline().addFirst(tls);
          } catch (SSLException | RuntimeException e) {
            fail.accept(e);
          }
        });
    return secured;
  }

  /** The runtime sends no SNI for a name with one label, or with a dot at its end. */
  private static void nameServer(SSLEngine engine, String host) {
    String name = host.endsWith(".") ? host.substring(0, host.length() - 1) : host;
    if (!NetUtil.isValidIpV4Address(name) && !NetUtil.isValidIpV6Address(name)) {
      SSLParameters parameters = engine.getSSLParameters();
      try {
        parameters.setServerNames(List.of(new SNIHostName(name)));
      } catch (IllegalArgumentException e) {
        return; // SNI cannot carry this name, so the server gets none.
      }
      engine.setSSLParameters(parameters);
    }
  }

  @Override
  public void close() {
    closed = true;
    links.forEach(link -> link.abort(Failures.closing()));
  }

  /** A bootstrap demands a handler. The link adds the real one to the channel that wins. */
  @ChannelHandler.Sharable
  private static final class Placeholder extends ChannelInboundHandlerAdapter {}
}
