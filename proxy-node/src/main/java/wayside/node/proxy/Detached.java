package wayside.node.proxy;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/**
 * Runs work to its end even if whoever started it stops waiting, because other clients and the
 * store depend on it. A result that comes too late is handed to a disposer.
 */
final class Detached {
  private Detached() {}

  static <T> Mono<T> run(Mono<T> work, Consumer<T> disposer) {
    return Mono.fromFuture(start(work, disposer));
  }

  /** Past the limit, {@code standIn} races the work. If it is empty, the wait goes on. */
  static <T> Mono<T> within(Duration limit, Mono<T> work, Consumer<T> disposer, Mono<T> standIn) {
    CompletableFuture<@Nullable T> result = start(work, disposer);
    Disposable timer =
        Mono.delay(limit)
            .subscribe(
                late ->
                    standIn.subscribe(
                        value -> offer(value, result, disposer), result::completeExceptionally));
    return Mono.<T>fromFuture(result).doFinally(signal -> timer.dispose());
  }

  private static <T> CompletableFuture<@Nullable T> start(Mono<T> work, Consumer<T> disposer) {
    CompletableFuture<@Nullable T> result = new CompletableFuture<>();
    work.subscribe(
        value -> offer(value, result, disposer),
        result::completeExceptionally,
        () -> result.complete(null));
    return result;
  }

  private static <T> void offer(
      T value, CompletableFuture<@Nullable T> result, Consumer<T> disposer) {
    if (!result.complete(value)) {
      disposer.accept(value);
    }
  }
}
