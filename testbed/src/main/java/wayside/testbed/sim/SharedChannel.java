package wayside.testbed.sim;

import static wayside.testbed.sim.FrameTiming.DIFS_NANOS;
import static wayside.testbed.sim.FrameTiming.SIFS_NANOS;
import static wayside.testbed.sim.FrameTiming.SLOT_NANOS;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import wayside.testbed.play.RadioUse;
import wayside.testbed.play.Timeline;

/**
 * One 802.11 channel under DCF, frame by frame. A station counts a random backoff down while it
 * hears nothing, and neighbours that reach zero in one slot collide. All in range of the sender or
 * the receiver keep quiet for a frame, so there are no hidden stations.
 */
final class SharedChannel {
  private static final int MIN_WINDOW_SLOTS = 16;
  private static final int MAX_WINDOW_SLOTS = 1_024;

  // Above the 0.82 W of an idle card with one antenna (Halperin et al., HotPower 2010).
  private static final double SENDING_WATTS = 1.14 - 0.82;
  private static final double HEARING_WATTS = 0.94 - 0.82;

  private final Timeline timeline;
  private final FrameTiming timing;
  private final UniformRandomProvider chance;
  private final long warmUpNanos;
  private final List<Contender> stations;
  private double airtimeNanos;
  private double joules;

  SharedChannel(
      int count,
      FrameTiming timing,
      Timeline timeline,
      UniformRandomProvider chance,
      long warmUpNanos) {
    this.timeline = timeline;
    this.timing = timing;
    this.chance = chance;
    this.warmUpNanos = warmUpNanos;
    stations = IntStream.range(0, count).mapToObj(number -> new Contender()).toList();
  }

  void connect(IntFunction<IntStream> neighboursOf) {
    for (int number = 0; number < stations.size(); number++) {
      stations.get(number).inRange = neighboursOf.apply(number).mapToObj(stations::get).toList();
    }
  }

  /** How long a station's queue would take at the full rate. */
  double backlogNanos(int station) {
    return stations.get(station).queue.bytes() * 8e9 / (double) timing.bitsPerSecond();
  }

  void send(int from, SendQueue.Item item) {
    Contender sender = stations.get(from);
    boolean idle = sender.queue.isEmpty();
    sender.queue.add(item, timeline.nanos());
    if (idle) {
      sender.countsFromNanos = Math.max(sender.countsFromNanos, timeline.nanos() + DIFS_NANOS);
      sender.backOff();
    }
  }

  /** Whether the message that this station has just queued could take one more receiver. */
  boolean join(int from, Object message, SendQueue.Receiver receiver) {
    return stations.get(from).queue.join(message, receiver, timeline.nanos());
  }

  RadioUse use() {
    return new RadioUse(airtimeNanos / 1e9, joules);
  }

  private final class Contender {
    final SendQueue queue = new SendQueue();
    List<Contender> inRange = List.of();

    /** The end of the DIFS after the last frame that it heard of. */
    long countsFromNanos;

    int windowSlots = MIN_WINDOW_SLOTS;
    long backoffSlots;
    long alarmNanos = -1;

    long sendsAtNanos() {
      return countsFromNanos + backoffSlots * SLOT_NANOS;
    }

    void backOff() {
      backoffSlots = chance.nextInt(windowSlots);
      setAlarm();
    }

    /** A busy channel only puts a turn off, so the alarm is set again when it rings too soon. */
    void setAlarm() {
      alarmNanos = sendsAtNanos();
      timeline.at(alarmNanos, this::ring);
    }

    void ring() {
      if (alarmNanos != timeline.nanos() || queue.isEmpty()) {
        return;
      }
      if (sendsAtNanos() > alarmNanos) {
        setAlarm();
      } else if (receiver().countsFromNanos > alarmNanos) {
        countsFromNanos = receiver().countsFromNanos;
        backOff();
      } else {
        contend();
      }
    }

    /** A broadcast has nobody to wait for but its sender. */
    Contender receiver() {
      SendQueue.Item item = queue.first();
      return item.isBroadcast() ? this : stations.get(item.receivers.get(0).station());
    }

    void contend() {
      List<Contender> senders = new ArrayList<>(List.of(this));
      for (Contender other : inRange) {
        // It takes a slot to notice that another station has begun.
        if (!other.queue.isEmpty() && other.sendsAtNanos() < timeline.nanos() + SLOT_NANOS) {
          senders.add(other);
        }
      }
      senders.forEach(sender -> sender.transmit(senders.size() > 1));
      senders.stream().filter(sender -> !sender.queue.isEmpty()).forEach(Contender::backOff);
    }

    void transmit(boolean collides) {
      SendQueue.Item item = queue.first();
      long nanos =
          item.isBroadcast()
              ? timing.broadcastNanos(item.frameBytes())
              : timing.dataNanos(item.frameBytes());
      radiate(nanos, nanos);
      if (!item.isBroadcast() && !collides) {
        nanos += SIFS_NANOS + timing.ackNanos();
        receiver().radiate(timing.ackNanos(), nanos);
        silence(nanos);
      }
      if (collides && !item.isBroadcast()) {
        windowSlots = Math.min(2 * windowSlots, MAX_WINDOW_SLOTS);
        return;
      }
      windowSlots = MIN_WINDOW_SLOTS;
      item.spoilt |= collides;
      if (queue.removeFrame() && !item.spoilt) {
        for (SendQueue.Receiver receiver : item.receivers) {
          timeline.after(nanos, receiver.arrived());
        }
      }
    }

    void radiate(long nanos, long quietNanos) {
      if (timeline.nanos() >= warmUpNanos) {
        airtimeNanos += (double) nanos;
        joules += (double) nanos / 1e9 * (SENDING_WATTS + inRange.size() * HEARING_WATTS);
      }
      silence(quietNanos);
    }

    void silence(long nanos) {
      defer(nanos);
      inRange.forEach(other -> other.defer(nanos));
    }

    /** Freezes its backoff for a frame that begins now. */
    void defer(long nanos) {
      long countedSlots = Math.max(0, timeline.nanos() - countsFromNanos) / SLOT_NANOS;
      backoffSlots = Math.max(0, backoffSlots - countedSlots);
      countsFromNanos = Math.max(countsFromNanos, timeline.nanos() + nanos + DIFS_NANOS);
    }
  }
}
