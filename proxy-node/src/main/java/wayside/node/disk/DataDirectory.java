package wayside.node.disk;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import wayside.core.store.DocumentId;

/**
 * Whether the data directory can take files. While it cannot, writes are refused from the start, so
 * that memory keeps their documents instead. It is checked each second, and made anew if it has
 * been deleted. Methods that do I/O belong to the write thread.
 */
final class DataDirectory implements AutoCloseable {
  private static final Duration CHECK_INTERVAL = Duration.ofSeconds(1);

  private static final class AtFloorException extends IOException {
    private static final long serialVersionUID = 1;

    AtFloorException(String message) {
      super(message);
    }
  }

  private final DiskContext disk;
  private final Path path;
  private final Disposable.Swap watching = Disposables.swap();
  private volatile Runnable onFilesLost = () -> {};
  private volatile DirectoryLock lock;
  private volatile boolean failing;

  /** Free space above the floor, when last measured. */
  private volatile long spareBytes;

  DataDirectory(DirectoryLock lock, DiskContext disk) {
    this.lock = lock;
    this.disk = disk;
    path = disk.settings.directory();
    measure();
    takes(0);
  }

  /** Begins the checks. The listener hears when files that the index names may have gone. */
  void watch(Runnable onFilesLost) {
    this.onFilesLost = onFilesLost;
    watching.update(
        Mono.delay(CHECK_INTERVAL)
            .then(Mono.defer(() -> disk.writeThread.run(this::check).onErrorComplete()))
            .repeat()
            .subscribe());
  }

  void stopWatching() {
    watching.dispose();
  }

  /** Whether a file of this size is worth beginning. If not, health says why. It does no I/O. */
  boolean takes(long bytes) {
    if (!failing && spareBytes < bytes) {
      disk.trouble.report(fullText());
    }
    return !failing && spareBytes >= bytes;
  }

  void requireSpace(long bytes) throws IOException {
    if (measure() < bytes) {
      restore(); // A directory that is gone has no free space either.
      if (measure() < bytes) {
        throw new AtFloorException(fullText());
      }
    }
  }

  /** Refuses further writes, unless a trial shows at once that the fault was this file's alone. */
  void writeFailed(Dropped kind, IOException cause) {
    if (cause instanceof AtFloorException) {
      disk.trouble.report(fullText());
    } else if (!failing) {
      failing = true;
      check();
    }
    if (failing || cause instanceof AtFloorException) {
      disk.trouble.count(kind);
    } else {
      disk.trouble.drop(kind, "cannot write to the disk: " + Trouble.reason(cause));
    }
  }

  void check() {
    if (watching.isDisposed()) {
      return;
    }
    try {
      restore();
      measure();
      if (failing) {
        tryWriting();
        failing = false;
        disk.trouble.clear();
      }
    } catch (IOException e) {
      failing = true;
      disk.trouble.report("write to the disk", e);
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private void restore() throws IOException {
    boolean lockWasLost = lock.isLost();
    if (lockWasLost) {
      DirectoryLock lost = lock;
      lock = DirectoryLock.take(Files.createDirectories(path));
      lost.close();
      onFilesLost.run();
    }
    disk.layout.prepare();
    if (disk.layout.wasEmptied()) {
      disk.trouble.announce(
          "the data directory " + path + " was deleted or emptied, and has been made anew");
      if (!lockWasLost) {
        onFilesLost.run();
      }
    }
  }

  /** Takes a file through all that a document goes through. A start would delete it as damaged. */
  private void tryWriting() throws IOException {
    long serial = disk.serials.next();
    DocumentId id = DocumentId.of("trial " + serial);
    try (FileChannel file = disk.layout.createPart(serial)) {
      disk.medium.write(file, 0, new byte[Blocks.BYTES]);
      disk.layout.install(serial, id);
      disk.layout.delete(id);
    } finally {
      disk.layout.deletePart(serial);
    }
  }

  private long measure() {
    long spare = disk.medium.freeBytes(path) - disk.settings.freeFloorBytes();
    spareBytes = spare;
    return spare;
  }

  private String fullText() {
    return "the disk is full: " + disk.settings.freeFloorBytes() + " bytes must stay free";
  }
}
