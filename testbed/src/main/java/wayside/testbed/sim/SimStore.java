package wayside.testbed.sim;

import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;
import wayside.core.piece.Extents;
import wayside.core.piece.Piece;
import wayside.core.piece.PieceIndex;
import wayside.core.piece.PieceMap;
import wayside.core.station.Holdings;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
import wayside.core.store.Entry;
import wayside.core.store.Removal;
import wayside.core.store.Store;
import wayside.core.store.StoreSettings;
import wayside.core.time.Uptime;
import wayside.workload.catalogue.Document;

/** A simulated station's store. It has no bodies, only what is known of them. */
final class SimStore implements Holdings {
  private final Store<Held> store;
  private final StoreSettings settings;
  private final Uptime uptime;
  private final SimCounters counters;
  private final int originHops;
  private final Watcher watcher;
  private final PieceIndex pieces = new PieceIndex();

  /** What stands for a body. */
  static final class Held {
    final Document document;
    final long version;

    /** Whether it is a head or a piece, rather than a whole document. */
    final boolean inPieces;

    private final @Nullable DocumentId pieceOf;
    private boolean unusedPush;

    private Held(SimResponse response) {
      document = response.document();
      version = response.version();
      inPieces = response.body() != null;
      pieceOf = null;
    }

    private Held(Entry<Held> head) {
      document = head.value().document;
      version = head.value().version;
      inPieces = true;
      pieceOf = head.copy().id();
    }
  }

  /** Hears of changes, while the store is in the midst of a call. */
  interface Watcher {
    void stored(Copy copy);

    void dropped(DocumentId document);

    /** Whether the version is being read or fetched. */
    boolean isUsing(DocumentVersion version);
  }

  SimStore(
      StoreSettings settings,
      int originHops,
      Uptime uptime,
      RandomGenerator random,
      SimCounters counters,
      Watcher watcher) {
    this.settings = settings;
    this.originHops = originHops;
    this.uptime = uptime;
    this.counters = counters;
    this.watcher = watcher;
    Store.Listener<Held> listener =
        new Store.Listener<>() {
          @Override
          public void added(Entry<Held> entry) {
            if (entry.value().pieceOf == null) {
              watcher.stored(asWhole(entry));
            }
          }

          @Override
          public void removed(Entry<Held> entry, Removal cause) {
            DocumentId id = entry.copy().id();

            if (entry.value().pieceOf != null) {
              pieces.remove(id);
            } else if (cause != Removal.REPLACED || !holds(id)) {
              watcher.dropped(id);
            }
          }

          @Override
          public @Nullable DocumentId evictInPlaceOf(Entry<Held> victim) {
            DocumentId id = victim.copy().id();
            return victim.value().inPieces
                ? pieces.evictInPlaceOf(
                    id,
                    Objects.requireNonNullElse(victim.value().pieceOf, id),
                    watcher::isUsing,
                    settings.capacityBytes())
                : null;
          }
        };
    this.store = new Store<>(settings, uptime, random, listener);
  }

  static DocumentVersion versionOf(DocumentId id, Document document, long version) {
    return new DocumentVersion(id, id, new DocumentId(0, version), document.sizeBytes());
  }

  /** The entry, fresh or stale. */
  @Nullable Entry<Held> peek(DocumentId id) {
    return store.peek(id);
  }

  /** What the store would know of a response that has come this far. */
  Copy copyOf(DocumentId id, SimResponse response) {
    int hops = response.meshHops() + (response.source() == null ? originHops : 0);
    return new Copy(id, response.document().sizeBytes(), response.expiresAtNanos(), hops);
  }

  void put(Copy copy, SimResponse response) {
    store.put(charged(copy, response), new Held(response));
    dropReplacedPieces(copy.id());
  }

  /** Stores what no client has asked for. */
  void putUnasked(Copy copy, SimResponse response, List<Long> accessAgesNanos) {
    store.put(charged(copy, response), new Held(response), accessAgesNanos);
    dropReplacedPieces(copy.id());
  }

  void putPushed(Copy copy, SimResponse response, List<Long> accessAgesNanos) {
    Held held = new Held(response);
    held.unusedPush = true;
    if (store.put(copy, held, accessAgesNanos)) {
      counters.pushedBytes += copy.sizeBytes();
    }
    dropReplacedPieces(copy.id());
  }

  /** Counts a document in pieces as pushed, once all of them have come. */
  void notePushed(DocumentId id) {
    Entry<Held> head = store.peek(id);
    if (head != null) {
      head.value().unusedPush = true;
      counters.pushedBytes += head.value().document.sizeBytes();
    }
  }

  /** Keeps a piece if its head is here, and as the head is kept. */
  void putPiece(Piece piece) {
    Entry<Held> head = entryOf(piece.version());
    if (head == null || !head.value().inPieces) {
      return;
    }
    Copy like = head.copy();
    Copy copy =
        new Copy(
            piece.id(),
            piece.extent().length(),
            like.expiresAtNanos(),
            like.hops(),
            like.secondary());
    if (store.put(copy, new Held(head))) {
      pieces.add(piece);
    }
  }

  boolean holdsHead(DocumentVersion version) {
    Entry<Held> entry = entryOf(version);
    return entry != null && entry.value().inPieces;
  }

  /** The version's bytes that are here, from the offset on. Scattered ones may be left out. */
  Extents held(DocumentVersion version, long offset) {
    return new Extents()
        .addAll(
            holdsWhole(version)
                ? List.of(new Extent(0, version.length()))
                : pieces.held(version, offset, PieceMap.MAX_EXTENTS));
  }

  /** Counts a hit on the piece that has this byte, and gives its end; 0 if there is none. */
  long readPiece(DocumentVersion version, long offset) {
    Piece piece = pieces.at(version, offset);
    if (piece == null) {
      return holdsWhole(version) ? version.length() : 0;
    }
    store.touch(piece.id());
    return piece.extent().end();
  }

  /** Drops a version that the origin no longer has. Pieces that are in use stay for now. */
  void outdate(DocumentVersion version) {
    if (entryOf(version) != null) {
      store.remove(version.document());
    }
  }

  /** Drops those of a document's pieces that have neither their head here nor a user. */
  void dropReplacedPieces(DocumentId id) {
    if (pieces.holdsAnyOf(id)) {
      pieces.of(id).stream()
          .filter(piece -> !holdsHead(piece.version()) && !watcher.isUsing(piece.version()))
          .forEach(piece -> store.remove(piece.id()));
    }
  }

  void regrade(DocumentId id, boolean secondary) {
    store.regrade(id, secondary, held -> held);
  }

  /** Counts a hit. */
  void use(Entry<Held> entry, boolean byOwnClient) {
    touch(entry.copy().id());
    if (byOwnClient && entry.value().unusedPush) {
      entry.value().unusedPush = false;
      counters.pushedBytesUsed += entry.value().document.sizeBytes();
    }
  }

  /** Counts a request that shared a fetch. */
  void touch(DocumentId id) {
    store.touch(id);
  }

  @Override
  public @Nullable Copy fresh(DocumentId document) {
    Entry<Held> entry = store.peek(document);
    return entry != null && entry.copy().isFreshAt(uptime.nanos()) ? asWhole(entry) : null;
  }

  @Override
  public boolean holds(DocumentId document) {
    return store.peek(document) != null;
  }

  @Override
  public boolean hasRoomFor(long sizeBytes) {
    return store.hasRoomFor(sizeBytes);
  }

  @Override
  public List<Long> accessAgesNanos(DocumentId document) {
    return store.accessAgesNanos(document);
  }

  @Override
  public boolean fits(long sizeBytes) {
    return sizeBytes <= settings.capacityBytes() - settings.entryOverheadBytes();
  }

  private boolean holdsWhole(DocumentVersion version) {
    Entry<Held> entry = entryOf(version);
    return entry != null && !entry.value().inPieces;
  }

  private @Nullable Entry<Held> entryOf(DocumentVersion version) {
    Entry<Held> entry = store.peek(version.document());
    return entry != null && entry.value().version == version.validator().low() ? entry : null;
  }

  /** A head takes no room: its pieces are charged as they come. */
  private static Copy charged(Copy copy, SimResponse response) {
    return response.body() == null ? copy : withSize(copy, 0);
  }

  /** A scheme sees a head as the whole document. */
  private static Copy asWhole(Entry<Held> entry) {
    return entry.value().inPieces
        ? withSize(entry.copy(), entry.value().document.sizeBytes())
        : entry.copy();
  }

  private static Copy withSize(Copy copy, long sizeBytes) {
    return new Copy(copy.id(), sizeBytes, copy.expiresAtNanos(), copy.hops(), copy.secondary());
  }
}
