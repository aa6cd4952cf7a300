package wayside.testbed.replay;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.DoubleConsumer;
import wayside.core.eviction.Policies;
import wayside.workload.trace.NextUses;
import wayside.workload.trace.ObjectPass;
import wayside.workload.trace.TraceFile;

/**
 * Plays a trace against any number of separate caches in one pass. While they play one batch, each
 * on a core if there are enough, the next is read.
 */
public final class Replay {
  /** The scores are in the order of the setups. {@code skipped} counts records of the file. */
  public record Result(List<CacheScore> scores, long skipped, List<String> warnings) {}

  private Replay() {}

  /**
   * Runs to the end of the trace. {@code progress} hears how far that is, from 0 to 1.
   *
   * @throws IllegalArgumentException naming the cause, if the trace cannot be played
   */
  public static Result run(TraceFile file, List<Setup> setups, DoubleConsumer progress) {
    boolean foresight = setups.stream().map(Setup::policy).anyMatch(Policies::needsForesight);
    NextUses future = foresight ? lookAhead(file) : new NextUses();
    // A log may have grown since, and its new requests have not been foreseen.
    long unread = foresight ? future.requests() : Long.MAX_VALUE;
    List<ScoredCache> caches = setups.stream().map(s -> new ScoredCache(s, future)).toList();

    ExecutorService threads = Executors.newFixedThreadPool(threadsFor(setups));
    try (ObjectPass pass = new ObjectPass(file)) {
      Batch current = new Batch();
      Batch next = new Batch();
      current.fill(pass, unread);
      if (!pass.hasTimes() && setups.stream().anyMatch(setup -> setup.ttl() != null)) {
        throw new IllegalArgumentException(
            file.path()
                + ": --ttl needs times; if it has any, point them out with --trace-columns time=N");
      }
      while (current.requests > 0) {
        Batch played = current;
        List<CompletableFuture<Void>> playing =
            caches.stream()
                .map(cache -> CompletableFuture.runAsync(() -> cache.play(played), threads))
                .toList();
        unread -= current.requests;
        next.fill(pass, unread);
        playing.forEach(Replay::await);
        progress.accept(pass.shareRead());
        current = next;
        next = played;
      }
      pass.advance(); // Counts what is skipped after the last request that was foreseen.
      long skipped = pass.skipped().values().stream().mapToLong(Long::longValue).sum();
      return new Result(caches.stream().map(ScoredCache::score).toList(), skipped, pass.warnings());
    } finally {
      threads.shutdownNow();
    }
  }

  private static NextUses lookAhead(TraceFile file) {
    NextUses future = new NextUses();
    try (ObjectPass pass = new ObjectPass(file)) {
      while (pass.advance()) {
        future.add(pass.object());
      }
    }
    return future;
  }

  private static int threadsFor(List<Setup> setups) {
    return Math.max(1, Math.min(setups.size(), Runtime.getRuntime().availableProcessors()));
  }

  private static void await(CompletableFuture<Void> playing) {
    try {
      playing.join();
    } catch (CompletionException failed) {
      if (failed.getCause() instanceof OutOfMemoryError full) {
        throw full;
      }
      throw failed;
    }
  }
}
