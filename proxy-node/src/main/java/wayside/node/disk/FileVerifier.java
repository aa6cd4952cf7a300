package wayside.node.disk;

import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.util.Optional;
import reactor.core.publisher.Mono;
import wayside.core.store.DocumentId;

/** Reads a document's file, checks it against the index, and removes it if it is damaged. */
final class FileVerifier {
  /** An intact file, and its body if that is one block and was asked for. */
  @SuppressWarnings("ArrayRecordComponent") // Nobody changes or compares it.
  record Verified(DocumentFile file, byte[] shortBody) {}

  private final DiskContext disk;

  FileVerifier(DiskContext disk) {
    this.disk = disk;
  }

  /**
   * Empty if the document is absent or damaged. An error means that the file could not be read, and
   * may well be intact, so it stays.
   */
  Mono<Verified> verify(DocumentId id, boolean withFirstBlock) {
    return disk.readThreads
        .call(() -> read(id, withFirstBlock))
        // What looks like damage may be a file in mid-change, so look again between changes.
        .onErrorResume(
            DamageException.class,
            e -> disk.writeThread.call(() -> readOrRemove(id, withFirstBlock)))
        .doOnError(IOException.class, e -> disk.trouble.report("read a stored document", e))
        .flatMap(Mono::justOrEmpty);
  }

  private Optional<Verified> readOrRemove(DocumentId id, boolean withFirstBlock)
      throws IOException {
    try {
      return read(id, withFirstBlock);
    } catch (DamageException e) {
      disk.index.remove(id);
      return Optional.empty();
    }
  }

  private Optional<Verified> read(DocumentId id, boolean withFirstBlock) throws IOException {
    if (!disk.index.mayHold(id)) {
      return Optional.empty();
    }
    try (FileChannel channel = FileChannel.open(disk.layout.document(id))) {
      FileBytes bytes = FileBytes.of(channel);
      DocumentFile file = DocumentFile.read(bytes);
      if (!file.id().equals(id)) {
        throw new DamageException("it holds another document");
      }
      byte[] body = withFirstBlock ? checkFirstBlock(file, channel) : new byte[0];
      disk.index.indexExisting(file);
      if (disk.index.holds(id, file.serial())) {
        return Optional.of(new Verified(file, body));
      }
    } catch (NoSuchFileException e) {
      // A missing file is damage only if the index names it, which is checked below.
    }
    if (disk.index.holds(id)) {
      throw new DamageException("the indexed version is gone");
    }
    return Optional.empty();
  }

  /** Gives the block only if it is the whole body. A longer one is read anew by each reader. */
  private byte[] checkFirstBlock(DocumentFile file, FileChannel channel) throws IOException {
    if (file.bodyLength() <= Blocks.BYTES) {
      return file.bodyLength() == 0 ? new byte[0] : file.readBlock(FileBytes.of(channel), 0);
    }
    ByteBuf scratch = disk.readBuffers.take();
    try {
      Blocks.read(channel, file.serial(), 0, scratch.nioBuffer(0, Blocks.BYTES + Integer.BYTES));
      return new byte[0];
    } finally {
      scratch.release();
    }
  }
}
