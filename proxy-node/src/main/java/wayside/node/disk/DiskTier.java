package wayside.node.disk;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Spliterators;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Piece;
import wayside.core.piece.PieceIndex;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
import wayside.node.http.Confidentiality;
import wayside.node.http.Url;

/**
 * Documents on disk, for what memory cannot hold and for restarts.
 *
 * <p>Thread-safe. Only {@link #open} and {@link #close} do I/O on the calling thread. Results are
 * signalled on the tier's own threads, which must not be blocked.
 *
 * <p>The three removals act when called, whether or not anyone subscribes. They hide what they
 * remove from {@link #find} at once, cancel matching writes that are under way, and are durable
 * when their Mono completes.
 */
public final class DiskTier implements AutoCloseable {
  /** Past this the disk is too far behind to be of use, and a lookup is a miss. */
  private static final int MAX_WAITING_FINDS = 4096;

  /** The index may take one byte in so many of the heap. */
  private static final long HEAP_PER_INDEX_BYTE = 8;

  private static final int MAX_PIECES_SOUGHT = 4096;

  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(5);

  private final Semaphore finds = new Semaphore(MAX_WAITING_FINDS);
  private final DiskContext disk;
  private final FileVerifier verifier;
  private final WriteAdmission writes;
  private final MetadataUpdates metadataUpdates;
  private final DiskScanner scanner;

  private DiskTier(DiskContext disk) {
    this.disk = disk;
    verifier = new FileVerifier(disk);
    writes = new WriteAdmission(disk);
    metadataUpdates = new MetadataUpdates(disk);
    // Blocks are written with runSoon, so with run this could come after one and delete a new file.
    disk.writeThread.runSoon(disk.layout::deleteAllParts);
    scanner = new DiskScanner(disk, verifier);
    // A scan that matches nothing still drops the entries whose files have gone.
    disk.directory.watch(() -> scanner.purge(file -> false).onErrorComplete().subscribe());
  }

  /**
   * Takes the directory and returns at once; its files are indexed in the background.
   *
   * @throws UncheckedIOException with a one-line reason, if the directory is in use, cannot be
   *     written or holds a newer format
   */
  public static DiskTier open(DiskSettings settings, WallClock clock, Medium medium) {
    long maxEntries =
        Runtime.getRuntime().maxMemory() / HEAP_PER_INDEX_BYTE / IndexEntry.PLAIN_BYTES;
    return open(settings, clock, medium, (int) Math.min(maxEntries, Integer.MAX_VALUE));
  }

  static DiskTier open(DiskSettings settings, WallClock clock, Medium medium, int maxEntries) {
    try {
      DirectoryLock lock = DirectoryLock.take(Files.createDirectories(settings.directory()));
      try {
        return new DiskTier(new DiskContext(lock, settings, clock, medium, maxEntries));
      } catch (IOException e) {
        lock.close();
        throw e;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot use the data directory " + settings.directory() + ": " + Trouble.reason(e), e);
    }
  }

  /** False only if {@link #find} would find nothing. True for everything until indexing is done. */
  public boolean mayHold(DocumentId id) {
    return disk.index.mayHold(id);
  }

  /** Whether the index has it, fresh or stale. */
  public boolean holds(DocumentId id) {
    return disk.index.holds(id);
  }

  /** The length of the body, fresh or stale; 0 if the index does not have it. */
  public long lengthOf(DocumentId id) {
    return disk.index.lengthOf(id);
  }

  /** Null if the index does not have it. */
  public @Nullable Confidentiality confidentialityOf(DocumentId id) {
    return disk.index.confidentialityOf(id);
  }

  /** Tells of each id that is written, updated or lost, and its resource. It must not block. */
  public void onChange(BiConsumer<DocumentId, DocumentId> listener) {
    disk.index.onChange = listener;
  }

  /** What neighbours may be told: the body's size, and its expiry on the clock's uptime. */
  public Optional<Copy> fresh(DocumentId id) {
    return disk.index.fresh(id, serial -> !scanner.mayHide(serial));
  }

  /** The fields that a resource's variants differ by; empty if none of them is indexed. */
  public List<String> varyFields(DocumentId resource) {
    return disk.index.varyFields(resource);
  }

  /**
   * The document, with its metadata and first block checked. Empty if it is absent, unreadable, or
   * damaged, which removes it. Finding a document does not count as use.
   */
  public Mono<DiskDocument> find(DocumentId id) {
    return Mono.defer(
        () -> {
          if (!mayHold(id)) {
            return Mono.empty();
          }
          if (!finds.tryAcquire()) {
            disk.trouble.drop(Dropped.LOOKUP, Trouble.BEHIND);
            return Mono.empty();
          }
          // The read goes on if the caller cancels, so the permit is held until the read ends.
          return read(id, true).doOnTerminate(finds::release).cache();
        });
  }

  /** Counts a client's use of a document, whichever tier served it. It waits for no lock. */
  public void touch(DocumentId id) {
    disk.index.touch(id);
  }

  /**
   * Completes when a write may best begin: at once, or within a few seconds if the disk is behind.
   * Waiting for it paces clients to the disk, so that their documents need not be dropped.
   */
  public Mono<Void> readyForWrite() {
    return Mono.defer(writes::caughtUp);
  }

  /**
   * Begins to store a document, whose metadata is true as of this call. Empty if it is too large,
   * the disk is at its floor or failing, or too many writes are waiting. An older version stays
   * until the commit.
   */
  public Optional<DiskWriter> write(DiskMetadata metadata, long lengthOrMinusOne) {
    return writes.begin(metadata, lengthOrMinusOne);
  }

  /**
   * Gives a stored version a new head and age without rewriting its body, unless it has been
   * replaced meanwhile. Metadata with another id, URL or Vary removes the version instead.
   */
  public void updateMetadata(DiskMetadata metadata, DiskDocument of) {
    metadataUpdates.updateMetadata(metadata, of.file());
  }

  public Mono<Void> remove(DocumentId id) {
    writes.cancelIf(metadata -> metadata.id().equals(id));
    disk.index.remove(id);
    return disk.makeRemovalsDurable();
  }

  /** Removes all variants. They cannot all be known before indexing is done, so this waits. */
  public Mono<Void> removeResource(DocumentId resource) {
    writes.cancelIf(metadata -> metadata.resource().equals(resource));
    disk.index.removeResource(resource);
    if (disk.index.isIndexing()) {
      return scanner.indexedForRemoval().then(Mono.defer(disk::makeRemovalsDurable));
    }
    return disk.makeRemovalsDurable();
  }

  /**
   * Removes by URL, and says how many. It spares documents that are known to date from after the
   * given uptime. This reads every file's metadata, once indexing is done.
   */
  public Mono<Long> removeIf(Predicate<Url> matches, long untilNanos) {
    writes.cancelIf(metadata -> matches.test(metadata.url()));
    return scanner.purge(
        file -> matches.test(file.url()) && !datesFromAfter(untilNanos, file.stamped()));
  }

  /** Completes when the commits and removals that have begun are over. */
  public Mono<Void> settled() {
    return Mono.defer(() -> disk.writeThread.run(() -> {}));
  }

  /** The pieces that are indexed. Only the tier may change it. */
  public PieceIndex pieces() {
    return disk.index.pieces;
  }

  /** Sets what tells eviction whether a version is being read or fetched. It must not block. */
  public void setInUse(Predicate<DocumentVersion> inUse) {
    disk.index.inUse = inUse;
  }

  /** Indexes a version's pieces ahead of their turn, as far as their ids can be foreseen. */
  public Mono<Void> indexPieces(DocumentVersion version) {
    long count = Math.min(version.length() / Piece.BYTES + 1, MAX_PIECES_SOUGHT);
    return Flux.range(0, (int) count)
        .takeWhile(number -> disk.index.isIndexing())
        .map(number -> version.pieceId((long) number * Piece.BYTES))
        .filter(id -> !holds(id))
        .concatMap(this::describe, 0)
        .then();
  }

  /**
   * Every document's id, in no order, once indexing is done. Pieces are left out. The stream reads
   * the index as it goes, so it may or may not show what changes meanwhile.
   */
  public Mono<Stream<DocumentId>> ids() {
    return indexed().then(Mono.fromSupplier(this::documentIds));
  }

  /** The id itself, unless that is an indexed variant. */
  public DocumentId resourceOf(DocumentId id) {
    return disk.index.resourceOf(id);
  }

  /** The ids of a resource's variants, as far as they are indexed. */
  public List<DocumentId> variantsOf(DocumentId resource) {
    return disk.index.variantsOf(resource);
  }

  /** Reads a document's metadata, and nothing of its body. */
  public Mono<DiskDocument> describe(DocumentId id) {
    return mayHold(id) ? read(id, false) : Mono.empty();
  }

  /** The room that committed files take, in whole blocks of the file system. */
  public long usedBytes() {
    return disk.index.usedBytes();
  }

  public long size() {
    return disk.index.size();
  }

  public long capacityBytes() {
    return disk.settings.capacityBytes();
  }

  public long evictions() {
    return disk.index.evictions();
  }

  public long dropped(Dropped kind) {
    return disk.trouble.countOf(kind);
  }

  /** Looks at the directory now, as is otherwise done each second. */
  Mono<Void> checkDirectory() {
    return disk.writeThread.run(disk.directory::check);
  }

  /** For health: a full or failing disk, or else work that was dropped in the last ten seconds. */
  public Optional<String> trouble() {
    return disk.trouble.current();
  }

  public Mono<Void> indexed() {
    return scanner.indexed();
  }

  /** Abandons unfinished writes, gives commits and removals a few seconds, and unlocks. */
  @Override
  public void close() {
    writes.close();
    disk.directory.stopWatching();
    scanner.stop(CLOSE_TIMEOUT);
    disk.readThreads.stop(CLOSE_TIMEOUT);
    // A waiting commit may evict and queue deletions, which a stopped executor would refuse.
    disk.writeThread.drain(CLOSE_TIMEOUT);
    disk.writeThread.stop(CLOSE_TIMEOUT);
    try {
      disk.directory.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Stream<DocumentId> documentIds() {
    return StreamSupport.stream(Spliterators.spliteratorUnknownSize(disk.index.ids(), 0), false)
        .filter(id -> !pieces().contains(id));
  }

  private Mono<DiskDocument> read(DocumentId id, boolean withFirstBlock) {
    DocumentFile updated = metadataUpdates.waitingFor(id);
    return verifier
        .verify(id, withFirstBlock)
        .onErrorComplete(IOException.class)
        // Ask the scanner before the index, since a purge stops hiding a document only after
        // removing it.
        .filter(
            verified ->
                !scanner.hides(verified.file()) && disk.index.holds(id, verified.file().serial()))
        .map(
            verified -> {
              DocumentFile file = verified.file();
              return new DiskDocument(
                  disk,
                  updated != null && updated.serial() == file.serial() ? updated : file,
                  verified.shortBody());
            });
  }

  private boolean datesFromAfter(long uptimeNanos, StampedMetadata stamped) {
    DiskMetadata metadata = stamped.asOfNow(disk.clock);
    return metadata.ageIsKnown() && disk.clock.uptime().nanos() - metadata.ageNanos() > uptimeNanos;
  }
}
