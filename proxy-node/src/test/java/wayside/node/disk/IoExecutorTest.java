package wayside.node.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.channels.ClosedChannelException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Hooks;
import wayside.node.testing.Barrier;

class IoExecutorTest {
  @Test
  void urgentActionsTakeTurnsWithWaitingTasksAndComeBeforeLaterOnes() {
    List<String> order = new CopyOnWriteArrayList<>();
    IoExecutor executor = new IoExecutor("test", 1);
    Barrier begun = new Barrier();
    Barrier queued = new Barrier();
    executor.run(
        () -> {
          begun.open();
          queued.pass();
        });
    begun.pass();
    executor.run(() -> order.add("waiting 1"));
    executor.run(() -> order.add("waiting 2"));
    for (String name : List.of("urgent 1", "urgent 2", "urgent 3", "urgent 4")) {
      executor.runSoon(() -> order.add(name));
    }
    executor.run(() -> order.add("later"));
    queued.open();
    executor.stop(Machine.WAIT);

    assertThat(order)
        .containsExactly(
            "urgent 1", "waiting 1", "urgent 2", "waiting 2", "urgent 3", "urgent 4", "later");
  }

  /** A client that cancels a download closes the file under the read that is in progress. */
  @Test
  void aFailureThatNobodyWaitsForAnyMoreIsNotLogged() {
    List<Throwable> logged = new CopyOnWriteArrayList<>();
    IoExecutor executor = new IoExecutor("test", 1);
    Barrier left = new Barrier();
    ClosedChannelException failure = new ClosedChannelException();
    Hooks.onErrorDropped(logged::add);
    try {
      executor
          .run(
              () -> {
                left.pass();
                throw failure;
              })
          .subscribe()
          .dispose();
      left.open();
      executor.stop(Machine.WAIT);
    } finally {
      Hooks.resetOnErrorDropped();
    }
    assertThat(logged).doesNotContain(failure);
  }
}
