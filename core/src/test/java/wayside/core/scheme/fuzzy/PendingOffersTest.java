package wayside.core.scheme.fuzzy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import wayside.core.roaming.Use;
import wayside.core.store.DocumentId;

class PendingOffersTest {
  @Property(seed = "1", tries = 50)
  void itAgreesWithAMapAcrossReuse(@ForAll long seed) {
    Random random = new Random(seed);
    PendingOffers bulletin = new PendingOffers();
    Map<DocumentId, PendingOffer> expected = new LinkedHashMap<>();
    for (int step = 0; step < 200; step++) {
      if (random.nextInt(60) == 0) {
        bulletin.clear();
        expected.clear();
      }
      // Several of these ids share a hash code.
      DocumentId id = new DocumentId(random.nextInt(3), 31L * random.nextInt(10));
      PendingOffer pending =
          new PendingOffer(new Use(id, step, random.nextLong()), random.nextBoolean());
      bulletin.note(pending.use(), pending.offeredBefore());
      expected.merge(
          id, pending, (older, newer) -> new PendingOffer(newer.use(), older.offeredBefore()));

      assertThat(bulletin).containsExactlyElementsOf(expected.values());
    }
  }
}
