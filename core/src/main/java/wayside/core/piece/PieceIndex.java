package wayside.core.piece;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import wayside.core.store.DocumentId;

/** Which pieces one store holds. The store's size bounds it. Thread-safe. */
public final class PieceIndex {
  /** The pieces of one version. */
  private static final class Held {
    final DocumentVersion version;
    final TreeMap<Long, Piece> byStart = new TreeMap<>();
    final Extents bytes = new Extents();

    Held(DocumentVersion version) {
      this.version = version;
    }

    /** Those that may contain a byte from the first offset to the second. */
    Iterable<Piece> around(long first, long last) {
      return byStart.subMap(first - Piece.MAX_BYTES, false, last, true).descendingMap().values();
    }
  }

  private final Map<DocumentId, Piece> byId = new HashMap<>();
  private final Map<DocumentId, List<Held>> byResource = new HashMap<>();

  /** The one that was added to longest ago is first. */
  private final Set<Held> unfinished = new LinkedHashSet<>();

  /** Replaces any piece with the same start. */
  public synchronized void add(Piece piece) {
    DocumentId id = piece.id();
    remove(id);
    Held held = find(piece.version());
    if (held == null) {
      held = new Held(piece.version());
      byResource.computeIfAbsent(held.version.resource(), key -> new ArrayList<>(1)).add(held);
    }
    Piece indexed = new Piece(held.version, piece.extent()); // All share one version's memory.
    byId.put(id, indexed);
    held.byStart.put(piece.extent().start(), indexed);
    held.bytes.add(piece.extent());
    unfinished.remove(held);
    if (held.bytes.bytes() < held.version.length()) {
      unfinished.add(held);
    }
  }

  /** Does nothing if the id is not a piece's. */
  public synchronized void remove(DocumentId id) {
    Piece piece = byId.remove(id);
    Held held = piece == null ? null : find(piece.version());
    if (piece == null || held == null) {
      return;
    }
    Extent gone = piece.extent();
    held.byStart.remove(gone.start());
    held.bytes.remove(gone);
    held.around(gone.start(), gone.end()).forEach(other -> held.bytes.add(other.extent()));
    if (held.byStart.isEmpty()) {
      unfinished.remove(held);
      byResource.computeIfPresent(
          held.version.resource(), (key, all) -> all.remove(held) && all.isEmpty() ? null : all);
    } else if (held.bytes.bytes() < held.version.length()) {
      unfinished.add(held);
    }
  }

  public synchronized boolean contains(DocumentId id) {
    return byId.containsKey(id);
  }

  public synchronized int size() {
    return byId.size();
  }

  /** The earliest piece that contains the offset, which overlaps most with what came before. */
  public synchronized @Nullable Piece at(DocumentVersion version, long offset) {
    Held held = find(version);
    Piece found = null;
    if (held != null && held.bytes.contains(offset)) {
      for (Piece piece : held.around(offset, offset)) {
        found = piece.extent().contains(offset) ? piece : found;
      }
    }
    return found;
  }

  /** See {@link Extents#from}. */
  public synchronized List<Extent> held(DocumentVersion version, long offset, int limit) {
    Held held = find(version);
    return held == null ? List.of() : held.bytes.from(offset, limit);
  }

  /** The pieces of every variant and version of a resource. */
  public synchronized List<Piece> of(DocumentId resource) {
    return byResource.getOrDefault(resource, List.of()).stream()
        .flatMap(held -> held.byStart.values().stream())
        .toList();
  }

  public synchronized boolean holdsAnyOf(DocumentId resource) {
    return byResource.containsKey(resource);
  }

  /**
   * The piece to evict in place of the policy's victim, or null if the victim is neither a piece
   * nor a head with pieces. The piece leaves this index.
   *
   * <p>A document's end goes before its start, and its head last. An unfinished document goes
   * before any other, unless it is in use and the store is large enough to finish it.
   */
  public synchronized @Nullable DocumentId evictInPlaceOf(
      DocumentId victim, DocumentId resource, Predicate<DocumentVersion> inUse, long storeBytes) {
    Piece piece = byId.get(victim);
    Held named = null;
    for (Held held : byResource.getOrDefault(resource, List.of())) {
      boolean isItsHead = piece == null && held.version.document().equals(victim);
      named = isItsHead || (piece != null && held.version.equals(piece.version())) ? held : named;
    }
    if (named == null) {
      return null;
    }
    Predicate<Held> givesWay =
        held -> held.version.length() > storeBytes || !inUse.test(held.version);
    Held chosen =
        unfinished.contains(named) && givesWay.test(named)
            ? named
            : unfinished.stream().filter(givesWay).findFirst().orElse(named);
    DocumentId last = chosen.version.pieceId(chosen.byStart.lastKey());
    remove(last);
    return last;
  }

  private @Nullable Held find(DocumentVersion version) {
    for (Held held : byResource.getOrDefault(version.resource(), List.of())) {
      if (held.version.equals(version)) {
        return held;
      }
    }
    return null;
  }
}
