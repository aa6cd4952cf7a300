package wayside.node.disk;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import reactor.core.publisher.Mono;
import wayside.core.store.DocumentId;

/**
 * What the parts of the tier share. Every change to a file is made on one thread, in order; so a
 * task on that thread never sees a change half made, and readers need no file locks.
 */
final class DiskContext {
  private static final int READ_THREADS = 3;

  /**
   * Deletions that fail are tried again with each removal. A disk gone read-only fails them all.
   */
  private static final int MAX_UNDELETED = 1024;

  final IoExecutor readThreads = new IoExecutor("read", READ_THREADS);
  final IoExecutor writeThread = new IoExecutor("write", 1);
  final ReadBufferPool readBuffers;
  final Serials serials = new Serials();
  final Trouble trouble;
  final DiskSettings settings;
  final WallClock clock;
  final Medium medium;
  final int maxEntries;
  final DiskLayout layout;
  final DiskIndex index;
  final DataDirectory directory;

  private final Set<DocumentId> undeleted = new HashSet<>();

  DiskContext(
      DirectoryLock lock, DiskSettings settings, WallClock clock, Medium medium, int maxEntries)
      throws IOException {
    this.settings = settings;
    this.clock = clock;
    this.medium = medium;
    this.maxEntries = maxEntries;
    readBuffers = new ReadBufferPool(settings.readBufferBytes());
    trouble = new Trouble(clock.uptime());
    layout = new DiskLayout(settings.directory(), medium);
    index =
        new DiskIndex(
            settings, maxEntries, serials, clock, layout, id -> writeThread.run(() -> discard(id)));
    directory = new DataDirectory(lock, this);
  }

  /** Completes when no file that has left the index so far can come back. */
  Mono<Void> makeRemovalsDurable() {
    return writeThread.run(
        () -> {
          try {
            for (DocumentId id : List.copyOf(undeleted)) {
              deleteUnlessHeld(id);
              undeleted.remove(id);
            }
            layout.syncDeletions();
          } catch (IOException e) {
            trouble.report("delete a stored document", e);
            throw e;
          }
        });
  }

  /** Deletes a file that the index does not name. It belongs to the write thread. */
  void discard(DocumentId id) {
    try {
      deleteUnlessHeld(id);
    } catch (IOException e) {
      trouble.report("delete a stored document", e);
      if (undeleted.size() < MAX_UNDELETED) {
        undeleted.add(id);
      }
    }
  }

  private void deleteUnlessHeld(DocumentId id) throws IOException {
    if (!index.holds(id)) {
      layout.delete(id);
    }
  }
}
