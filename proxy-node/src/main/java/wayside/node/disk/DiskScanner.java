package wayside.node.disk;

import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import reactor.core.Exceptions;
import reactor.core.publisher.Mono;
import wayside.core.store.DocumentId;

/** The work that reads every file's metadata: indexing at the start, and removal by URL. */
final class DiskScanner {
  private static final int MAX_PURGES = 4096;

  /** Removes the matching versions whose writes began before the given serial was issued. */
  private record Purge(
      Predicate<DocumentFile> matches,
      long beforeSerial,
      AtomicLong removed,
      CompletableFuture<Long> done) {}

  private final IoExecutor executor = new IoExecutor("scan", 1);
  private final List<Purge> purges = new CopyOnWriteArrayList<>();
  private final DiskContext disk;
  private final FileVerifier verifier;
  private final Mono<Void> indexed;
  private volatile boolean removalAwaitsIndex;
  private volatile boolean stopping;

  DiskScanner(DiskContext disk, FileVerifier verifier) {
    this.disk = disk;
    this.verifier = verifier;
    indexed = executor.run(this::indexFiles);
  }

  Mono<Void> indexed() {
    return indexed;
  }

  /** Completes when the variants that were removed before being indexed are gone for good. */
  Mono<Void> indexedForRemoval() {
    removalAwaitsIndex = true;
    return indexed;
  }

  /** Hides what matches at once, then removes it. Purges that wait together share one scan. */
  Mono<Long> purge(Predicate<DocumentFile> matches) {
    if (stopping) {
      return Mono.error(IoExecutor.closed());
    }
    if (purges.size() >= MAX_PURGES) {
      return Mono.error(new IllegalStateException(MAX_PURGES + " purges are already waiting"));
    }
    Purge purge =
        new Purge(matches, disk.serials.next(), new AtomicLong(), new CompletableFuture<>());
    purges.add(purge);
    return executor.run(this::scan).then(Mono.fromFuture(purge.done(), true));
  }

  boolean hides(DocumentFile file) {
    return purges.stream().anyMatch(purge -> covers(purge, file));
  }

  /** Whether a version might be hidden, for all that can be told without its URL. */
  boolean mayHide(long serial) {
    return purges.stream().anyMatch(purge -> disk.serials.isBefore(serial, purge.beforeSerial()));
  }

  /**
   * Waits for pending removals, which a restart would forget. It does not wait for indexing alone.
   */
  void stop(Duration timeout) {
    if (removalAwaitsIndex || !purges.isEmpty()) {
      executor.stop(timeout);
    }
    stopping = true;
    executor.stop(timeout);
  }

  private void indexFiles() throws IOException {
    PriorityQueue<DiskLayout.ListedFile> oldestFirst = listDocuments();
    while (!oldestFirst.isEmpty()) {
      DocumentId id = oldestFirst.remove().id();
      requireRunning();
      if (!disk.index.holds(id)) {
        verifier.verify(id, false).onErrorComplete(IOException.class).block();
      }
    }
    requireRunning();
    disk.index.finishIndexing();
    disk.makeRemovalsDurable().onErrorComplete(IOException.class).block();
  }

  /** Orders files by modification time, since a hit writes nothing that would tell of later use. */
  private PriorityQueue<DiskLayout.ListedFile> listDocuments() throws IOException {
    PriorityQueue<DiskLayout.ListedFile> oldestFirst =
        new PriorityQueue<>(Comparator.comparingLong(DiskLayout.ListedFile::modifiedMicros));
    for (int shard = 0; shard < DiskLayout.SHARDS; shard++) {
      requireRunning();
      try {
        oldestFirst.addAll(disk.layout.documentsIn(shard));
      } catch (IOException e) {
        disk.trouble.report("list the stored documents", e);
      }
      // An earlier process with a larger heap may have kept more files than this one can index.
      while (oldestFirst.size() > disk.maxEntries) {
        DocumentId surplus = oldestFirst.remove().id();
        disk.writeThread.run(() -> disk.discard(surplus)).block();
      }
    }
    return oldestFirst;
  }

  private void scan() {
    List<Purge> batch = List.copyOf(purges);
    if (batch.isEmpty()) {
      return;
    }
    try {
      requireRunning();
      for (Iterator<DocumentId> ids = disk.index.ids(); ids.hasNext(); ) {
        DocumentId id = ids.next();
        requireRunning();
        // A file that cannot be read is removed, since its URL might match a purge.
        verifier
            .verify(id, false)
            .doOnError(IOException.class, e -> disk.index.remove(id))
            .onErrorComplete(IOException.class)
            .blockOptional()
            .ifPresent(verified -> apply(batch, verified.file()));
      }
      disk.makeRemovalsDurable().block();
      purges.removeAll(batch);
      batch.forEach(purge -> purge.done().complete(purge.removed().get()));
    } catch (IOException | RuntimeException e) {
      purges.removeAll(batch);
      batch.forEach(purge -> purge.done().completeExceptionally(Exceptions.unwrap(e)));
    }
  }

  private void apply(List<Purge> batch, DocumentFile file) {
    for (Purge purge : batch) {
      if (covers(purge, file)
          && disk.index.remove(file.id(), file.serial())
          && file.piece() == null) {
        purge.removed().incrementAndGet();
      }
    }
  }

  private boolean covers(Purge purge, DocumentFile file) {
    return disk.serials.isBefore(file.serial(), purge.beforeSerial()) && purge.matches().test(file);
  }

  private void requireRunning() throws IOException {
    if (stopping) {
      throw IoExecutor.closed();
    }
  }
}
