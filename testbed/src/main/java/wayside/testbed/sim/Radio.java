package wayside.testbed.sim;

import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import wayside.core.message.Message;
import wayside.testbed.play.RadioUse;
import wayside.testbed.play.Timeline;
import wayside.testbed.play.Wire;
import wayside.testbed.scenario.Keys;
import wayside.testbed.world.Graph;
import wayside.testbed.world.World;
import wayside.workload.seed.Seeds;

/**
 * The links between stations, and the gateways' uplinks. Each direction of each sends one thing at
 * a time, and the rest queue. Links do not disturb one another, unless they have a {@link
 * SharedChannel}.
 */
final class Radio {
  /** How long a live node waits for a neighbour that has gone silent. */
  private static final long SILENCE_NANOS = TimeUnit.SECONDS.toNanos(2);

  private static final long MAX_QUEUE_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final long RESEND_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  /** How often a fetch ahead that has given way looks again. */
  static final long GIVE_WAY_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private static final int MAX_TRIES = 8;
  private static final long LOST = -1;

  /** What a connection carries. It is run when it arrives. */
  interface Transfer extends Runnable {
    void lost();
  }

  private final Timeline timeline;
  private final SimCounters counters;
  private final Wire link;
  private final Wire uplink;
  private final double loss;
  private final UniformRandomProvider chance;

  /** When each queue will be empty. A station's entry for itself is that of its uplink. */
  private final long[][] freeAtNanos;

  /** Until when clients wait for each uplink, allowing for a next request that follows at once. */
  private final long[] awaitedUntilNanos;

  private final @Nullable SharedChannel channel;
  private final boolean broadcasts;
  private Graph graph;

  Radio(World world, Timeline timeline, SimCounters counters) {
    this.timeline = timeline;
    this.counters = counters;
    link = Wire.ofLinks(world.point());
    uplink = Wire.ofUplinks(world.point());
    loss = world.point().get(Keys.LINK_LOSS);
    chance = Seeds.generator(Seeds.derive(world.seed(), "loss"));
    freeAtNanos = new long[world.specs().count()][world.specs().count()];
    awaitedUntilNanos = new long[world.specs().count()];
    graph = world.topology().graphAt(0);
    broadcasts = world.point().get(Keys.BROADCAST);
    channel =
        world
            .point()
            .find(Keys.RADIO_RATE)
            .filter(rate -> rate > 0)
            .map(
                rate ->
                    new SharedChannel(
                        world.specs().count(),
                        new FrameTiming(Byte.SIZE * rate),
                        timeline,
                        Seeds.generator(Seeds.derive(world.seed(), "backoff")),
                        world.point().nanos(Keys.WARM_UP)))
            .orElse(null);
  }

  Graph graph() {
    return graph;
  }

  void connect(Graph links) {
    graph = links;
    if (channel != null) {
      channel.connect(links::neighboursOf);
    }
  }

  Optional<RadioUse> use() {
    return Optional.ofNullable(channel).map(SharedChannel::use);
  }

  /** Sends once. What is lost is gone. */
  void send(int from, int to, Message message, long bytes, Runnable arrived) {
    if (graph.links(from, to) && channel != null) {
      SendQueue.Receiver receiver = receiver(to, arrived, () -> {});
      if (!broadcasts || !channel.join(from, message, receiver)) {
        contend(channel, from, message, bytes, false, receiver);
      }
    } else if (graph.links(from, to)) {
      long nanos = transmit(from, to, bytes, false);
      if (nanos != LOST) {
        timeline.after(nanos, arrived);
      }
    }
  }

  /** Sends until it gets through, as a connection would, or until the link is taken for broken. */
  void carry(int from, int to, long bytes, Transfer transfer) {
    carry(from, to, bytes, false, transfer, MAX_TRIES);
  }

  /** Like {@link #carry} for part of a body, which is no message and waits however long it must. */
  void carryPiece(int from, int to, long bytes, Transfer transfer) {
    carry(from, to, bytes, true, transfer, MAX_TRIES);
  }

  private void carry(int from, int to, long bytes, boolean piece, Transfer transfer, int tries) {
    if (tries == 0) {
      timeline.after(0, transfer::lost);
    } else if (!graph.links(from, to)) {
      fallSilent(transfer);
    } else if (channel != null) {
      Runnable again =
          () ->
              timeline.after(
                  RESEND_NANOS, () -> carry(from, to, bytes, piece, transfer, tries - 1));
      if (!contend(channel, from, null, bytes, piece, receiver(to, transfer, again))) {
        again.run();
      }
    } else {
      long nanos = transmit(from, to, bytes, piece);
      if (nanos == LOST) {
        timeline.after(RESEND_NANOS, () -> carry(from, to, bytes, piece, transfer, tries - 1));
      } else {
        timeline.after(nanos, transfer);
      }
    }
  }

  /** The link or one of its ends has gone, which the asker takes a while to find out. */
  void fallSilent(Transfer transfer) {
    timeline.after(SILENCE_NANOS, transfer::lost);
  }

  /** Takes a request to the origin. */
  void up(Runnable arrived) {
    timeline.after(uplink.delayNanos() + uplink.sendingNanos(Wire.REQUEST_BYTES), arrived);
  }

  /** Brings the origin's reply to a gateway, unless its uplink is hopelessly behind. */
  void down(int gateway, long bodyBytes, Runnable arrived, Runnable refused) {
    long nanos = enqueue(gateway, gateway, uplink, Wire.HEAD_BYTES + bodyBytes, false);
    if (nanos != LOST) {
      noteAwaited(gateway);
      counters.uplinkRequests++;
      counters.uplinkBytes += bodyBytes;
    }
    timeline.after(nanos == LOST ? uplink.delayNanos() : nanos, nanos == LOST ? refused : arrived);
  }

  /** Brings a gateway part of a body whose head it has. */
  void pieceDown(int gateway, long bytes, Runnable arrived) {
    counters.uplinkBytes += bytes;
    timeline.after(enqueue(gateway, gateway, uplink, bytes, true), arrived);
    noteAwaited(gateway);
  }

  /**
   * Brings a gateway bytes that no client waits for. It goes on when they have been sent, or if
   * they are the last, when they arrive.
   */
  void spareDown(int gateway, long headBytes, long bodyBytes, boolean last, Runnable goOn) {
    counters.uplinkRequests += headBytes > 0 ? 1 : 0;
    counters.uplinkBytes += bodyBytes;
    long nanos = enqueue(gateway, gateway, uplink, headBytes + bodyBytes, true);
    timeline.after(last ? nanos : nanos - uplink.delayNanos(), goOn);
  }

  /** For how much longer clients wait for the gateway's uplink. */
  long uplinkAwaitedNanos(int gateway) {
    return Math.max(0, awaitedUntilNanos[gateway] - timeline.nanos());
  }

  private void noteAwaited(int gateway) {
    awaitedUntilNanos[gateway] =
        freeAtNanos[gateway][gateway]
            + 2 * uplink.delayNanos()
            + uplink.sendingNanos(2 * Wire.REQUEST_BYTES);
  }

  /** Queues for the shared channel, unless the sender is hopelessly behind. */
  private boolean contend(
      SharedChannel shared,
      int from,
      @Nullable Message message,
      long bytes,
      boolean piece,
      SendQueue.Receiver receiver) {
    if (!piece && shared.backlogNanos(from) > MAX_QUEUE_NANOS) {
      return false;
    }
    counters.meshMessages += piece ? 0 : 1;
    counters.meshBytes += bytes;
    shared.send(from, new SendQueue.Item(message, bytes, receiver));
    return true;
  }

  private SendQueue.Receiver receiver(int station, Runnable arrived, Runnable lost) {
    return new SendQueue.Receiver(
        station,
        () ->
            timeline.after(
                link.delayNanos(), loss > 0 && chance.nextDouble() < loss ? lost : arrived));
  }

  private long transmit(int from, int to, long bytes, boolean piece) {
    long nanos = enqueue(from, to, link, bytes, piece);
    if (nanos == LOST) {
      return LOST;
    }
    counters.meshMessages += piece ? 0 : 1;
    counters.meshBytes += bytes;
    return loss > 0 && chance.nextDouble() < loss ? LOST : nanos;
  }

  /** The time until arrival. */
  private long enqueue(int from, int to, Wire wire, long bytes, boolean piece) {
    long waitNanos = Math.max(0, freeAtNanos[from][to] - timeline.nanos());
    if (waitNanos > MAX_QUEUE_NANOS && !piece) {
      return LOST;
    }
    long busyNanos = waitNanos + wire.sendingNanos(bytes);
    freeAtNanos[from][to] = timeline.nanos() + busyNanos;
    return busyNanos + wire.delayNanos();
  }
}
