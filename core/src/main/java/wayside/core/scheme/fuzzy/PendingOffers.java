package wayside.core.scheme.fuzzy;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;
import wayside.core.roaming.Use;
import wayside.core.store.DocumentId;

/**
 * The documents of one client that wait to be offered, in the order in which each first came up.
 * They are kept in reusable arrays, since on a busy node objects that live this long would fill the
 * old generation.
 */
final class PendingOffers extends AbstractList<PendingOffer> {
  private static final int GROWTH = 8;

  // Each document has these figures.
  private static final int HASH = 0;
  private static final int REQUESTS = 1;
  private static final int FIRST_AT_NANOS = 2;
  private static final int OFFERED_BEFORE = 3;
  private static final int FIGURES = 4;

  private DocumentId[] documents = {};
  private long[] figures = {};
  private int size;

  /** A document that is already listed has its use brought up to date, and keeps its place. */
  void note(Use use, boolean offeredBefore) {
    int hash = use.document().hashCode();
    int index = 0;
    while (index < size
        && !(figures[index * FIGURES + HASH] == hash && documents[index].equals(use.document()))) {
      index++;
    }
    int row = index * FIGURES;
    if (index == size) {
      if (size == documents.length) {
        documents = Arrays.copyOf(documents, size + GROWTH);
        figures = Arrays.copyOf(figures, documents.length * FIGURES);
      }
      documents[size++] = use.document();
      figures[row + HASH] = hash;
      figures[row + OFFERED_BEFORE] = offeredBefore ? 1 : 0;
    }
    figures[row + REQUESTS] = use.requests();
    figures[row + FIRST_AT_NANOS] = use.firstAtNanos();
  }

  @Override
  public PendingOffer get(int index) {
    int row = Objects.checkIndex(index, size) * FIGURES;
    Use use = new Use(documents[index], figures[row + REQUESTS], figures[row + FIRST_AT_NANOS]);
    return new PendingOffer(use, figures[row + OFFERED_BEFORE] == 1);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public void clear() {
    size = 0;
  }
}
