package wayside.node.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.node.http.Body;
import wayside.node.testing.LiveNode;

class HeldContentTest {
  private static final int LENGTH = 40_000;

  private final AtomicInteger notKept = new AtomicInteger();

  private record Filled(HeldContent content, byte value) {}

  @ParameterizedTest(name = "off the heap: {0}")
  @ValueSource(booleans = {true, false})
  void lastReaderFreesItAndMakesRoomForAnother(boolean offHeap) {
    Budget budget = new Budget(LENGTH, 0, offHeap, notKept::incrementAndGet);
    HeldContent content = filled(1, budget).content();
    Body read = content.open(5, 20_000);
    Body cancelled = content.open(0, LENGTH);
    Body unread = content.open(0, 1);
    content.release();

    assertThat(bytesOf(read)).hasSize(20_000).containsOnly(1);
    cancelled.chunks().blockFirst();
    assertThat(HeldContent.of(List.of(new byte[1]), budget)).isNull();
    assertThat(notKept).hasValue(1);
    unread.discard();

    assertThat(budget.spentBytes()).isZero();
    assertThat(content.open(0, 1)).isNull();
    assertThat(filled(2, budget).content()).isNotNull();
  }

  @Test
  void readerThatIsLostDoesNotKeepTheBudgetForEver() {
    Budget budget = new Budget(LENGTH, 0, true, notKept::incrementAndGet);
    loseAReader(filled(1, budget).content());

    LiveNode.soon()
        .until(
            () -> {
              System.gc();
              return budget.spentBytes() == 0;
            });
  }

  @Test
  void readersThatRaceWithEvictionGetTheRightBytesOrNone() {
    Budget budget = new Budget(1 << 20, 0, true, notKept::incrementAndGet);
    AtomicReference<Filled> stored = new AtomicReference<>(filled(0, budget));
    AtomicInteger reads = new AtomicInteger();
    Runnable reader =
        () -> {
          while (reads.get() < 2_000) {
            Filled seen = stored.get();
            Body body = seen.content().open(0, LENGTH);
            if (body != null) {
              assertThat(Arrays.equals(bytesOf(body), array(seen.value()))).isTrue();
              reads.incrementAndGet();
            }
          }
        };
    CompletableFuture<Void> readers =
        CompletableFuture.allOf(
            Stream.generate(
                    () -> CompletableFuture.runAsync(reader, task -> new Thread(task).start()))
                .limit(3)
                .toArray(CompletableFuture<?>[]::new));

    for (int i = 1; !readers.isDone(); i++) {
      stored.getAndSet(filled(i, budget)).content().release();
    }

    readers.join();
    assertThat(budget.spentBytes()).isEqualTo(LENGTH);
  }

  private static void loseAReader(HeldContent content) {
    assertThat(content.open(0, LENGTH)).isNotNull();
    content.release();
  }

  private static Filled filled(int value, Budget budget) {
    return new Filled(HeldContent.of(List.of(array((byte) value)), budget), (byte) value);
  }

  private static byte[] array(byte value) {
    byte[] bytes = new byte[LENGTH];
    Arrays.fill(bytes, value);
    return bytes;
  }

  private static byte[] bytesOf(Body body) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    body.chunks().doOnNext(bytes::writeBytes).blockLast();
    return bytes.toByteArray();
  }
}
