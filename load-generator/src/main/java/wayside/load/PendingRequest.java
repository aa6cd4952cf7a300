package wayside.load;

import wayside.workload.traffic.Request;

/**
 * A request on its way.
 *
 * @param dueNanos when it was meant to be sent, by {@link System#nanoTime}
 */
record PendingRequest(Request request, int station, long dueNanos, boolean urgent) {
  PendingRequest(Request request, int station, long dueNanos) {
    this(request, station, dueNanos, false);
  }
}
