package wayside.testbed.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wayside.testbed.play.Timeline;
import wayside.workload.seed.Seeds;

class SharedChannelTest {
  private final Timeline timeline = new Timeline();
  private int frames;

  /**
   * Bianchi's saturation model (IEEE JSAC, 2000) for 802.11a and packets of 1,500 bytes, as ns-3's
   * example wifi-bianchi tabulates it. For one sender it is the time of a frame, by hand.
   */
  @ParameterizedTest
  @CsvSource({
    "54, 1, 30.50",
    "54, 5, 29.8324",
    "54, 20, 26.2925",
    "54, 50, 23.5618",
    "24, 10, 15.1426",
    "6, 5, 4.7087",
    "6, 20, 3.9899"
  })
  void saturatedStationsGetWhatBianchiPredicts(int megabits, int senders, double expected) {
    int count = Math.max(2, senders);
    SharedChannel channel =
        channel(count, megabits, one -> IntStream.range(0, count).filter(other -> other != one));
    for (int from = 0; from < senders; from++) {
      saturate(channel, from, (from + 1) % count);
    }
    assertThat(megabitsPerSecond()).isCloseTo(expected, withinPercentage(1.5));
  }

  @ParameterizedTest
  @CsvSource({"2, 3, 1", "3, 2, 1", "3, 4, 2"})
  void onlyLinksOutOfRangeSendAtOnce(int from, int to, int together) {
    SharedChannel line =
        channel(5, 54, one -> IntStream.of(one - 1, one + 1).filter(n -> n >= 0 && n < 5));
    saturate(line, 0, 1);
    saturate(line, from, to);
    assertThat(megabitsPerSecond()).isCloseTo(together * 30.5, withinPercentage(8));
  }

  @Test
  void aBroadcastIsOneTransmission(@TempDir Path folder) throws Exception {
    String flooding = "scheme: zone\nduration: 1m\nradio.rate: 6Mbit\ndocuments.max-size: 1KB\n";
    Map<String, Double> once = Simulated.run(folder, flooding, 1);
    Map<String, Double> each = Simulated.run(folder, flooding + "radio.broadcast: false", 1);

    assertThat(once.get("hit_ratio")).isCloseTo(each.get("hit_ratio"), withinPercentage(1.5));
    for (String cost : new String[] {"mesh_messages", "airtime_s", "energy_j"}) {
      assertThat(once.get(cost)).as(cost).isPositive().isLessThan(0.8 * each.get(cost));
    }
  }

  @Test
  void aFrameCostsItsSenderAndAllWhoHearIt() {
    SharedChannel three = channel(3, 54, one -> IntStream.range(0, 3).filter(n -> n != one));
    three.send(0, frame(1, () -> frames++));
    while (frames == 0) {
      timeline.runNext();
    }
    // 248 microseconds of data and 28 of acknowledgement.
    assertThat(three.use().airtimeSeconds()).isCloseTo(276e-6, withinPercentage(0.01));
    assertThat(three.use().joules()).isCloseTo(276e-6 * (0.32 + 2 * 0.12), withinPercentage(0.01));
  }

  private SharedChannel channel(int count, int megabits, IntFunction<IntStream> neighbours) {
    SharedChannel channel =
        new SharedChannel(
            count, new FrameTiming(megabits * 1_000_000L), timeline, Seeds.generator(1), 0);
    channel.connect(neighbours);
    return channel;
  }

  /** With two frames under way, the queue is never empty. */
  private void saturate(SharedChannel channel, int from, int to) {
    Runnable again =
        new Runnable() {
          @Override
          public void run() {
            frames++;
            channel.send(from, frame(to, this));
          }
        };
    channel.send(from, frame(to, again));
    channel.send(from, frame(to, again));
  }

  private static SendQueue.Item frame(int to, Runnable arrived) {
    return new SendQueue.Item(null, FrameTiming.PAYLOAD_BYTES, new SendQueue.Receiver(to, arrived));
  }

  private double megabitsPerSecond() {
    while (frames < 20_000) {
      timeline.runNext();
    }
    return frames * 1_500 * 8e3 / (double) timeline.nanos();
  }
}
