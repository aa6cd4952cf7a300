package wayside.node.ahead;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Where playlists are read and clients' lists are made. It exists only while it has work. */
final class FollowingThread implements AutoCloseable {
  private static final int MAX_WAITING_TASKS = 512;

  private final ThreadPoolExecutor executor;
  private final Runnable countShed;

  FollowingThread(String name, Runnable countShed) {
    this.countShed = countShed;
    this.executor =
        new ThreadPoolExecutor(
            1,
            1,
            1,
            TimeUnit.MINUTES,
            new ArrayBlockingQueue<>(MAX_WAITING_TASKS),
            task -> new Thread(task, name));
    executor.allowCoreThreadTimeOut(true);
  }

  /** False if too many tasks are waiting. */
  boolean offer(Runnable task) {
    try {
      executor.execute(task);
      return true;
    } catch (RejectedExecutionException full) {
      countShed.run();
      return false;
    }
  }

  @Override
  public void close() {
    executor.shutdownNow();
  }
}
