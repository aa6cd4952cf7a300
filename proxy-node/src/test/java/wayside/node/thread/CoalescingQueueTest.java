package wayside.node.thread;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CoalescingQueueTest {
  private final Queue<Runnable> thread = new ArrayDeque<>();
  private final List<Integer> told = new ArrayList<>();

  @Test
  void keepsTheLatestUpdateOfEachKeyInOneTaskAtATime() {
    CoalescingQueue<Integer, Integer> queue = new CoalescingQueue<>(thread::add, told::add);
    IntStream.range(0, 25_000).forEach(i -> queue.put(i % 2_500, i));
    assertThat(queue.size()).isEqualTo(2_500);

    for (int turn = 0; turn < 3; turn++) {
      assertThat(thread).hasSize(1);
      thread.remove().run();
    }

    assertThat(thread).isEmpty();
    assertThat(told).isEqualTo(IntStream.range(22_500, 25_000).boxed().toList());
  }

  @Test
  void oneFailedUpdateLosesNoOther() {
    CoalescingQueue<Integer, Integer> queue =
        new CoalescingQueue<>(thread::add, divisor -> told.add(6 / divisor));
    queue.put(0, 0);
    queue.put(2, 2);

    assertThatThrownBy(thread.remove()::run).isInstanceOf(ArithmeticException.class);
    thread.remove().run();

    assertThat(told).containsExactly(3);
  }
}
