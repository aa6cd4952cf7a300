package wayside.node.uplink;

import java.util.concurrent.atomic.AtomicLong;

/** Marks the requests of one fetch that no client is waiting for, and lets its owner steer them. */
public final class LowPriority {
  private final long maxBytes;
  private final boolean searches;
  private final AtomicLong receivedBytes = new AtomicLong();
  private volatile boolean promoted;
  private volatile boolean cancelled;

  public LowPriority(long maxBytes, boolean searches) {
    this.maxBytes = maxBytes;
    this.searches = searches;
  }

  /** Whether the scheme is asked for a peer that has the document. */
  public boolean searches() {
    return searches;
  }

  /** Whether a body of so many bytes may be read. */
  public boolean allows(long bytes) {
    return promoted || bytes <= maxBytes;
  }

  /** A client wants it now, so it no longer yields, and neither its limit nor a cancel ends it. */
  public void promote() {
    promoted = true;
  }

  public boolean isPromoted() {
    return promoted;
  }

  public void cancel() {
    cancelled = true;
  }

  public boolean isCancelled() {
    return cancelled;
  }

  /** How much has come over the uplink. */
  public long receivedBytes() {
    return receivedBytes.get();
  }

  void received(long bytes) {
    receivedBytes.addAndGet(bytes);
  }

  boolean hasRoomFor(long bytes) {
    return promoted || bytes <= maxBytes - receivedBytes.get();
  }
}
