package wayside.node.http;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.util.ReferenceCountUtil;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.SynchronousSink;

/**
 * The content of a message. Chunks are plain arrays that nobody changes once they are emitted, so
 * they can be shared between readers and there is nothing to release.
 */
public interface Body {
  long UNKNOWN_LENGTH = -1;

  /** The number of bytes, or {@link #UNKNOWN_LENGTH}. */
  long length();

  /** The bytes, at the pace of the reader. A body that was cut short ends in an error. */
  Flux<byte[]> chunks();

  /** The same bytes as buffers, with no copy where the body has them so. See {@link Lent}. */
  default Flux<ByteBuf> buffers() {
    return Flux.defer(this::chunks).map(Unpooled::wrappedBuffer);
  }

  /** Gives up a body that will not be read, freeing whatever it would have come from. */
  void discard();

  static Held empty() {
    return new Held(List.of(), 0);
  }

  static Held of(byte[] bytes) {
    return bytes.length == 0 ? empty() : new Held(List.of(bytes), bytes.length);
  }

  /** A body that is in memory, and can be read any number of times. */
  record Held(List<byte[]> parts, long length) implements Body {
    @Override
    public Flux<byte[]> chunks() {
      return Flux.fromIterable(parts);
    }

    public Held slice(long offset, long count) {
      if (count == length) {
        return this;
      }
      List<byte[]> wanted = new ArrayList<>();
      long start = 0;
      for (byte[] part : parts) {
        long from = Math.max(0, offset - start);
        long to = Math.min(part.length, offset + count - start);
        if (from < to) {
          wanted.add(
              to - from == part.length ? part : Arrays.copyOfRange(part, (int) from, (int) to));
        }
        start += part.length;
      }
      return new Held(wanted, count);
    }

    @Override
    public void discard() {}
  }

  /**
   * A body that can be read as pooled buffers too, which reach a socket without another copy. The
   * reader releases each, so only an operator that never holds or drops an item may stand between.
   */
  record Lent(Flux<ByteBuf> buffers, Flux<byte[]> chunks, long length, Runnable onDiscard)
      implements Body {
    public Lent(Flux<ByteBuf> buffers, Flux<byte[]> chunks, long length) {
      this(buffers, chunks, length, () -> {});
    }

    @Override
    public void discard() {
      onDiscard.run();
    }
  }

  /**
   * A stretch of a body in the memory tier, which can be read once. It is a position in memory that
   * all readers share, and keeps that from being freed until it has been read or discarded.
   */
  final class Shared implements Body {
    private static final int CHUNK_BYTES = 16 * 1024;

    private final AtomicReference<@Nullable ByteBuf> unread;
    private final long length;

    /** Takes over the caller's reference to the buffer. */
    public Shared(ByteBuf bytes) {
      this.unread = new AtomicReference<>(bytes);
      this.length = bytes.readableBytes();
    }

    /** All of it, for the caller to release. */
    public ByteBuf take() {
      return Objects.requireNonNull(
          unread.getAndSet(null), "the body was already read or given up");
    }

    /** Reads all of it into the heap. */
    public Held copy() {
      ByteBuf bytes = take();
      try {
        return Body.of(ByteBufUtil.getBytes(bytes));
      } finally {
        bytes.release();
      }
    }

    @Override
    public long length() {
      return length;
    }

    /** Reactor frees a generator's state only once no call is using it. */
    @Override
    public Flux<byte[]> chunks() {
      return Flux.generate(this::take, Shared::emit, ByteBuf::release);
    }

    @Override
    public Flux<ByteBuf> buffers() {
      return Flux.generate(
          this::take,
          (bytes, sink) -> {
            sink.next(bytes.retain());
            sink.complete();
            return bytes;
          },
          ByteBuf::release);
    }

    @Override
    public void discard() {
      ReferenceCountUtil.release(unread.getAndSet(null));
    }

    private static ByteBuf emit(ByteBuf bytes, SynchronousSink<byte[]> sink) {
      byte[] chunk = new byte[Math.min(CHUNK_BYTES, bytes.readableBytes())];
      bytes.readBytes(chunk);
      sink.next(chunk);
      if (!bytes.isReadable()) {
        sink.complete();
      }
      return bytes;
    }
  }

  /** A body that is still arriving, and can be read once. */
  record Streamed(Flux<byte[]> chunks, long length, Runnable onDiscard) implements Body {
    @Override
    public void discard() {
      onDiscard.run();
    }
  }
}
