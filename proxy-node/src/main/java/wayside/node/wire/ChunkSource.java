package wayside.node.wire;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.util.ReferenceCountUtil;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.util.context.Context;
import wayside.node.http.Body;
import wayside.node.http.ChunkLimit;

/** A body as chunks that can be asked for without waiting. */
sealed interface ChunkSource {
  /** Starts reading a body. The link is woken when there is news of it. */
  static ChunkSource of(Body body, Link link) {
    if (body instanceof Body.Held held) {
      return new InMemory(held.parts().iterator());
    }
    if (body instanceof Body.Shared shared) {
      return new Whole(shared.take());
    }
    Arriving arriving = new Arriving(link);
    body.buffers().subscribe(arriving);
    return arriving;
  }

  /** The caller releases the chunk. */
  @Nullable ByteBuf poll();

  /** Whether every chunk has been polled, and all was well. */
  boolean isComplete();

  @Nullable Throwable error();

  void cancel();

  record InMemory(Iterator<byte[]> parts) implements ChunkSource {
    @Override
    public @Nullable ByteBuf poll() {
      return parts.hasNext() ? Unpooled.wrappedBuffer(parts.next()) : null;
    }

    @Override
    public boolean isComplete() {
      return !parts.hasNext();
    }

    @Override
    public @Nullable Throwable error() {
      return null;
    }

    @Override
    public void cancel() {}
  }

  /** A body that is one buffer. */
  final class Whole implements ChunkSource {
    private @Nullable ByteBuf bytes;

    private Whole(ByteBuf bytes) {
      this.bytes = bytes;
    }

    @Override
    public @Nullable ByteBuf poll() {
      ByteBuf all = bytes;
      bytes = null;
      return all;
    }

    @Override
    public boolean isComplete() {
      return bytes == null;
    }

    @Override
    public @Nullable Throwable error() {
      return null;
    }

    @Override
    public void cancel() {
      ReferenceCountUtil.release(poll());
    }
  }

  /** Asks for one chunk at a time, which may come on any thread. */
  final class Arriving implements ChunkSource, CoreSubscriber<ByteBuf> {
    private final Link link;
    private final AtomicReference<@Nullable ByteBuf> next = new AtomicReference<>();
    private volatile @Nullable Subscription subscription;
    private volatile boolean cancelled;
    private volatile boolean finished;
    private volatile @Nullable Throwable error;
    private boolean asked;

    private Arriving(Link link) {
      this.link = link;
    }

    @Override
    public @Nullable ByteBuf poll() {
      Subscription source = subscription;
      if (!asked && source != null) {
        asked = true;
        source.request(1);
      }
      ByteBuf chunk = takeNext();
      asked &= chunk == null;
      return chunk;
    }

    @Override
    public boolean isComplete() {
      return finished && next.get() == null;
    }

    @Override
    public @Nullable Throwable error() {
      return error;
    }

    @Override
    public void cancel() {
      cancelled = true;
      Subscription source = subscription;
      if (source != null) {
        source.cancel();
      }
      dropNext();
    }

    @Override
    public Context currentContext() {
      ChunkLimit limit = () -> link.isShortOfMemory() ? Link.LEAN_BYTES : Integer.MAX_VALUE;
      return Context.of(ChunkLimit.class, limit);
    }

    @Override
    public void onSubscribe(Subscription source) {
      subscription = source;
      if (cancelled) {
        source.cancel();
      }
      wake();
    }

    @Override
    public void onNext(ByteBuf chunk) {
      charge(chunk, 1);
      next.set(chunk);
      if (cancelled) {
        dropNext();
      }
      wake();
    }

    @Override
    public void onError(Throwable cause) {
      error = cause;
      wake();
    }

    @Override
    public void onComplete() {
      finished = true;
      wake();
    }

    private void dropNext() {
      ReferenceCountUtil.release(takeNext());
    }

    private @Nullable ByteBuf takeNext() {
      ByteBuf chunk = next.getAndSet(null);
      if (chunk != null) {
        charge(chunk, -1);
      }
      return chunk;
    }

    /**
     * Disk threads can get far ahead of a busy loop, so a large copy counts from when it is made.
     */
    private void charge(ByteBuf chunk, int sign) {
      if (!chunk.isDirect() && chunk.readableBytes() > Link.LEAN_BYTES) {
        link.account().buffer((long) sign * chunk.readableBytes());
      }
    }

    private void wake() {
      link.run(() -> {});
    }
  }
}
