package wayside.testbed.sim;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one station has to send on a shared channel. Its connections take turns frame by frame, and
 * its messages, in their order, count as one connection.
 */
final class SendQueue {
  record Receiver(int station, Runnable arrived) {}

  /** A message or a body. With several receivers it is a broadcast. */
  static final class Item {
    final List<Receiver> receivers = new ArrayList<>(1);

    /** Null for a body. */
    private final @Nullable Object message;

    private long bytesLeft;

    /** Whether a frame of a broadcast has collided, which nobody repeats. */
    boolean spoilt;

    Item(@Nullable Object message, long bytes, Receiver receiver) {
      this.message = message;
      bytesLeft = bytes;
      receivers.add(receiver);
    }

    boolean isBroadcast() {
      return receivers.size() > 1;
    }

    long frameBytes() {
      return Math.min(bytesLeft, FrameTiming.PAYLOAD_BYTES);
    }
  }

  /** Holds the oldest message, and every body. */
  private final Deque<Item> turns = new ArrayDeque<>();

  private final Deque<Item> messages = new ArrayDeque<>();
  private long bytes;
  private long lastMessageNanos;

  boolean isEmpty() {
    return turns.isEmpty();
  }

  long bytes() {
    return bytes;
  }

  /** The one whose frame is next. */
  Item first() {
    return turns.getFirst();
  }

  void add(Item item, long nowNanos) {
    bytes += item.bytesLeft;
    if (item.message == null || messages.isEmpty()) {
      turns.add(item);
    }
    if (item.message != null) {
      messages.add(item);
      lastMessageNanos = nowNanos;
    }
  }

  /** Adds a receiver if this is the message that was queued last, and at this very moment. */
  boolean join(Object message, Receiver receiver, long nowNanos) {
    Item last = messages.peekLast();
    boolean joins =
        last != null
            && lastMessageNanos == nowNanos
            && message.equals(last.message)
            && last.receivers.stream().noneMatch(other -> other.station == receiver.station);
    return last != null && joins && last.receivers.add(receiver);
  }

  /** Takes the next frame off, and says whether it was the last of its item. */
  boolean removeFrame() {
    Item item = turns.remove();
    bytes -= item.frameBytes();
    item.bytesLeft -= item.frameBytes();
    if (item.bytesLeft > 0) {
      turns.add(item);
    } else if (item.message != null) {
      messages.remove();
      if (!messages.isEmpty()) {
        turns.add(messages.getFirst());
      }
    }
    return item.bytesLeft == 0;
  }
}
