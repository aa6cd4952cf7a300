package wayside.node.ahead;

import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Where playlists are read and clients' lists are made. It exists only while it has work. */
final class FollowingThread implements AutoCloseable {
  private static final int MAX_WAITING_TASKS = 512;

  /** Hits add tasks, and must share no lock. The queue that has none has no bound of its own. */
  private final Semaphore places = new Semaphore(MAX_WAITING_TASKS);

  private final ThreadPoolExecutor executor;
  private final Runnable countShed;

  FollowingThread(String name, Runnable countShed) {
    this.countShed = countShed;
    this.executor =
        new ThreadPoolExecutor(
            1, 1, 1, TimeUnit.MINUTES, new LinkedTransferQueue<>(), task -> new Thread(task, name));
    executor.allowCoreThreadTimeOut(true);
  }

  /** False if too many tasks are waiting. */
  boolean offer(Runnable task) {
    if (!places.tryAcquire()) {
      countShed.run();
      return false;
    }
    try {
      executor.execute(
          () -> {
            places.release();
            task.run();
          });
      return true;
    } catch (RejectedExecutionException closed) {
      return false;
    }
  }

  @Override
  public void close() {
    executor.shutdownNow();
  }
}
