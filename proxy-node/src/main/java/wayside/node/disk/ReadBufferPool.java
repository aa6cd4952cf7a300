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
  private static final int MAX_BUFFERS = 64;

  private final Deque<ByteBuffer> free = new ArrayDeque<>();
  private int made;

  /** A buffer for a whole run, or for one block if slow readers have all of those. */
  synchronized ByteBuf take() {
    if (!free.isEmpty()) {
      return new PooledBuffer(free.pop());
    }
    if (made == MAX_BUFFERS) {
      return ByteBufAllocator.DEFAULT.directBuffer(Blocks.BYTES + Integer.BYTES);
    }
    ByteBuffer memory = ByteBuffer.allocateDirect(BYTES);
    made++;
    return new PooledBuffer(memory);
  }

  private synchronized void giveBack(ByteBuffer memory) {
    free.push(memory);
  }

  private final class PooledBuffer extends UnpooledDirectByteBuf {
    private final ByteBuffer memory;

    PooledBuffer(ByteBuffer memory) {
      super(ByteBufAllocator.DEFAULT, memory, BYTES);
      this.memory = memory;
    }

    @Override
    protected void deallocate() {
      super.deallocate();
      giveBack(memory);
    }
  }
}
