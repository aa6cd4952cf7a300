package wayside.node.wire;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.ServerSocketChannel;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.RejectedExecutionHandlers;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The threads that do a node's network I/O, and the memory for their connections. They run on epoll
 * where there is one, else on NIO.
 */
public final class EventLoops implements AutoCloseable {
  private static final long CLOSE_SECONDS = 2;

  /** How long a loop runs queued tasks before it polls its sockets. Netty's default is 1 s. */
  private static final long TASK_MILLIS = 5;

  private final boolean epoll;
  private final ConnectionBudget budget;
  private final EventLoopGroup group;

  /** Loops whose memory has no limit, for a program that opens few connections. */
  public EventLoops(String name, int threads) {
    this(name, threads, unlimited());
  }

  public EventLoops(String name, int threads, ConnectionBudget budget) {
    this(name, threads, budget, Epoll.isAvailable());
  }

  private EventLoops(String name, int threads, ConnectionBudget budget, boolean epoll) {
    this.budget = budget;
    this.epoll = epoll;
    this.group =
        new MultiThreadIoEventLoopGroup(
            threads,
            new DefaultThreadFactory(name, true),
            epoll ? HalfCloseSafeEpoll.newFactory() : NioIoHandler.newFactory()) {
          @Override
          protected IoEventLoop newChild(
              Executor executor, IoHandlerFactory handlers, Object... unused) {
            return new SingleThreadIoEventLoop(
                this,
                executor,
                handlers,
                Integer.MAX_VALUE,
                RejectedExecutionHandlers.reject(),
                TASK_MILLIS);
          }
        };
  }

  /** Loops on NIO even where epoll is available, as on a machine without native code. */
  public static EventLoops nio(String name, int threads) {
    return new EventLoops(name, threads, unlimited(), false);
  }

  private static ConnectionBudget unlimited() {
    return new ConnectionBudget(1L << 50, new Overload(System::nanoTime));
  }

  public ConnectionBudget budget() {
    return budget;
  }

  public EventLoopGroup group() {
    return group;
  }

  /** The loop that the caller runs on, or else the next in turn. */
  public EventLoop nearest() {
    EventLoop current = current();
    return current != null ? current : group.next();
  }

  /**
   * Runs a task once the caller's event loop has served its ready connections. If the caller is on
   * no event loop, the task runs at once.
   */
  public void afterThisTurn(Runnable task) {
    EventLoop current = current();
    if (current == null || current.isShuttingDown()) {
      task.run();
    } else {
      current.execute(task);
    }
  }

  private @Nullable EventLoop current() {
    for (EventExecutor loop : group) {
      if (loop.inEventLoop()) {
        return (EventLoop) loop;
      }
    }
    return null;
  }

  public ServerSocketChannel newServerSocket() {
    return epoll ? new EpollServerSocketChannel() : new NioServerSocketChannel();
  }

  public SocketChannel newSocket() {
    return epoll ? new EpollSocketChannel() : new NioSocketChannel();
  }

  @Override
  public void close() {
    group
        .shutdownGracefully(0, CLOSE_SECONDS, TimeUnit.SECONDS)
        .awaitUninterruptibly(CLOSE_SECONDS, TimeUnit.SECONDS);
  }
}
