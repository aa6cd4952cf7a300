package wayside.node.wire;

import java.util.concurrent.atomic.AtomicLong;

/**
 * The part of the memory budget for connections: their state, TLS, heads, socket buffers and the
 * requests that wait on them. As it fills, transfers shrink their buffers, then new work is
 * refused, and at last stalled clients are reset.
 */
public final class ConnectionBudget {
  /** A client that holds less than this is refused only when nothing at all is left. */
  private static final long MODEST_BYTES = 256 * 1024;

  private static final int HELD_PER_FREE = 7;

  private final long bytes;
  private final Overload overload;
  private final AtomicLong spentBytes = new AtomicLong();
  private final AtomicLong bufferedBytes = new AtomicLong();

  public ConnectionBudget(long bytes, Overload overload) {
    this.bytes = bytes;
    this.overload = overload;
  }

  /**
   * Whether one holder may take more of something that all share. Alone it gets seven eighths, and
   * as others take theirs, the greediest is the first to be refused. This is the dynamic threshold
   * by which switches share a packet buffer among their ports.
   */
  public static boolean isWithinShare(long held, long free) {
    return held < HELD_PER_FREE * free;
  }

  public Overload overload() {
    return overload;
  }

  public long spentBytes() {
    return spentBytes.get();
  }

  /**
   * Whether transfers are to hold as little as they can. Those that stall keep the buffers that
   * they have, so large ones end long before the budget does.
   */
  boolean wantsSmallBuffers() {
    return bufferedBytes.get() > bytes / 6 || isShort();
  }

  public boolean isShort() {
    return spentBytes.get() > bytes - bytes / 3;
  }

  /** Whether refusing new work has not been enough. */
  public boolean isNearlySpent() {
    return spentBytes.get() > bytes - bytes / 16;
  }

  public Account newAccount() {
    return new Account();
  }

  /** What one client, or one connection to a server, has drawn. */
  public final class Account {
    private final AtomicLong heldBytes = new AtomicLong();

    private Account() {}

    public long heldBytes() {
      return heldBytes.get();
    }

    /** A negative amount pays back. */
    public void spend(long amount) {
      heldBytes.addAndGet(amount);
      spentBytes.addAndGet(amount);
    }

    /** As {@link #spend}, for bytes that wait on their way in or out. */
    void buffer(long amount) {
      bufferedBytes.addAndGet(amount);
      spend(amount);
    }

    /** The last eighth of the budget is kept for modest clients. */
    public boolean mayGrow() {
      long held = heldBytes.get();
      long free = bytes - spentBytes.get();
      return held < MODEST_BYTES ? free > 0 : isWithinShare(held, free - bytes / 8);
    }

    ConnectionBudget budget() {
      return ConnectionBudget.this;
    }
  }
}
