package wayside.node.wire;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.util.UncheckedBooleanSupplier;

/** Netty's sizes for reads from a socket, but small ones while the budget is short. */
final class ReadSizes extends AdaptiveRecvByteBufAllocator {
  private static final int MAX_READS_IN_A_TURN = 16;

  private final ConnectionBudget budget;

  ReadSizes(ConnectionBudget budget) {
    this.budget = budget;
    maxMessagesPerRead(MAX_READS_IN_A_TURN);
  }

  @Override
  @SuppressWarnings("deprecation") // Netty's signature.
  public Handle newHandle() {
    return new Capped((ExtendedHandle) super.newHandle());
  }

  private final class Capped extends DelegatingHandle implements ExtendedHandle {
    private final ExtendedHandle usual;

    Capped(ExtendedHandle usual) {
      super(usual);
      this.usual = usual;
    }

    @Override
    public ByteBuf allocate(ByteBufAllocator allocator) {
      int size = guess();
      return allocator.ioBuffer(
          size > Link.LEAN_BYTES && budget.wantsSmallBuffers() ? Link.LEAN_BYTES : size);
    }

    @Override
    public boolean continueReading(UncheckedBooleanSupplier mayHaveMore) {
      return usual.continueReading(mayHaveMore);
    }
  }
}
