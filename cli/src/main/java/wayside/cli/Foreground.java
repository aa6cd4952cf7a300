package wayside.cli;

import java.util.concurrent.CountDownLatch;

/** Keeps a server command running. */
final class Foreground {
  private Foreground() {}

  /**
   * Waits until the process is told to end (Ctrl-C, SIGTERM) or this thread is interrupted, and
   * then runs {@code stop} once. The announcement comes when a signal would already be heeded.
   */
  static void untilStopped(Runnable announce, Runnable stop) {
    Thread hook = new Thread(() -> stopAndSucceed(stop), "wayside-stop");
    Runtime.getRuntime().addShutdownHook(hook);
    announce.run();
    try {
      new CountDownLatch(1).await();
    } catch (InterruptedException interrupted) {
      Runtime.getRuntime().removeShutdownHook(hook);
      stop.run();
      Thread.currentThread().interrupt();
    }
  }

  /** Java would exit with 128 plus the signal, which a supervisor such as systemd calls failed. */
  private static void stopAndSucceed(Runnable stop) {
    stop.run();
    Runtime.getRuntime().halt(0);
  }
}
