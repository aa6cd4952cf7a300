package wayside.node.thread;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import wayside.core.time.Clock;
import wayside.core.time.Uptime;
import wayside.node.metrics.Meters;
import wayside.node.wire.EventLoops;

/**
 * The one thread that runs the scheme and keeps track of the neighbours, so that neither needs a
 * lock. It does no HTTP work: what it is asked is answered on the asker's event loop.
 */
public final class StationThread implements Clock, Executor, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StationThread.class);
  private static final int MAX_OFFERED_TASKS = 16_384;

  /** Further room, for the work that {@linkplain Work#mayUseReserve may use it}. */
  private static final int RESERVE_TASKS = 4_096;

  /** After so many tasks in a row, the timers that are due get their turn. */
  private static final int MAX_BATCH = 256;

  private final Uptime uptime;
  private final double timeScale;
  private final Clock real = new RealTime();
  private final ScheduledThreadPoolExecutor executor;
  private final AtomicInteger offeredTasks = new AtomicInteger();
  private final Queue<Task> tasks = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean awake = new AtomicBoolean();
  private final EventLoops loops;
  private final Map<Work, Runnable> shedCounters = new EnumMap<>(Work.class);

  private record Task(Runnable work, boolean offered) {}

  /**
   * Starts the thread.
   *
   * @param timeScale how much faster than real time the uptime runs
   */
  public StationThread(
      String name, Uptime uptime, double timeScale, EventLoops loops, Meters meters) {
    this.loops = loops;
    for (Work kind : Work.values()) {
      shedCounters.put(kind, meters.shedCounter(kind.label()));
    }
    this.uptime = uptime;
    this.timeScale = timeScale;
    this.executor =
        new ScheduledThreadPoolExecutor(
            1, new DefaultThreadFactory(name, true), new ThreadPoolExecutor.DiscardPolicy());
    executor.setRemoveOnCancelPolicy(true);
  }

  @Override
  public long nanos() {
    return uptime.nanos();
  }

  @Override
  public Timer after(long delayNanos, Runnable task) {
    return real.after(unscaled(delayNanos), task);
  }

  /** The real time in which so much uptime passes. */
  public long unscaled(long nanos) {
    return (long) Math.ceil(nanos / timeScale);
  }

  public long scaled(long realNanos) {
    return (long) (realNanos * timeScale);
  }

  /** Timers on this thread that no experiment speeds up. */
  public Clock real() {
    return real;
  }

  /** For work that clients or peers cause. If too much is queued it is refused, and counted. */
  public boolean offer(Work kind, Runnable task) {
    int limit = MAX_OFFERED_TASKS + (kind.mayUseReserve() ? RESERVE_TASKS : 0);
    if (offeredTasks.incrementAndGet() > limit || executor.isShutdown()) {
      offeredTasks.decrementAndGet();
      Objects.requireNonNull(shedCounters.get(kind)).run();
      return false;
    }
    add(new Task(task, true));
    return true;
  }

  /** Never refuses, so the caller must bound how many of its tasks can be waiting. */
  @Override
  public void execute(Runnable task) {
    if (!executor.isShutdown()) {
      add(new Task(task, false));
    }
  }

  /** The result of an {@link #offer}; empty if it was refused. */
  public <T> Mono<T> ask(Work kind, Supplier<T> question) {
    CompletableFuture<T> answer = new CompletableFuture<>();
    return offer(kind, () -> answer.completeAsync(question, Runnable::run))
        ? backOnLoop(Mono.fromFuture(answer, true))
        : Mono.empty();
  }

  /** The result of an {@link #execute}; empty only once the node is stopping. */
  public <T> Mono<T> call(Supplier<T> question) {
    return executor.isShutdown()
        ? Mono.empty()
        : backOnLoop(Mono.fromFuture(CompletableFuture.supplyAsync(question, this), true));
  }

  /** Moves a signal that this thread gives to the subscriber's {@link #callersLoop}. */
  public <T> Mono<T> backOnLoop(Mono<T> signal) {
    return Mono.defer(() -> signal.publishOn(Schedulers.fromExecutor(callersLoop())));
  }

  /**
   * The way back from this thread to the event loop that the caller is on, or else to any. A task
   * runs at once if it is on that loop already, or if the loops have stopped.
   */
  public Executor callersLoop() {
    EventLoop loop = loops.nearest();
    return task -> {
      if (loop.inEventLoop() || loop.isShuttingDown()) {
        task.run();
      } else {
        loop.execute(task);
      }
    };
  }

  @Override
  public void close() {
    executor.shutdownNow();
  }

  private void add(Task task) {
    tasks.add(task);
    wake();
  }

  private void wake() {
    if (!awake.get() && awake.compareAndSet(false, true)) {
      // Waking costs more than most tasks do, so a loop first hands over all that it has.
      loops.afterThisTurn(() -> executor.execute(this::runBatch));
    }
  }

  private void runBatch() {
    try {
      Task task;
      for (int done = 0; done < MAX_BATCH && (task = tasks.poll()) != null; done++) {
        if (task.offered()) {
          offeredTasks.decrementAndGet();
        }
        runGuarded(task.work());
      }
    } finally {
      awake.set(false);
      if (!tasks.isEmpty()) {
        wake();
      }
    }
  }

  private static void runGuarded(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException e) {
      LOG.error("The station failed at a task", e);
    }
  }

  private final class RealTime implements Clock {
    @Override
    public long nanos() {
      return System.nanoTime();
    }

    @Override
    public Timer after(long delayNanos, Runnable task) {
      ScheduledFuture<?> timer =
          executor.schedule(() -> runGuarded(task), delayNanos, TimeUnit.NANOSECONDS);
      return () -> timer.cancel(false);
    }
  }
}
