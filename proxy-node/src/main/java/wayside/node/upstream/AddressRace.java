package wayside.node.upstream;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.SocketChannel;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Connects to whichever of a name's addresses accepts first (RFC 8305, sections 4 and 5). Attempts
 * begin a moment apart, so a silent address costs that moment. All of it runs on one event loop.
 */
final class AddressRace {
  private static final long ATTEMPT_DELAY_MILLIS = 250;

  /** Bounds the sockets of one request. An earlier attempt makes way for a further one. */
  private static final int MAX_AT_ONCE = 4;

  record Winner(SocketChannel channel, InetSocketAddress address) {}

  private final EventLoop loop;
  private final Bootstrap bootstrap;
  private final Route.Endpoint server;
  private final Queue<InetSocketAddress> untried;
  private final long endNanos;
  private final List<ChannelFuture> underWay = new ArrayList<>();
  private final CompletableFuture<Winner> result = new CompletableFuture<>();
  private @Nullable Future<?> nextAttempt;

  /** Every address must have passed the destination rules already. */
  AddressRace(
      EventLoop loop,
      Bootstrap bootstrap,
      Route.Endpoint server,
      List<InetSocketAddress> addresses,
      Duration timeout) {
    this.loop = loop;
    this.bootstrap = bootstrap.group(loop);
    this.server = server;
    this.untried = new ArrayDeque<>(interleaved(addresses));
    this.endNanos = System.nanoTime() + timeout.toNanos();
  }

  /** The winner is adopted on the loop, before anything can be read from it. */
  <T> CompletableFuture<T> run(Function<Winner, T> adopt) {
    CompletableFuture<T> adopted = result.thenApply(adopt);
    loop.execute(this::attempt);
    return adopted;
  }

  /** The two families take turns, beginning with the one that the resolver put first. */
  static List<InetSocketAddress> interleaved(List<InetSocketAddress> addresses) {
    Queue<InetSocketAddress> preferred = new ArrayDeque<>();
    Queue<InetSocketAddress> other = new ArrayDeque<>();
    for (InetSocketAddress address : addresses) {
      (isIpv6(address) == isIpv6(addresses.get(0)) ? preferred : other).add(address);
    }
    List<InetSocketAddress> order = new ArrayList<>();
    while (order.size() < addresses.size()) {
      for (Queue<InetSocketAddress> family : List.of(preferred, other)) {
        if (!family.isEmpty()) {
          order.add(family.remove());
        }
      }
    }
    return order;
  }

  private static boolean isIpv6(InetSocketAddress address) {
    return address.getAddress() instanceof Inet6Address;
  }

  private void attempt() {
    cancelNextAttempt();
    if (underWay.size() == MAX_AT_ONCE) {
      // The first keeps its whole time: on a slow link it is the likeliest to succeed.
      abandon(underWay.remove(1));
    }
    InetSocketAddress address = untried.remove();
    long millis = TimeUnit.NANOSECONDS.toMillis(endNanos - System.nanoTime());
    ChannelFuture connecting =
        bootstrap
            .option(
                ChannelOption.CONNECT_TIMEOUT_MILLIS,
                (int) Math.max(1, Math.min(millis, Integer.MAX_VALUE)))
            .connect(address);
    underWay.add(connecting);
    if (hasMoreToTry()) {
      nextAttempt = loop.schedule(this::attempt, ATTEMPT_DELAY_MILLIS, TimeUnit.MILLISECONDS);
    }
    // If no socket could be made, Netty tells the listener on a thread of its own.
    connecting.addListener(
        done -> {
          if (loop.inEventLoop()) {
            ended(connecting, address);
          } else {
            loop.execute(() -> ended(connecting, address));
          }
        });
  }

  private void ended(ChannelFuture connecting, InetSocketAddress address) {
    if (!underWay.remove(connecting)) {
      return;
    }
    if (connecting.isSuccess()) {
      cancelNextAttempt();
      List<ChannelFuture> losers = List.copyOf(underWay);
      underWay.clear();
      losers.forEach(AddressRace::abandon);
      result.complete(new Winner((SocketChannel) connecting.channel(), address));
    } else if (hasMoreToTry()) {
      attempt();
    } else if (underWay.isEmpty()) {
      cancelNextAttempt();
      result.completeExceptionally(Failures.connecting(server, connecting.cause()));
    }
  }

  private boolean hasMoreToTry() {
    return !untried.isEmpty() && endNanos - System.nanoTime() > 0;
  }

  private void cancelNextAttempt() {
    if (nextAttempt != null) {
      nextAttempt.cancel(false);
      nextAttempt = null;
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing depends on when it has closed.
  private static void abandon(ChannelFuture connecting) {
    connecting.channel().close();
  }
}
