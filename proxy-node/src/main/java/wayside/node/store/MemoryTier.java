package wayside.node.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.PieceIndex;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
import wayside.core.store.Entry;
import wayside.core.store.Removal;
import wayside.core.store.Store;
import wayside.core.store.StoreSettings;
import wayside.core.time.Uptime;
import wayside.node.rules.Vary;

/** The documents in memory, charged for their URLs and heads as well as their bodies. */
public final class MemoryTier implements AutoCloseable {
  private static final int ENTRY_OVERHEAD_BYTES = 768;
  private static final int STRING_OVERHEAD_BYTES = 48;

  private record Variants(Vary vary, Set<DocumentId> ids) {}

  private final Map<DocumentId, Variants> variantsByResource = new ConcurrentHashMap<>();
  private final LongAdder evictions = new LongAdder();
  private final PieceIndex pieces = new PieceIndex();
  private final Store<CachedDocument> store;
  private final boolean plain;
  private volatile Consumer<CacheKey> onChange = key -> {};
  private volatile Predicate<DocumentVersion> inUse = version -> false;

  public MemoryTier(long capacityBytes, String policy, Uptime uptime) {
    this(
        new StoreSettings(capacityBytes, policy, ENTRY_OVERHEAD_BYTES, false),
        uptime,
        new SplittableRandom(),
        false);
  }

  private MemoryTier(
      StoreSettings settings, Uptime uptime, SplittableRandom random, boolean plain) {
    this.store = Store.onCaffeine(settings, uptime, random, new Bookkeeper());
    this.plain = plain;
  }

  /** A tier that acts as a simulated store does: heads cost nothing, and one body may fill it. */
  public static MemoryTier plain(StoreSettings settings, Uptime uptime, long seed) {
    return new MemoryTier(settings, uptime, new SplittableRandom(seed), true);
  }

  public long capacityBytes() {
    return store.capacityBytes();
  }

  public long usedBytes() {
    return store.usedBytes();
  }

  /** How many documents there are, however many pieces they have. */
  public long size() {
    return Math.max(0, store.size() - pieces.size());
  }

  public long evictions() {
    return evictions.sum();
  }

  public long shedHits() {
    return store.shedHits();
  }

  /** Makes a document a spare copy, which gives way first, or an ordinary one. */
  public void regrade(DocumentId id, boolean secondary) {
    List<Runnable> holds = new ArrayList<>(1);
    store.regrade(
        id,
        secondary,
        document -> {
          holds.add(Objects.requireNonNull(document.content().hold()));
          return document.regraded(secondary);
        });
    holds.forEach(Runnable::run);
  }

  /** Frees the bodies, which are outside the heap. */
  @Override
  public void close() {
    onChange = key -> {};
    store.forEach(entry -> store.remove(entry.copy().id()));
  }

  boolean hasRoomFor(long sizeBytes) {
    return sizeBytes <= largestDocumentBytes() && store.hasRoomFor(sizeBytes);
  }

  /** The listener hears, under the store's lock, of each key that comes, is renewed or goes. */
  void onChange(Consumer<CacheKey> listener) {
    onChange = listener;
  }

  PieceIndex pieces() {
    return pieces;
  }

  /** Sets what tells eviction whether a version is being read or fetched. */
  void setInUse(Predicate<DocumentVersion> test) {
    inUse = test;
  }

  long largestDocumentBytes() {
    return plain ? capacityBytes() : capacityBytes() / 2;
  }

  @Nullable CachedDocument peek(DocumentId id) {
    Entry<CachedDocument> entry = store.peek(id);
    return entry == null ? null : entry.value();
  }

  void touch(DocumentId id) {
    store.recordHit(id);
  }

  List<Long> accessAgesNanos(DocumentId id) {
    return store.accessAgesNanos(id);
  }

  /** Takes the sender's access history for a pushed copy, and null for one that a client missed. */
  boolean put(CachedDocument document, @Nullable List<Long> accessAgesNanos) {
    Copy copy = document.copy();
    long size =
        (document.piecedVersion() == null ? copy.sizeBytes() : 0)
            + (plain ? 0 : headBytes(document));
    Copy charged = new Copy(copy.id(), size, copy.expiresAtNanos(), copy.hops(), copy.secondary());
    // An entry that is replaced lets go of the body before its successor takes it.
    Runnable release = document.content().hold();
    if (release == null) {
      return false;
    }
    try {
      return accessAgesNanos == null
          ? store.put(charged, document)
          : store.put(charged, document, accessAgesNanos);
    } finally {
      release.run();
    }
  }

  boolean remove(DocumentId id) {
    return store.remove(id);
  }

  /** Returns how many variants there were. */
  long removeResource(DocumentId resource) {
    pieces.of(resource).forEach(piece -> store.remove(piece.id()));
    return variantsOf(resource).stream().filter(store::remove).count()
        + (store.remove(resource) ? 1 : 0);
  }

  List<DocumentId> variantsOf(DocumentId resource) {
    Variants variants = variantsByResource.get(resource);
    return variants == null ? List.of() : List.copyOf(variants.ids());
  }

  @Nullable Vary varyOf(DocumentId resource) {
    Variants variants = variantsByResource.get(resource);
    return variants == null ? null : variants.vary();
  }

  void forEach(Consumer<CachedDocument> action) {
    store.forEach(entry -> action.accept(entry.value()));
  }

  private static long headBytes(CachedDocument document) {
    long bytes =
        (long) document.key().url().target().length() + document.head().head().reason().length();
    for (String text : document.head().head().fields().namesAndValues()) {
      bytes += text.length() + STRING_OVERHEAD_BYTES;
    }
    return bytes;
  }

  private final class Bookkeeper implements Store.Listener<CachedDocument> {
    @Override
    public @Nullable DocumentId evictInPlaceOf(Entry<CachedDocument> victim) {
      CacheKey key = victim.value().key();
      return pieces.evictInPlaceOf(key.id(), key.resource(), inUse, capacityBytes());
    }

    @Override
    public void added(Entry<CachedDocument> entry) {
      if (entry.value().content() instanceof HeldContent held) {
        held.enterStore();
      }
      CacheKey key = entry.value().key();
      if (key.piece() != null) {
        pieces.add(key.piece().withLength(entry.value().content().length()));
        return;
      }
      if (key.isVariant()) {
        Variants known = variantsByResource.get(key.resource());
        Set<DocumentId> ids = known == null ? ConcurrentHashMap.newKeySet(1) : known.ids();
        ids.add(key.id());
        variantsByResource.put(key.resource(), new Variants(entry.value().head().vary(), ids));
      }
      onChange.accept(key);
    }

    @Override
    public void removed(Entry<CachedDocument> entry, Removal cause) {
      if (entry.value().content() instanceof HeldContent held) {
        held.leaveStore();
      }
      CacheKey key = entry.value().key();
      if (cause == Removal.EVICTED || cause == Removal.EXPIRED) {
        evictions.increment();
      }
      if (key.piece() != null) {
        pieces.remove(key.id());
        return;
      }
      if (cause == Removal.REPLACED && peek(key.id()) != null) {
        return; // Hits read the variants without a lock, and must not see this one missing.
      }
      Variants known = variantsByResource.get(key.resource());
      if (known != null && known.ids().remove(key.id()) && known.ids().isEmpty()) {
        variantsByResource.remove(key.resource());
      }
      onChange.accept(key);
    }
  }
}
