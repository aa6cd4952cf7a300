package wayside.testbed.live;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import wayside.testbed.play.Wire;

/** Keeps the live links to their bandwidth. Each direction of each carries one thing at a time. */
final class LiveLinks {
  /** Timers fire late. This much idle time is made up for, or a link would never be full. */
  private static final Duration SLACK = Duration.ofMillis(2);

  private record Direction(int from, int to) {}

  private final Wire wire;
  private final ScaledClock clock;
  private final Map<Integer, Integer> stationsByPort = new HashMap<>();
  private final Map<Direction, Long> freeAtRealNanos = new HashMap<>();

  LiveLinks(Wire wire, ScaledClock clock) {
    this.wire = wire;
    this.clock = clock;
  }

  boolean areLimited() {
    return wire.bytesPerSecond() > 0;
  }

  synchronized void listens(int station, InetSocketAddress address) {
    stationsByPort.put(address.getPort(), station);
  }

  /** Gives the real time until the bytes will have crossed. */
  synchronized Duration book(int station, int peerPort, boolean outward, long bytes) {
    int peer = stationsByPort.getOrDefault(peerPort, -1);
    Direction direction = outward ? new Direction(station, peer) : new Direction(peer, station);
    long now = System.nanoTime();
    long waitNanos =
        Math.max(freeAtRealNanos.getOrDefault(direction, now) - now, -SLACK.toNanos())
            + clock.inRealTime(wire.sendingNanos(bytes)).toNanos();
    freeAtRealNanos.put(direction, now + waitNanos);
    return Duration.ofNanos(Math.max(0, waitNanos));
  }
}
