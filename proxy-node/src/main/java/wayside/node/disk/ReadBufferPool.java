package wayside.node.disk;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.UnpooledDirectByteBuf;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Buffers for runs of blocks, kept for reuse. Netty's allocator hands memory of this size back to
 * the system, and getting it anew costs more than reading and sending do together.
 */
final class ReadBufferPool {
  static final int BLOCKS = 4;

  private static final int BYTES = BLOCKS * Blocks.BYTES + Integer.BYTES;

  private final Deque<ByteBuffer> freeRuns = new ArrayDeque<>();

  /** These are never lent, so there are no more of them than threads that read. */
  private final Deque<ByteBuffer> freeBlocks = new ArrayDeque<>();

  private long runsLeftToMake;

  ReadBufferPool(long capacityBytes) {
    runsLeftToMake = capacityBytes / (BLOCKS * Blocks.BYTES);
  }

  /** A buffer for a whole run, or for one block if slow readers have all of those. */
  synchronized ByteBuf take() {
    if (freeRuns.isEmpty() && runsLeftToMake > 0) {
      freeRuns.push(ByteBuffer.allocateDirect(BYTES));
      runsLeftToMake--;
    }
    if (freeRuns.isEmpty() && freeBlocks.isEmpty()) {
      freeBlocks.push(ByteBuffer.allocateDirect(Blocks.BYTES + Integer.BYTES));
    }
    return new PooledBuffer(freeRuns.isEmpty() ? freeBlocks : freeRuns);
  }

  static boolean mayLend(ByteBuf buffer) {
    return buffer.capacity() == BYTES;
  }

  private final class PooledBuffer extends UnpooledDirectByteBuf {
    private final ByteBuffer memory;
    private final Deque<ByteBuffer> home;

    PooledBuffer(Deque<ByteBuffer> home) {
      super(ByteBufAllocator.DEFAULT, home.element(), home.element().capacity());
      this.memory = home.pop();
      this.home = home;
    }

    @Override
    protected void deallocate() {
      super.deallocate();
      synchronized (ReadBufferPool.this) {
        home.push(memory);
      }
    }
  }
}
