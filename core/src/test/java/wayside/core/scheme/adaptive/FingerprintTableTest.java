package wayside.core.scheme.adaptive;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class FingerprintTableTest {
  @Test
  void agreesWithAMapThroughGrowthAndRemovals() {
    for (int seed = 0; seed < 50; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      FingerprintTable table = FingerprintTable.withValues(random);
      Map<Integer, Long> model = new HashMap<>();
      int[] prints = random.ints(5 + 10 * seed).toArray();
      for (long step = 0; step < 2_000; step++) {
        int print = prints[random.nextInt(prints.length)];
        if (random.nextInt(3) == 0) {
          assertThat(table.remove(print)).isEqualTo(model.remove(print) != null);
        } else {
          assertThat(table.put(print, step)).isEqualTo(model.put(print, step) == null);
        }
      }

      Map<Integer, Long> held = new HashMap<>();
      table.stream().forEach(print -> held.put(print, table.valueOf(print)));
      assertThat(held).isEqualTo(model).hasSize(table.size());
    }
  }

  @Test
  void holdsTheFingerprintZero() {
    FingerprintTable table = FingerprintTable.set(new SplittableRandom(1));
    assertThat(table.contains(0)).isFalse();

    table.add(0);

    assertThat(table.contains(0)).isTrue();
    assertThat(table.remove(0)).isTrue();
    assertThat(table.size()).isZero();
  }
}
