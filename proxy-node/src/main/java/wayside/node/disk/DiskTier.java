package wayside.node.disk;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import reactor.core.publisher.Mono;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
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
  /** Past this the disk is too far behind to be of use, and a look-up is a miss. */
  private static final int MAX_WAITING_FINDS = 4096;

  /** Keeps the index to a third of the heap, or half if every response has Vary. */
  private static final long HEAP_BYTES_PER_ENTRY = 1024;

  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final Semaphore finds = new Semaphore(MAX_WAITING_FINDS);
  private final DirectoryLock lock;
  private final Disk disk;
  private final Inspector inspector;
  private final Writes writes;
  private final Relabels relabels;
  private final Sweeper sweeper;

  private DiskTier(DirectoryLock lock, Disk disk) {
    this.lock = lock;
    this.disk = disk;
    inspector = new Inspector(disk);
    writes = new Writes(disk);
    relabels = new Relabels(disk);
    disk.changing.runSoon(disk.folder::deleteAllParts); // Or a new part's block could overtake it.
    sweeper = new Sweeper(disk, inspector);
  }

  /**
   * Takes the directory and returns at once; its files are indexed in the background.
   *
   * @throws UncheckedIOException with a one-line reason, if the directory is in use, cannot be
   *     written or holds a newer format
   */
  public static DiskTier open(DiskSettings settings, WallClock clock, Medium medium) {
    long maxEntries = Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_ENTRY;
    return open(settings, clock, medium, (int) Math.min(maxEntries, Integer.MAX_VALUE));
  }

  static DiskTier open(DiskSettings settings, WallClock clock, Medium medium, int maxEntries) {
    try {
      DirectoryLock lock = DirectoryLock.take(Files.createDirectories(settings.directory()));
      try {
        return new DiskTier(lock, new Disk(settings, clock, medium, maxEntries));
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
    return disk.catalog.mayHold(id);
  }

  /** Whether the index has it, fresh or stale. */
  public boolean holds(DocumentId id) {
    return disk.catalog.holds(id);
  }

  /** Tells of each id that is written, relabelled or lost, and its resource. It must not block. */
  public void onChange(BiConsumer<DocumentId, DocumentId> listener) {
    disk.catalog.onChange = listener;
  }

  /** What neighbours may be told: the body's size, and its expiry on the clock's uptime. */
  public Optional<Copy> fresh(DocumentId id) {
    return disk.catalog.fresh(id, serial -> !sweeper.mayHide(serial));
  }

  /** The fields that a resource's variants differ by; empty if none of them is indexed. */
  public List<String> varyFields(DocumentId resource) {
    return disk.catalog.varyFields(resource);
  }

  /**
   * The document, with its label and first block checked. Empty if it is absent, unreadable, or
   * damaged, which removes it. Finding a document does not count as use.
   */
  public Mono<DiskDocument> find(DocumentId id) {
    return Mono.defer(
        () -> {
          if (!mayHold(id) || !finds.tryAcquire()) {
            return Mono.empty();
          }
          // The permit stands for the work, which goes on if the caller leaves.
          return look(id, true).doOnTerminate(finds::release).cache();
        });
  }

  /** Counts a client's use of a document, whichever tier served it. It waits for no lock. */
  public void touch(DocumentId id) {
    disk.catalog.touch(id);
  }

  /**
   * Begins to store a document, whose label is true as of this call. Empty if it is too large, the
   * disk is at its floor or too many writes are waiting. An older version stays until the commit.
   */
  public Optional<DiskWriter> write(Label label, long lengthOrMinusOne) {
    return writes.begin(label, lengthOrMinusOne);
  }

  /**
   * Gives a stored version a new head and age without rewriting its body, unless it has been
   * replaced meanwhile. A label with another id, URL or Vary removes the version instead.
   */
  public void relabel(Label label, DiskDocument of) {
    if (!(of instanceof StoredDocument stored)) {
      throw new IllegalArgumentException("the document was not found by a disk tier");
    }
    relabels.relabel(label, stored.file());
  }

  public Mono<Void> remove(DocumentId id) {
    writes.cancelIf(label -> label.id().equals(id));
    disk.catalog.remove(id);
    return disk.makeRemovalsDurable();
  }

  /** Removes all variants. They cannot all be known before indexing is done, so this waits. */
  public Mono<Void> removeResource(DocumentId resource) {
    writes.cancelIf(label -> label.resource().equals(resource));
    disk.catalog.removeResource(resource);
    if (disk.catalog.isIndexing()) {
      return sweeper.indexedForRemoval().then(Mono.defer(disk::makeRemovalsDurable));
    }
    return disk.makeRemovalsDurable();
  }

  /** Removes by URL, and says how many. This reads every label, once indexing is done. */
  public Mono<Long> removeIf(Predicate<Url> matches) {
    return removeIf(matches, Long.MAX_VALUE);
  }

  /** The same, but spares stored documents that are known to date from after this uptime. */
  public Mono<Long> removeIf(Predicate<Url> matches, long untilNanos) {
    writes.cancelIf(label -> matches.test(label.url()));
    return sweeper.purge(
        file -> matches.test(file.url()) && !datesFromAfter(untilNanos, file.stamped()));
  }

  /** Completes when the commits and removals that have begun are over. */
  public Mono<Void> settled() {
    return Mono.defer(() -> disk.changing.run(() -> {}));
  }

  /** Every document's id, in no order, once indexing is done. */
  public Mono<List<DocumentId>> ids() {
    return indexed().then(Mono.defer(() -> disk.reading.call(disk.catalog::ids)));
  }

  /** The id itself, unless that is an indexed variant. */
  public DocumentId resourceOf(DocumentId id) {
    return disk.catalog.resourceOf(id);
  }

  /** The ids of a resource's variants, as far as they are indexed. */
  public List<DocumentId> variantsOf(DocumentId resource) {
    return disk.catalog.variantsOf(resource);
  }

  /** Reads a document's label, and nothing of its body. */
  public Mono<Listing> describe(DocumentId id) {
    return mayHold(id) ? look(id, false).map(DiskTier::listing) : Mono.empty();
  }

  /** The room that committed files take, in whole blocks of the file system. */
  public long usedBytes() {
    return disk.catalog.usedBytes();
  }

  public long size() {
    return disk.catalog.size();
  }

  public long capacityBytes() {
    return disk.settings.capacityBytes();
  }

  public long evictions() {
    return disk.catalog.evictions();
  }

  public long shedHits() {
    return disk.catalog.shedHits();
  }

  /** For health: a full disk or an I/O error. It clears when a document is stored again. */
  public Optional<String> trouble() {
    return disk.trouble.current();
  }

  public Mono<Void> indexed() {
    return sweeper.indexed();
  }

  /** Abandons unfinished writes, gives commits and removals a few seconds, and unlocks. */
  @Override
  public void close() {
    writes.close();
    sweeper.stop(PATIENCE);
    disk.reading.stop(PATIENCE);
    // A commit evicts, and so adds deletions behind itself.
    disk.changing.drain(PATIENCE);
    disk.changing.stop(PATIENCE);
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Mono<DiskDocument> look(DocumentId id, boolean withFirstBlock) {
    DocumentFile relabelled = relabels.waitingFor(id);
    return inspector
        .inspect(id, withFirstBlock)
        .onErrorComplete(IOException.class)
        // In this order, since a purge stops hiding a document only after removing it.
        .filter(
            sound -> !sweeper.hides(sound.file()) && disk.catalog.holds(id, sound.file().serial()))
        .map(
            sound -> {
              DocumentFile file = sound.file();
              return new StoredDocument(
                  disk,
                  relabelled != null && relabelled.serial() == file.serial() ? relabelled : file,
                  sound.shortBody());
            });
  }

  private boolean datesFromAfter(long uptimeNanos, StampedLabel stamped) {
    Label label = stamped.asOfNow(disk.clock);
    return label.ageIsKnown() && disk.clock.uptime().nanos() - label.ageNanos() > uptimeNanos;
  }

  private static Listing listing(DiskDocument document) {
    Label label = document.label();
    return new Listing(
        label.url(),
        label.id(),
        document.length(),
        label.ageNanos(),
        label.ageIsKnown(),
        label.freshForNanos());
  }
}
