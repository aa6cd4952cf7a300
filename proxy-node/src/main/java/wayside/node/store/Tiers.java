package wayside.node.store;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Piece;
import wayside.core.station.Keep;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
import wayside.core.time.Uptime;
import wayside.node.disk.DiskWriter;
import wayside.node.http.Body;
import wayside.node.http.RequestHead;
import wayside.node.rules.Resumption;
import wayside.node.rules.StoredHead;
import wayside.node.rules.Vary;

/**
 * Memory, disk and the downloads under way, kept in step so that no tier brings back what another
 * has replaced. Reading takes no lock. Changes take this object's, and do no I/O under it.
 */
public final class Tiers {
  /** With a disk, memory is better spent on many small documents than on a few large ones. */
  private static final long LARGEST_IN_BOTH_BYTES = 512 * 1024;

  /** The outcome of storing; the disk's part ends later. */
  record Commit(boolean stored, Mono<Void> onDisk) {}

  private final MemoryTier memory;
  private final @Nullable DiskDocuments disk;
  private final Uptime uptime;
  private final Budget budget;
  private final long largestInMemoryBytes;
  private final PieceStore pieces;
  private final Retractions retractions;
  private final Tombstones tombstones = new Tombstones();

  /**
   * The tombstones of purges alone, which pieces are checked against. The tombstone of a change at
   * the origin would also bar the new version's pieces.
   */
  private final Tombstones purges = new Tombstones();

  private final Map<DocumentId, IncomingDocument> incomingById = new ConcurrentHashMap<>();
  private final Map<DocumentId, Vary> arrivingVary = new ConcurrentHashMap<>();
  private final ChangeCounts changes = new ChangeCounts();
  private final VariantAliases aliases = new VariantAliases();

  public Tiers(MemoryTier memory, @Nullable DiskDocuments disk, Budget budget, Uptime uptime) {
    this.memory = memory;
    this.disk = disk;
    this.uptime = uptime;
    this.budget = budget;
    this.largestInMemoryBytes = Math.min(memory.largestDocumentBytes(), budget.bytes());
    this.pieces = new PieceStore(this, memory, disk, budget);
    this.retractions = new Retractions(this, uptime);
  }

  public PieceStore pieces() {
    return pieces;
  }

  /** The key that a request is looked up by, as far as this node knows how its URL varies. */
  public CacheKey keyOf(RequestHead request) {
    CacheKey key = CacheKey.of(request.url());
    Vary vary = varyOf(key.resource());
    return vary == null ? key : bestHeld(key.variants(request, vary));
  }

  /** A fresh variant goes before a stale one. With none held, it is the most widely shared key. */
  private CacheKey bestHeld(List<CacheKey> keys) {
    CacheKey last = keys.get(keys.size() - 1);
    if (keys.size() == 1) {
      return last;
    }
    for (CacheKey key : keys) {
      CachedDocument held = memory.peek(key.id());
      if (held != null && held.head().isFresh(uptime.nanos())) {
        return key;
      }
    }
    CacheKey stale = null;
    for (CacheKey key : keys) {
      DocumentId id = key.id();
      if (arriving(id) != null || shareable(id) != null) {
        return key;
      }
      if (stale == null && (memory.peek(id) != null || (disk != null && disk.tier().holds(id)))) {
        stale = key;
      }
    }
    return stale == null ? last : stale;
  }

  public Retractions retractions() {
    return retractions;
  }

  public VariantAliases aliases() {
    return aliases;
  }

  /** What the variants held here vary by, or null if there are none. */
  public @Nullable Vary varyOf(DocumentId resource) {
    Vary vary = memory.varyOf(resource);
    vary = vary != null ? vary : arrivingVary.get(resource);
    return vary != null || disk == null ? vary : disk.varyOf(resource);
  }

  public @Nullable CachedDocument inMemory(DocumentId id) {
    return memory.peek(id);
  }

  /** A download that is making progress, and can still be read from its first byte. */
  public @Nullable CachedDocument arriving(DocumentId id) {
    IncomingDocument incoming = incomingById.get(id);
    return incoming != null && isJoinable(incoming) ? incoming.document() : null;
  }

  /** The document from memory or disk, fresh or stale. A client's lookup copies it into memory. */
  public Mono<CachedDocument> stored(DocumentId id, boolean forClient) {
    CachedDocument held = memory.peek(id);
    if (held != null || disk == null) {
      return Mono.justOrEmpty(held);
    }
    long seen = changes.countOf(id);
    Mono<CachedDocument> found = disk.find(id);
    return forClient ? found.flatMap(document -> promote(document, seen)) : found;
  }

  /** A fresh copy that a peer could be given now. It does no I/O. */
  public @Nullable Copy shareable(DocumentId id) {
    CachedDocument document = memory.peek(id);
    if (document == null || !document.head().isFresh(uptime.nanos())) {
      document = arrivingForPeer(id);
    }
    if (document != null) {
      return document.copy();
    }
    return disk == null ? null : disk.tier().fresh(id).orElse(null);
  }

  /** A peer may join a download only if it could resume it from the origin, should this one end. */
  public @Nullable CachedDocument arrivingForPeer(DocumentId id) {
    CachedDocument document = arriving(id);
    return document != null
            && document.head().isFresh(uptime.nanos())
            && (document.isResumable() || !document.content().isStillArriving())
        ? document
        : null;
  }

  public boolean fits(long sizeBytes) {
    return sizeBytes <= largestInMemoryBytes
        || (disk != null && sizeBytes <= disk.tier().capacityBytes());
  }

  /** Counts a hit for the policy of each tier that holds the document. It waits for no lock. */
  public void touch(DocumentId id) {
    memory.touch(id);
    if (disk != null) {
      disk.tier().touch(id);
    }
  }

  public List<Long> accessAgesNanos(DocumentId id) {
    return memory.accessAgesNanos(id);
  }

  /** Whether a copy that was the origin's version at this uptime is known not to be any more. */
  public boolean isOutdated(CacheKey key, long validatedAtNanos) {
    return tombstones.isOutdated(key, validatedAtNanos);
  }

  /** Writes a head again that only memory still has, or a restart would lose its new pieces. */
  public synchronized void keepHeadOnDisk(DocumentVersion version) {
    CachedDocument held = memory.peek(version.document());
    if (held != null
        && version.equals(held.piecedVersion())
        && !held.secondary()
        && disk != null
        && !disk.tier().mayHold(version.document())) {
      Mono<Void> written = disk.writeHead(held);
      if (written != null) {
        written.onErrorComplete().subscribe();
      }
    }
  }

  public boolean holdsHead(DocumentVersion version) {
    CachedDocument held = memory.peek(version.document());
    return held != null
        ? version.equals(held.piecedVersion())
        : disk != null && disk.tier().holds(version.document());
  }

  /** Whether a purge has named the document since this uptime. */
  public boolean wasPurged(CacheKey key, long sinceNanos) {
    return purges.isOutdated(key, sinceNanos);
  }

  /** Stores the head of a document in pieces. False if it is not to be kept, or is outdated. */
  public synchronized boolean storeHead(CachedDocument document, StorePlan plan) {
    CacheKey key = document.key();
    if (plan.keep() == Keep.NO || isOutdated(key, plan.validatedAtNanos())) {
      return false;
    }
    makeWayFor(key, document.head().vary());
    pieces.retain(key, document.piecedVersion());
    changes.note(key.id());
    boolean held = memory.put(document, plan.accessAgesNanos());
    Mono<Void> written =
        disk != null && plan.keep() == Keep.PRIMARY ? disk.writeHead(document) : null;
    if (written == null) {
      removeFromDisk(key.id());
      return held;
    }
    written.doOnError(failure -> removeFromDisk(key.id())).onErrorComplete().subscribe();
    return true;
  }

  /** Completes when a response may be taken in: at once, unless it is for a disk that is behind. */
  public Mono<Void> readyFor(StorePlan plan) {
    return disk == null || plan.keep() != Keep.PRIMARY ? Mono.empty() : disk.tier().readyForWrite();
  }

  /**
   * Begins to take in a response, which other requests can join at once. It is passed on without
   * being stored if it was purged meanwhile, or if the same version is being downloaded already.
   */
  public synchronized IncomingDocument receive(StorableResponse storable, StorePlan plan) {
    CacheKey key = storable.key();
    long length = storable.body().length();
    Piece piece = key.piece();
    boolean wanted =
        piece != null
            ? plan.keep() != Keep.NO && !wasPurged(key, plan.validatedAtNanos())
            : !isOutdated(key, plan.validatedAtNanos())
                && !isUnderWay(storable)
                && !retractions.covers(key, storable.head().head());
    if (wanted) {
      makeWayFor(key, storable.head().vary());
    }
    boolean keep = wanted && plan.keep() != Keep.NO;
    boolean forDisk = keep && plan.keep() == Keep.PRIMARY;
    DiskWriter file = forDisk && disk != null ? disk.write(key, storable.head(), length) : null;
    long limit = file == null ? largestInMemoryBytes : piece == null ? largestInBothBytes() : -1;
    boolean resumable = Resumption.of(storable.head().head(), length).isPresent();
    DownloadBuffering buffering =
        new DownloadBuffering(
            budget, keep && length <= limit ? limit : -1, file != null, resumable);
    buffering.expect(piece == null ? length : piece.extent().length());
    IncomingDocument incoming = new IncomingDocument(this, storable, plan, buffering, file, uptime);
    // Others may not join a large body that is neither kept nor resumable: its slowest reader would
    // set the pace for all.
    if (wanted && (buffering.isKept() || resumable || length <= budget.bytes() / 4)) {
      incomingById.put(key.id(), incoming);
      if (piece != null) {
        pieces.incoming.add(piece);
      } else if (key.isVariant()) {
        arrivingVary.put(key.resource(), storable.head().vary());
      }
    }
    return incoming;
  }

  /** Gives a document the head that validation brought, unless it has been replaced since. */
  public synchronized void refresh(CachedDocument validated, StoredHead head, boolean isAccess) {
    CachedDocument held = memory.peek(validated.key().id());
    DocumentVersion version = validated.piecedVersion();
    if (held != null
        && (held.content() == validated.content()
            || (version != null && version.equals(held.piecedVersion())))) {
      memory.put(validated.with(head), isAccess ? null : accessAgesNanos(held.key().id()));
    }
    if (disk != null) {
      if (isAccess) {
        disk.tier().touch(validated.key().id());
      }
      disk.updateMetadata(validated, head);
    }
  }

  /** Drops a document that the origin had moved on from at the given uptime. */
  public synchronized void outdate(CacheKey key, long atNanos) {
    tombstones.note(key.id(), atNanos);
    IncomingDocument incoming = incomingById.get(key.id());
    if (incoming != null && incoming.plan().validatedAtNanos() < atNanos) {
      forget(incoming);
    }
    changes.note(key.id());
    memory.remove(key.id());
    removeFromDisk(key.id());
    pieces.retain(key, null);
  }

  /** Drops a response that was never the origin's, and with it the news that the origin changed. */
  synchronized void retract(CacheKey key) {
    outdate(key, uptime.nanos());
    tombstones.revert(key.id(), purges);
  }

  /** Drops a version in pieces that the origin no longer has, but not one that has replaced it. */
  public synchronized void outdate(CachedDocument pieced, long atNanos) {
    DocumentVersion version = Objects.requireNonNull(pieced.piecedVersion());
    CachedDocument held = memory.peek(version.document());
    if (held == null || version.equals(held.piecedVersion())) {
      outdate(pieced.key(), atNanos);
    } else {
      pieces.retire(version);
    }
  }

  /** Notes that copies from before this uptime are old, while their successor may be arriving. */
  public void noteChange(CacheKey key, long atNanos) {
    tombstones.note(key.id(), atNanos);
  }

  public boolean mayHold(DocumentId resource) {
    return memory.peek(resource) != null
        || incomingById.containsKey(resource)
        || varyOf(resource) != null
        || pieces.any(index -> index.holdsAnyOf(resource))
        || (disk != null && disk.tier().mayHold(resource));
  }

  /** Refuses from now on what was fetched before a purge that was ordered some time ago. */
  public void notePurge(Purge purge, long ageNanos) {
    long atNanos = uptime.nanos() - ageNanos;
    for (Tombstones table : List.of(tombstones, purges)) {
      if (purge instanceof Purge.Prefix prefix) {
        table.note(prefix, atNanos);
      } else if (purge instanceof Purge.Resource one) {
        table.note(one.resource(), atNanos);
      }
    }
  }

  /** Notes a purge, and removes at once. The result is a count, once the disk has done so too. */
  public Mono<Long> purge(Purge purge, long ageNanos) {
    if (purge instanceof Purge.Retraction retraction) {
      return retractions.carryOut(retraction);
    }
    notePurge(purge, ageNanos);
    if (purge instanceof Purge.Resource one) {
      return removeResource(one.resource());
    }
    PrefixPurge sweep = new PrefixPurge((Purge.Prefix) purge, ageNanos, uptime);
    Mono<Long> fromDisk;
    synchronized (this) {
      dropIncoming(key -> sweep.covers(key.url()));
      // The disk hides its copies first, so that no later read can move one into memory.
      fromDisk = sweep.clear(disk);
      changes.noteAll();
    }
    long fromMemory = sweep.clear(memory);
    return fromDisk.map(count -> Math.max(count, fromMemory)); // Most documents are in both.
  }

  synchronized Commit commit(
      IncomingDocument incoming, @Nullable HeldContent inMemory, @Nullable DiskWriter file) {
    CachedDocument document = incoming.document();
    DocumentId id = document.key().id();
    if (incomingById.get(id) != incoming) {
      incoming.abandonFile();
      return new Commit(false, Mono.empty());
    }
    changes.note(id);
    pieces.retain(document.key(), null);
    boolean held =
        inMemory != null && memory.put(document.with(inMemory), incoming.plan().accessAgesNanos());
    if (!held) {
      memory.remove(id);
    }
    if (file == null) {
      removeFromDisk(id);
      return new Commit(held, Mono.empty());
    }
    return new Commit(true, file.commit().doOnError(failure -> removeFromDisk(id)));
  }

  synchronized void forget(IncomingDocument incoming) {
    CacheKey key = incoming.document().key();
    if (!incomingById.remove(key.id(), incoming)) {
      return;
    }
    if (key.piece() == null) {
      arrivingVary.remove(key.resource());
    } else {
      pieces.incoming.remove(key.id());
    }
  }

  @Nullable IncomingDocument incoming(DocumentId id) {
    return incomingById.get(id);
  }

  synchronized void removePiece(DocumentId id) {
    IncomingDocument incoming = incomingById.get(id);
    if (incoming != null) {
      forget(incoming);
      incoming.abandonFile();
    }
    memory.remove(id);
    removeFromDisk(id);
  }

  private boolean isJoinable(IncomingDocument incoming) {
    return !incoming.isStalled() && incoming.download().reaches(0);
  }

  /** A second download of one version must not displace the first, or neither might finish. */
  private boolean isUnderWay(StorableResponse storable) {
    CachedDocument other = arriving(storable.key().id());
    Optional<String> version = Resumption.strongValidator(storable.head().head());
    return other != null
        && other.content().isStillArriving()
        && version.isPresent()
        && version.equals(Resumption.strongValidator(other.head().head()));
  }

  /** All that is held of one URL varies by the same fields, so that a request has one key. */
  private void makeWayFor(CacheKey key, Vary vary) {
    DocumentId resource = key.resource();
    Vary known = varyOf(resource);
    if (known != null && !known.equals(vary) && key.piece() == null) {
      removeResource(resource).onErrorComplete().subscribe();
    } else if (known == null && key.isVariant()) {
      // The URL has begun to vary, so its plain copy goes. The disk drops its own when it commits
      // the variant; a removal there would also take variants that it has yet to index.
      memory.remove(resource);
      incomingById.remove(resource);
    }
    IncomingDocument earlier = incomingById.get(key.id());
    if (earlier != null) {
      forget(earlier);
      if (earlier.download().isStillArriving()) {
        earlier.abandonFile();
      }
    }
  }

  private synchronized Mono<Long> removeResource(DocumentId resource) {
    // Asked first, since a download that waits for its commit is in neither tier's index yet.
    boolean held = mayHold(resource);
    dropIncoming(key -> key.resource().equals(resource));
    if (!held) {
      return Mono.just(0L);
    }
    boolean varies = varyOf(resource) != null;
    long onDisk = disk == null ? 0 : disk.count(resource);
    Mono<Void> durable = disk == null ? Mono.empty() : disk.tier().removeResource(resource);
    if (varies) {
      changes.noteAll();
    } else {
      changes.note(resource);
    }
    return durable.thenReturn(Math.max(memory.removeResource(resource), onDisk));
  }

  private void dropIncoming(Predicate<CacheKey> unwanted) {
    for (IncomingDocument incoming : incomingById.values()) {
      if (unwanted.test(incoming.document().key())) {
        forget(incoming);
      }
    }
  }

  private void removeFromDisk(DocumentId id) {
    if (disk != null && disk.tier().mayHold(id)) {
      disk.tier().remove(id).onErrorComplete().subscribe();
    }
  }

  private Mono<CachedDocument> promote(CachedDocument document, long changesSeen) {
    if (document.piecedVersion() != null) {
      putIfUnchanged(document, changesSeen);
      return Mono.just(document);
    }
    long length = document.content().length();
    boolean fits = length <= largestInBothBytes() && !budget.isOverdrawn();
    Body body = fits ? document.content().openWhole() : null;
    if (body == null) {
      return Mono.just(document);
    }
    return body.chunks()
        .doFirst(() -> budget.spend(length))
        .doFinally(signal -> budget.spend(-length))
        .collectList()
        .flatMap(chunks -> promoted(document, HeldContent.of(chunks, budget), changesSeen))
        .onErrorComplete();
  }

  /** The copy is held while its subscriber opens it, since it could be evicted at once. */
  private Mono<CachedDocument> promoted(
      CachedDocument onDisk, @Nullable HeldContent copy, long changesSeen) {
    if (copy == null) {
      return Mono.just(onDisk);
    }
    putIfUnchanged(onDisk.with(copy), changesSeen);
    return Mono.just(onDisk.with(copy)).doFinally(signal -> copy.release());
  }

  private synchronized void putIfUnchanged(CachedDocument document, long changesSeen) {
    DocumentId id = document.key().id();
    if (changes.countOf(id) == changesSeen && !incomingById.containsKey(id)) {
      memory.put(document, List.of());
    }
  }

  private long largestInBothBytes() {
    return Math.min(largestInMemoryBytes, LARGEST_IN_BOTH_BYTES);
  }
}
