package wayside.load;

import org.jspecify.annotations.Nullable;

/** Decides which request goes next, and when. Does no I/O on the network and reads no clock. */
interface Schedule {
  /** A request that may go now, given that a connection is free. */
  @Nullable PendingRequest poll(long nowNanos);

  void finished(PendingRequest call);

  /** How long until the clock alone makes a request ready; {@link Long#MAX_VALUE} for never. */
  long nanosUntilDue(long nowNanos);
}
