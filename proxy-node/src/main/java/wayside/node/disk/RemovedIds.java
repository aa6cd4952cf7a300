package wayside.node.disk;

import java.util.BitSet;
import java.util.stream.IntStream;
import wayside.core.store.DocumentId;

/**
 * Ids that were removed while indexing was under way, in a Bloom filter so that there can be any
 * number. A false match costs one stored document: after 100,000 removals, one in 15,000.
 */
final class RemovedIds {
  private static final int BITS = 1 << 22;

  private final BitSet bits = new BitSet();

  void add(DocumentId id) {
    places(id).forEach(bits::set);
  }

  boolean has(DocumentId id) {
    return places(id).allMatch(bits::get);
  }

  /** An id is already a hash, so its four words serve as the filter's hash functions. */
  private static IntStream places(DocumentId id) {
    return IntStream.of(
            (int) id.high(), (int) (id.high() >> 32), (int) id.low(), (int) (id.low() >> 32))
        .map(word -> word & (BITS - 1));
  }
}
