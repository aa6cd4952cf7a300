package wayside.core.piece;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class ExtentsTest {
  private static final int LENGTH = 120;

  @Property(tries = 100, seed = "1", shrinking = ShrinkingMode.OFF)
  void agreesWithABitSet(@ForAll long seed) {
    Random random = new Random(seed);
    Extents extents = new Extents();
    BitSet bits = new BitSet();
    for (int step = 0; step < 60; step++) {
      int start = random.nextInt(LENGTH);
      int end = start + 1 + random.nextInt(random.nextInt(5) == 0 ? 50 : 6);
      boolean adds = random.nextBoolean();
      if (adds) {
        extents.add(new Extent(start, end));
      } else {
        extents.remove(new Extent(start, end));
      }
      bits.set(start, end, adds);

      int offset = random.nextInt(LENGTH);
      int limit = random.nextInt(4);
      assertThat(extents.from(0, Integer.MAX_VALUE)).isEqualTo(runsOf(bits));
      assertThat(extents.bytes()).isEqualTo(bits.cardinality());
      assertThat(extents.contains(offset)).isEqualTo(bits.get(offset));
      assertThat(extents.endOf(offset)).isEqualTo(bits.nextClearBit(offset));
      assertThat(extents.from(offset, limit))
          .isEqualTo(runsOf(bits).stream().filter(run -> run.end() > offset).limit(limit).toList());
    }
  }

  private static List<Extent> runsOf(BitSet bits) {
    List<Extent> runs = new ArrayList<>();
    for (int at = bits.nextSetBit(0); at >= 0; at = bits.nextSetBit(bits.nextClearBit(at))) {
      runs.add(new Extent(at, bits.nextClearBit(at)));
    }
    return runs;
  }
}
