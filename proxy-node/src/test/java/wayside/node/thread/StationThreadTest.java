package wayside.node.thread;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.netty.channel.EventLoop;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;
import wayside.node.metrics.Meters;
import wayside.node.wire.EventLoops;

class StationThreadTest {
  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  private final EventLoops loops = new EventLoops("test", 4);
  private final StationThread thread =
      new StationThread("test", () -> 0, 1, loops, new Meters(registry));

  @AfterEach
  void stop() {
    thread.close();
    loops.close();
  }

  @Test
  void tasksRunInTheOrderInWhichTheyWereHandedOver() {
    List<Integer> done = new CopyOnWriteArrayList<>();
    loops
        .group()
        .execute(
            () -> {
              thread.offer(Work.CLIENT, () -> done.add(1));
              thread.execute(() -> done.add(2));
              thread.offer(Work.MESSAGE, () -> done.add(3));
            });

    await().untilAsserted(() -> assertThat(done).containsExactly(1, 2, 3));
  }

  @Test
  void noTaskIsLeftWaitingAndTimersRunAmongEndlessWork() {
    AtomicInteger done = new AtomicInteger();
    AtomicBoolean rung = new AtomicBoolean();
    IntStream.range(0, 20_000).parallel().forEach(i -> thread.execute(done::incrementAndGet));
    await().until(() -> done.get() == 20_000);

    thread.execute(this::keepBusy);
    thread.after(1_000_000, () -> rung.set(true));
    await().untilTrue(rung);
  }

  @Test
  void answerComesOnTheLoopThatAsked() throws Exception {
    for (int i = 0; i < 8; i++) {
      EventLoop loop = loops.group().next();
      CompletableFuture<Boolean> onLoop = new CompletableFuture<>();
      loop.execute(
          () ->
              thread.ask(Work.KEEP, () -> 1).subscribe(one -> onLoop.complete(loop.inEventLoop())));

      assertThat(onLoop.get(20, SECONDS)).isTrue();
    }
  }

  @Test
  void clientsCannotCrowdOutPeersAndEveryRefusalIsCounted() {
    Semaphore relief = new Semaphore(0);
    AtomicInteger done = new AtomicInteger();
    thread.execute(relief::acquireUninterruptibly);

    for (Work kind : List.of(Work.CLIENT, Work.MESSAGE)) {
      IntStream.range(0, 20_000).forEach(i -> thread.offer(kind, done::incrementAndGet));
    }
    Mono<Integer> neverRefused = thread.call(done::get);
    relief.release();

    assertThat(neverRefused.block()).isEqualTo(16_384 + 4_096);
    assertThat(shed("client")).isEqualTo(20_000 - 16_384);
    assertThat(shed("message")).isEqualTo(20_000 - 4_096);
    assertThat(thread.offer(Work.CLIENT, () -> {})).isTrue();
  }

  private double shed(String what) {
    return registry.get("wayside.shed").tag("what", what).counter().count();
  }

  private void keepBusy() {
    thread.execute(this::keepBusy);
  }
}
