package wayside.load;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import wayside.workload.movement.Roaming;
import wayside.workload.traffic.Request;
import wayside.workload.traffic.Requests;

/** Sends requests in order, but holds back those of a client that is waiting for an answer. */
final class ClosedLoopSchedule implements Schedule {
  /** Enough to get past a browser's burst, while no client runs far ahead of another. */
  private static final int HELD_PER_CONNECTION = 8;

  private final Requests requests;
  private final Roaming roaming;
  private final int maxHeld;
  private final Map<Integer, Queue<Request>> heldByBusyClient = new HashMap<>();
  private final Queue<Request> released = new ArrayDeque<>();
  private int held;

  ClosedLoopSchedule(Requests requests, Roaming roaming, int connections) {
    this.requests = requests;
    this.roaming = roaming;
    this.maxHeld = HELD_PER_CONNECTION * connections;
  }

  @Override
  public @Nullable PendingRequest poll(long nowNanos) {
    Request next = released.isEmpty() ? nextOfAnIdleClient() : released.remove();
    return next == null
        ? null
        : new PendingRequest(next, roaming.stationOf(next.client(), next.timeNanos()), nowNanos);
  }

  @Override
  public void finished(PendingRequest call) {
    int client = call.request().client();
    Queue<Request> waiting = heldByBusyClient.get(client);
    if (waiting == null || waiting.isEmpty()) {
      heldByBusyClient.remove(client);
    } else {
      released.add(waiting.remove());
      held--;
    }
  }

  @Override
  public long nanosUntilDue(long nowNanos) {
    return Long.MAX_VALUE;
  }

  private @Nullable Request nextOfAnIdleClient() {
    while (held < maxHeld) {
      Request next = requests.next();
      if (next == null) {
        return null;
      }
      Queue<Request> waiting = heldByBusyClient.putIfAbsent(next.client(), new ArrayDeque<>(0));
      if (waiting == null) {
        return next;
      }
      waiting.add(next);
      held++;
    }
    return null;
  }
}
