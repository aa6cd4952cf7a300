package wayside.node.disk;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import wayside.core.store.DocumentId;

/** Rewrites a file's metadata in place, and lets lookups see updates that are not yet written. */
final class MetadataUpdates {
  /** Past this an update is dropped, which only costs another revalidation. */
  private static final int MAX_WAITING = 1024;

  private final Map<DocumentId, DocumentFile> waiting = new ConcurrentHashMap<>();
  private final DiskContext disk;

  MetadataUpdates(DiskContext disk) {
    this.disk = disk;
  }

  void updateMetadata(DiskMetadata metadata, DocumentFile file) {
    DiskMetadata old = file.stamped().metadata();
    if (!metadata.id().equals(old.id())
        || !metadata.url().equals(old.url())
        || !metadata.varyFields().equals(old.varyFields())) {
      // The id is derived from the URL and Vary, so it no longer names this response.
      disk.index.remove(file.id(), file.serial());
    } else if (waiting.size() >= MAX_WAITING && !waiting.containsKey(file.id())) {
      disk.trouble.drop(Dropped.UPDATE, Trouble.BEHIND);
    } else if (disk.index.holds(file.id(), file.serial())) {
      DocumentFile next =
          new DocumentFile(file.preamble(), new StampedMetadata(metadata, disk.clock.stamp()));
      if (waiting.put(file.id(), next) == null) {
        writeLater(file.id());
      }
    }
  }

  /** Call this before reading the file, or an update that is written in between would be missed. */
  @Nullable DocumentFile waitingFor(DocumentId id) {
    return waiting.get(id);
  }

  private void writeLater(DocumentId id) {
    disk.writeThread.run(
        () -> {
          DocumentFile next = Objects.requireNonNull(waiting.get(id));
          try {
            write(next);
          } catch (DamageException | NoSuchFileException e) {
            disk.index.remove(id, next.serial());
          } catch (IOException e) {
            disk.directory.writeFailed(Dropped.UPDATE, e);
          } finally {
            if (!waiting.remove(id, next)) {
              writeLater(id);
            }
          }
        });
  }

  private void write(DocumentFile next) throws IOException {
    if (!disk.index.holds(next.id(), next.serial())) {
      return;
    }
    byte[] metadata = next.stamped().encode();
    if (metadata == null) {
      disk.index.remove(next.id(), next.serial());
      return;
    }
    try (FileChannel file =
        FileChannel.open(
            disk.layout.document(next.id()), StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      Preamble preamble = Preamble.read(FileBytes.of(file)).withMetadata(metadata);
      if (preamble.serial() != next.serial()) {
        throw new DamageException("the indexed version is gone");
      }
      disk.medium.write(file, preamble.metadataPosition(), metadata);
      disk.medium.write(file, 0, preamble.encode());
      file.truncate(preamble.fileLength());
      disk.index.updateMetadata(new DocumentFile(preamble, next.stamped()));
    }
  }
}
