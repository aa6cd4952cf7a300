package wayside.node.disk;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import wayside.core.store.DocumentId;

/**
 * Where the tier's files lie. Only names of its own making are ever listed or deleted, because the
 * directory may hold anything else. Methods that change files belong to the write thread.
 */
final class DiskLayout {
  static final int SHARDS = 256;

  private static final Pattern DOCUMENT = Pattern.compile("[0-9a-f]{32}\\.wayside");
  private static final Pattern PART = Pattern.compile("[0-9a-f]{16}\\.wayside-part");

  /** An inode and a directory entry. */
  private static final int METADATA_BYTES = 320;

  private static final long USUAL_BLOCK_BYTES = 4096;

  /** Network file systems give their transfer size, which is not what a file takes. */
  private static final long MAX_BLOCK_BYTES = 128 * 1024;

  private final Medium medium;
  private final Path documents;
  private final Path incoming;
  private final long blockBytes;
  private final Set<Path> withUnsyncedDeletions = new HashSet<>();
  private boolean documentsWereMissing;

  DiskLayout(Path directory, Medium medium) throws IOException {
    this.medium = medium;
    documents = directory.resolve("documents");
    incoming = directory.resolve("incoming");
    prepare();
    documentsWereMissing = false;
    blockBytes = blockBytesOf(directory);
  }

  /** Makes the two folders if they are missing, and fails unless they can be written. */
  void prepare() throws IOException {
    for (Path folder : List.of(documents, incoming)) {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
        documentsWereMissing |= folder.equals(documents);
      }
      // Unlike Files.isWritable, this tells a read-only file system from a lack of permission.
      folder.getFileSystem().provider().checkAccess(folder, AccessMode.WRITE);
    }
  }

  /** Whether the folder of documents has had to be made anew since the last call. */
  boolean wasEmptied() {
    boolean was = documentsWereMissing;
    documentsWereMissing = false;
    return was;
  }

  /** The room that a file of this length takes. */
  long charge(long fileLength) {
    return (fileLength + blockBytes - 1) / blockBytes * blockBytes + METADATA_BYTES;
  }

  Path document(DocumentId id) {
    return shard((int) (id.high() >>> 56)).resolve(id + ".wayside");
  }

  FileChannel createPart(long serial) throws IOException {
    Path part = part(serial);
    return inItsFolder(
        part,
        () ->
            FileChannel.open(
                part,
                StandardOpenOption.CREATE_NEW,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE));
  }

  void install(long serial, DocumentId id) throws IOException {
    Path document = document(id);
    inItsFolder(document, () -> Files.move(part(serial), document, StandardCopyOption.ATOMIC_MOVE));
  }

  void deletePart(long serial) throws IOException {
    Files.deleteIfExists(part(serial));
  }

  void deleteAllParts() throws IOException {
    for (Path part : list(incoming, PART)) {
      if (Files.isRegularFile(part, LinkOption.NOFOLLOW_LINKS)) {
        Files.deleteIfExists(part);
      }
    }
  }

  void delete(DocumentId id) throws IOException {
    Path file = document(id);
    // File.delete costs one system call. If it fails, Files.deleteIfExists throws the reason.
    if (file.toFile().delete() || Files.deleteIfExists(file)) {
      withUnsyncedDeletions.add(file.getParent());
    }
  }

  /**
   * Makes all deletions durable. That includes evictions, or a power loss could bring back an
   * evicted file that a later purge had no chance to remove.
   */
  void syncDeletions() throws IOException {
    for (Path shard : List.copyOf(withUnsyncedDeletions)) {
      if (Files.isDirectory(shard)) {
        try (FileChannel directory = FileChannel.open(shard)) {
          directory.force(true);
        }
      }
      withUnsyncedDeletions.remove(shard);
    }
  }

  /** Flat, because the start lists every file at once. */
  record ListedFile(long high, long low, long modifiedMicros) {
    DocumentId id() {
      return new DocumentId(high, low);
    }
  }

  List<ListedFile> documentsIn(int shard) throws IOException {
    List<ListedFile> found = new ArrayList<>();
    for (Path file : list(shard(shard), DOCUMENT)) {
      listed(file).ifPresent(found::add);
    }
    return found;
  }

  private Optional<ListedFile> listed(Path file) throws IOException {
    String name = file.getFileName().toString();
    DocumentId id = DocumentId.parse(name.substring(0, name.indexOf('.')));
    try {
      BasicFileAttributes about =
          Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
      return about.isRegularFile() && file.equals(document(id))
          ? Optional.of(
              new ListedFile(
                  id.high(), id.low(), about.lastModifiedTime().to(TimeUnit.MICROSECONDS)))
          : Optional.empty();
    } catch (NoSuchFileException deletedMeanwhile) {
      return Optional.empty();
    }
  }

  private Path shard(int number) {
    return documents.resolve(HexFormat.of().toHexDigits((byte) number));
  }

  private Path part(long serial) {
    return incoming.resolve(HexFormat.of().toHexDigits(serial) + ".wayside-part");
  }

  /** Makes a file, and its directory too if that is new or somebody has deleted it. */
  private <T> T inItsFolder(Path file, IoExecutor.Task<T> making) throws IOException {
    try {
      return making.call();
    } catch (NoSuchFileException e) {
      prepare();
      Files.createDirectories(Objects.requireNonNull(file.getParent()));
      return making.call();
    }
  }

  private List<Path> list(Path directory, Pattern name) throws IOException {
    try {
      return medium.list(directory).stream()
          .filter(file -> name.matcher(file.getFileName().toString()).matches())
          .toList();
    } catch (NoSuchFileException e) {
      return List.of();
    }
  }

  private static long blockBytesOf(Path directory) {
    try {
      long stated = Files.getFileStore(directory).getBlockSize();
      return stated > 0 && stated <= MAX_BLOCK_BYTES ? stated : USUAL_BLOCK_BYTES;
    } catch (IOException | UnsupportedOperationException e) {
      return USUAL_BLOCK_BYTES;
    }
  }
}
