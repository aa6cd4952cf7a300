package wayside.core.piece;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.jspecify.annotations.Nullable;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
import wayside.core.store.Entry;
import wayside.core.store.Removal;
import wayside.core.store.Store;
import wayside.core.store.StoreSettings;

class PieceIndexTest {
  private static final long LENGTH = 4L * Piece.BYTES;

  private final PieceIndex index = new PieceIndex();

  @Property(tries = 40, seed = "1", shrinking = ShrinkingMode.OFF)
  void agreesWithAListOfOverlappingPiecesOfTwoVersions(@ForAll long seed) {
    Random random = new Random(seed);
    PieceIndex tested = new PieceIndex();
    List<DocumentVersion> versions = List.of(version("a", 1), version("a", 2));
    List<Piece> pieces = new ArrayList<>();
    for (int step = 0; step < 60; step++) {
      DocumentVersion version = versions.get(random.nextInt(2));
      long start = random.nextInt(16) * LENGTH / 16;
      Piece piece =
          Piece.firstOf(version, new Extent(start, start + 1 + random.nextLong(LENGTH - start)));
      pieces.removeIf(other -> other.version().equals(version) && other.extent().start() == start);
      if (random.nextInt(3) == 0) {
        tested.remove(piece.id());
      } else {
        tested.add(piece);
        pieces.add(piece);
      }

      List<Piece> own = pieces.stream().filter(other -> other.version().equals(version)).toList();
      long offset = random.nextBoolean() ? piece.extent().end() - 1 : random.nextLong(LENGTH);
      assertThat(tested.size()).isEqualTo(pieces.size());
      assertThat(tested.contains(piece.id())).isEqualTo(pieces.contains(piece));
      assertThat(tested.of(version.resource())).hasSameSizeAs(pieces).containsAll(pieces);
      assertThat(tested.holdsAnyOf(version.resource())).isEqualTo(!pieces.isEmpty());
      assertThat(tested.held(version, 0, 99))
          .isEqualTo(new Extents().addAll(own.stream().map(Piece::extent).toList()).from(0, 99));
      assertThat(tested.at(version, offset))
          .isEqualTo(
              own.stream()
                  .filter(other -> other.extent().contains(offset))
                  .min(Comparator.comparingLong(other -> other.extent().start()))
                  .orElse(null));
    }
  }

  @Property(tries = 60, seed = "1", shrinking = ShrinkingMode.OFF)
  void aStoreEvictsUnfinishedDocumentsFirstEachFromItsEndAndItsHeadLast(@ForAll long seed) {
    Random random = new Random(seed);
    String policy = List.of("lru", "fifo", "lfu", "sieve", "gdsf", "luv").get(random.nextInt(6));
    Evictions evictions = new Evictions();
    long capacity = 5 * LENGTH;
    Store<DocumentVersion> store =
        new Store<>(
            new StoreSettings(capacity, policy, 0, false),
            () -> 0,
            new SplittableRandom(seed),
            evictions);
    List<DocumentId> contents = new ArrayList<>();
    for (int document = 0; document < 4; document++) {
      DocumentVersion version = version("d" + document, 1);
      List<Piece> pieces = piecesOf(version);
      Collections.shuffle(pieces, random);
      store.put(new Copy(version.document(), 0, 1, 1), version);
      contents.add(version.document());
      for (Piece piece : pieces.subList(random.nextInt(2), pieces.size())) {
        store.put(new Copy(piece.id(), piece.extent().length(), 1, 1), version);
        evictions.index.add(piece);
        evictions.left.add(piece);
        contents.add(piece.id());
      }
    }
    contents.stream().filter(id -> random.nextBoolean()).forEach(store::touch);

    store.put(new Copy(DocumentId.of("all the room"), capacity, 1, 1), version("other", 1));

    assertThat(evictions.left).isEmpty();
    assertThat(evictions.index.size()).isZero();
    assertThat(store.size()).isOne();
  }

  @Example
  void anUnfinishedDocumentInUseIsSparedOnlyIfTheStoreCouldHoldItAll() {
    DocumentVersion whole = version("whole", 1);
    List<Piece> arriving = piecesOf(version("arriving", 1)).subList(0, 2);
    piecesOf(whole).forEach(index::add);
    arriving.forEach(index::add);

    assertThat(index.evictInPlaceOf(whole.document(), whole.resource(), any -> true, LENGTH - 1))
        .isEqualTo(arriving.get(1).id());
    assertThat(index.evictInPlaceOf(whole.document(), whole.resource(), any -> true, LENGTH))
        .isEqualTo(piecesOf(whole).get(3).id());
  }

  @Example
  void aDocumentWithoutPiecesIsEvictedItself() {
    DocumentId small = DocumentId.of("small");
    index.add(piecesOf(version("a", 1)).get(0));

    assertThat(index.evictInPlaceOf(small, small, any -> false, LENGTH)).isNull();
    assertThat(index.size()).isOne();
  }

  /** Checks each eviction against the pieces that are left. */
  private static final class Evictions implements Store.Listener<DocumentVersion> {
    final PieceIndex index = new PieceIndex();
    final List<Piece> left = new ArrayList<>();

    @Override
    public @Nullable DocumentId evictInPlaceOf(Entry<DocumentVersion> victim) {
      return index.evictInPlaceOf(
          victim.copy().id(), victim.value().resource(), any -> false, Long.MAX_VALUE);
    }

    @Override
    public void removed(Entry<DocumentVersion> entry, Removal cause) {
      List<Piece> own = leftOf(entry.value());
      if (entry.copy().id().equals(entry.value().document())) {
        assertThat(own).as("the pieces of an evicted head").isEmpty();
        return;
      }
      Piece last = Collections.max(own, Comparator.comparingLong(piece -> piece.extent().start()));
      assertThat(entry.copy().id()).isEqualTo(last.id());
      if (isWhole(entry.value())) {
        assertThat(left).allMatch(piece -> isWhole(piece.version()));
      }
      left.remove(last);
    }

    private boolean isWhole(DocumentVersion version) {
      return leftOf(version).size() == piecesOf(version).size();
    }

    private List<Piece> leftOf(DocumentVersion version) {
      return left.stream().filter(piece -> piece.version().equals(version)).toList();
    }
  }

  private static DocumentVersion version(String name, int validator) {
    DocumentId id = DocumentId.of(name);
    return new DocumentVersion(id, id, new DocumentId(0, validator), LENGTH);
  }

  private static List<Piece> piecesOf(DocumentVersion version) {
    List<Piece> pieces = new ArrayList<>();
    for (long start = 0; start < LENGTH; start += Piece.BYTES) {
      pieces.add(Piece.firstOf(version, new Extent(start, LENGTH)));
    }
    return pieces;
  }
}
