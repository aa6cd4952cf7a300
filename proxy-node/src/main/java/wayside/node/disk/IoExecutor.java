package wayside.node.disk;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Threads for one kind of file work. A task is never interrupted, since that would close its file
 * under other readers. Those who submit tasks bound their number.
 */
final class IoExecutor {
  @FunctionalInterface
  interface Action {
    void run() throws IOException;
  }

  @FunctionalInterface
  interface Task<T> {
    T call() throws IOException;
  }

  private final ExecutorService threads;
  private final Queue<Runnable> urgent = new ConcurrentLinkedQueue<>();

  IoExecutor(String name, int threadCount) {
    threads =
        Executors.newFixedThreadPool(
            threadCount,
            work -> {
              Thread thread = new Thread(work, "wayside-disk-" + name);
              thread.setDaemon(true);
              return thread;
            });
  }

  /** Starts the task now. Cancelling the result does not stop it. */
  <T> Mono<T> call(Task<T> task) {
    return call(task, this::start);
  }

  private static <T> Mono<T> call(Task<T> task, Predicate<Runnable> starter) {
    // A failure travels as a value, or Reactor would log those that come after a cancellation.
    CompletableFuture<Mono<T>> result = new CompletableFuture<>();
    if (!starter.test(() -> result.complete(outcomeOf(task)))) {
      result.complete(Mono.error(closed()));
    }
    return Mono.fromFuture(result, true).flatMap(outcome -> outcome);
  }

  /** False if the executor has stopped. */
  boolean start(Runnable task) {
    try {
      threads.execute(
          () -> {
            Runnable first = urgent.poll();
            if (first != null) {
              first.run();
            }
            task.run();
          });
      return true;
    } catch (RejectedExecutionException e) {
      return false;
    }
  }

  /** Like {@link #call} for a task with no result. */
  Mono<Void> run(Action action) {
    return call(resultless(action)).then();
  }

  /**
   * Like {@link #run}, but the action joins a priority queue, of which one action runs before each
   * waiting task. On one thread it still runs before any task that is submitted later.
   */
  Mono<Void> runSoon(Action action) {
    return call(resultless(action), this::startSoon).then();
  }

  /**
   * Queues an empty task, so that there is a task for each priority action to run before. The lock
   * keeps the two queues in the same order.
   */
  private synchronized boolean startSoon(Runnable task) {
    urgent.add(task);
    return start(() -> {}) || !urgent.remove(task);
  }

  /**
   * Closes a file, if by then there is one, after the waiting tasks. A stopped executor does so
   * now.
   */
  void close(Supplier<@Nullable FileChannel> file) {
    Runnable close =
        () -> {
          try {
            FileChannel open = file.get();
            if (open != null) {
              open.close();
            }
          } catch (IOException e) {
            // The descriptor is gone either way, and a write that was lost fails its checksum.
          }
        };
    if (!start(close)) {
      close.run();
    }
  }

  /**
   * Waits a while for the tasks so far, on an executor of one thread. They may still add others.
   */
  void drain(Duration timeout) {
    run(() -> {}).timeout(timeout).onErrorComplete().block();
  }

  /** Refuses new tasks, and waits a while for the others. */
  void stop(Duration timeout) {
    threads.shutdown();
    try {
      threads.awaitTermination(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  static IOException closed() {
    return new IOException("the disk tier is closed");
  }

  private static Task<Boolean> resultless(Action action) {
    return () -> {
      action.run();
      return true;
    };
  }

  private static <T> Mono<T> outcomeOf(Task<T> task) {
    try {
      return Mono.justOrEmpty(task.call());
    } catch (IOException | RuntimeException | Error e) {
      return Mono.error(e);
    }
  }
}
