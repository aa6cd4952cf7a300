package wayside.node.piece;

import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import wayside.core.piece.Extent;

/**
 * A response's body, handed out one piece after another. It holds one chunk, and asks for the next
 * only when that is wanted, so the source is paused between pieces.
 */
final class RunBody extends Operators.DeferredSubscription implements CoreSubscriber<byte[]> {
  private static final byte[] NOTHING = {};

  private final long end;
  private byte[] chunk = NOTHING;
  private long chunkStart;

  /** The bytes just before the chunk, with which the next piece may begin. */
  private final Overlap before = new Overlap();

  private @Nullable CompletableFuture<Boolean> awaited;
  private boolean ended;

  RunBody(RunResponse response) {
    chunkStart = response.extent().start();
    end = response.extent().end();
    response.body().chunks().subscribe(this);
  }

  /**
   * The bytes of an extent, which begins no earlier than the overlap with the one before. It
   * completes early if the source ends or fails.
   */
  Flux<byte[]> take(Extent extent) {
    AtomicLong next = new AtomicLong(extent.start());
    return Mono.defer(() -> read(next.get(), extent.end()))
        .doOnNext(bytes -> next.addAndGet(bytes.length))
        .repeat(() -> next.get() < extent.end() && mayHave(next.get()))
        .filter(bytes -> bytes.length > 0);
  }

  /** A body that has given all its bytes is read to its end, which keeps its connection open. */
  void close() {
    if (received() == end) {
      request(1);
    } else {
      cancel();
    }
  }

  synchronized boolean mayHave(long offset) {
    return !ended || offset < received();
  }

  /** The offset that the source has got to. */
  synchronized long received() {
    return chunkStart + chunk.length;
  }

  /** Whether all that has reached this node so far has been read. */
  synchronized boolean isWaiting() {
    return awaited != null;
  }

  @Override
  public void onSubscribe(Subscription subscription) {
    set(subscription);
  }

  @Override
  public void onNext(byte[] next) {
    if (received() >= end) {
      cancel();
      return;
    }
    synchronized (this) {
      before.add(chunk);
      chunkStart += chunk.length;
      chunk = next;
    }
    wake();
  }

  /** A reader notices only that bytes are missing, and then looks for another source. */
  @Override
  public void onError(Throwable failure) {
    onComplete();
  }

  @Override
  public void cancel() {
    super.cancel();
    onComplete();
  }

  @Override
  public void onComplete() {
    synchronized (this) {
      ended = true;
    }
    wake();
  }

  private Mono<byte[]> read(long from, long to) {
    CompletableFuture<Boolean> news;
    boolean ask;
    synchronized (this) {
      if (from < chunkStart) {
        byte[] last = before.last((int) (chunkStart - from));
        return Mono.just(Arrays.copyOf(last, (int) Math.min(last.length, to - from)));
      }
      if (from < received()) {
        int first = (int) (from - chunkStart);
        int last = (int) Math.min(chunk.length, to - chunkStart);
        return Mono.just(
            last - first == chunk.length ? chunk : Arrays.copyOfRange(chunk, first, last));
      }
      if (ended) {
        return Mono.empty();
      }
      ask = awaited == null;
      news = awaited == null ? new CompletableFuture<>() : awaited;
      awaited = news;
    }
    if (ask) {
      request(1);
    }
    return Mono.fromFuture(news, true).thenReturn(NOTHING);
  }

  private void wake() {
    CompletableFuture<Boolean> news;
    synchronized (this) {
      news = awaited;
      awaited = null;
    }
    if (news != null) {
      news.complete(true);
    }
  }
}
