package wayside.core.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SlotTableTest {
  @Property(seed = "1", tries = 30, shrinking = ShrinkingMode.OFF)
  void itHoldsWhatAMapWould(@ForAll long seed) {
    Random random = new Random(seed);
    for (StoreKind kind : StoreKind.values()) {
      assertActsAsAMap(
          kind, random, 1 + random.nextInt(500), number -> new DocumentId(seed, number));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SIMULATOR", "MEMORY_TIER"})
  void evenIfEveryIdHasTheSameHash(StoreKind kind) {
    assertActsAsAMap(kind, new Random(1), 1000, SlotTableTest::colliding);
  }

  @ParameterizedTest
  @EnumSource(names = {"SIMULATOR", "MEMORY_TIER"})
  void aReaderAlwaysFindsWhatStaysWhileOthersComeAndGo(StoreKind kind) {
    SlotTable<String> table = kind.newTable();
    List<DocumentId> staying = LongStream.range(0, 20).mapToObj(SlotTableTest::colliding).toList();
    staying.forEach(id -> table.add(new Slot<>(id)));

    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              for (long number = 20; number < 50_000; number++) {
                Slot<String> passing = new Slot<>(colliding(number));
                table.add(passing);
                table.add(new Slot<>(new DocumentId(0, number)));
                table.remove(passing);
              }
            });
    do {
      assertThat(staying).noneMatch(id -> table.find(id) == null);
    } while (!writer.isDone());
    writer.join();
  }

  private static void assertActsAsAMap(
      StoreKind kind, Random random, int documents, LongFunction<DocumentId> ids) {
    SlotTable<String> table = kind.newTable();
    Map<DocumentId, Slot<String>> expected = new HashMap<>();
    for (int step = 0; step < 5000; step++) {
      DocumentId id = ids.apply(random.nextInt(documents));
      Slot<String> held = expected.remove(id);
      assertThat(table.find(id)).isSameAs(held);
      if (held == null) {
        expected.put(id, new Slot<>(id));
        table.add(expected.get(id));
      } else {
        table.remove(held);
      }
    }
    List<Slot<String>> listed = new ArrayList<>();
    table.forEach(listed::add);
    assertThat(listed).hasSize(expected.size());
    assertThat(new HashSet<>(listed).containsAll(expected.values())).isTrue();
  }

  private static DocumentId colliding(long number) {
    return new DocumentId(number, -31 * number);
  }
}
