package wayside.node.store;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.UnpooledDirectByteBuf;
import io.netty.buffer.UnpooledHeapByteBuf;
import io.netty.util.IllegalReferenceCountException;
import java.lang.ref.Cleaner;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Body;

/**
 * Content in memory, in one buffer outside the heap. Its maker, the store and each reader hold a
 * reference, and the last to let go frees it. After that it cannot be opened.
 */
final class HeldContent implements Content {
  /** Pays the budget back if a reader was dropped without being closed. */
  private static final Cleaner LOST_READERS = Cleaner.create();

  private final ByteBuf bytes;
  private final Pins pins;
  private final long length;
  private final AtomicBoolean watched = new AtomicBoolean();

  private HeldContent(ByteBuf bytes, Pins pins) {
    this.bytes = bytes;
    this.pins = pins;
    this.length = bytes.readableBytes();
  }

  /** A copy of the chunks, which the caller must {@link #release}, or null if there is no room. */
  static @Nullable HeldContent of(Collection<byte[]> chunks, Budget budget) {
    long length = 0;
    for (byte[] chunk : chunks) {
      length += chunk.length;
    }
    if (length <= Integer.MAX_VALUE && budget.tryAllocate(length)) {
      Pins pins = new Pins(budget, length);
      try {
        ByteBuf bytes = allocate((int) length, budget.isOffHeap(), pins);
        chunks.forEach(bytes::writeBytes);
        return new HeldContent(bytes, pins);
      } catch (OutOfMemoryError e) {
        pins.free(); // Other nodes in this JVM have taken the direct memory.
      }
    }
    budget.noteNotKept();
    return null;
  }

  /** Unpooled, since a pool would keep a whole chunk for one long-lived body in it. */
  private static ByteBuf allocate(int length, boolean offHeap, Pins pins) {
    if (offHeap) {
      return new UnpooledDirectByteBuf(ByteBufAllocator.DEFAULT, length, length) {
        @Override
        protected void deallocate() {
          super.deallocate();
          pins.free();
        }
      };
    }
    return new UnpooledHeapByteBuf(ByteBufAllocator.DEFAULT, length, length) {
      @Override
      protected void deallocate() {
        super.deallocate();
        pins.free();
      }
    };
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public @Nullable Body open(long offset, long count) {
    if (count <= 0) {
      return Body.empty();
    }
    Objects.checkFromIndexSize(offset, count, length);
    return tryRetain() ? new Body.Shared(bytes.slice((int) offset, (int) count)) : null;
  }

  @Override
  public @Nullable Runnable hold() {
    return tryRetain() ? this::release : null;
  }

  /** Whoever stores it must hold it meanwhile. */
  void enterStore() {
    bytes.retain();
    pins.changePlaces(1);
  }

  void leaveStore() {
    pins.changePlaces(-1);
    release();
  }

  void release() {
    if (!bytes.release() && !pins.isStored() && !watched.getAndSet(true)) {
      LOST_READERS.register(bytes, pins::free);
    }
  }

  private boolean tryRetain() {
    try {
      bytes.retain();
      return true;
    } catch (IllegalReferenceCountException freed) {
      return false;
    }
  }
}
