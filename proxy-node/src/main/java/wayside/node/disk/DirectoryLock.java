package wayside.node.disk;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The file that keeps a second process out of a directory, and says which format it holds. */
final class DirectoryLock implements AutoCloseable {
  private static final String NAME = "wayside-disk.lock";
  private static final String TEXT = "wayside disk format ";
  private static final Pattern FORMAT = Pattern.compile(TEXT + "([0-9]{1,9})\\s.*", Pattern.DOTALL);
  private static final int MAX_BYTES = 64;

  private final FileChannel file;
  private final Path path;
  private final @Nullable Object fileKey;

  private DirectoryLock(FileChannel file, Path path) throws IOException {
    this.file = file;
    this.path = path;
    fileKey = keyOf(path);
  }

  static DirectoryLock take(Path directory) throws IOException {
    FileChannel file =
        FileChannel.open(
            directory.resolve(NAME),
            StandardOpenOption.CREATE,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE);
    try {
      lock(file);
      checkFormat(file);
      return new DirectoryLock(file, directory.resolve(NAME));
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  /** Whether the locked file has been deleted or replaced, so that it keeps nobody out. */
  boolean isLost() throws IOException {
    try {
      return !Objects.equals(keyOf(path), fileKey);
    } catch (NoSuchFileException e) {
      return true;
    }
  }

  private static @Nullable Object keyOf(Path path) throws IOException {
    return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
  }

  private static void lock(FileChannel file) throws IOException {
    try {
      if (file.tryLock() == null) {
        throw new IOException("another process is using it");
      }
    } catch (OverlappingFileLockException e) {
      throw new IOException("another node in this process is using it", e);
    }
  }

  private static void checkFormat(FileChannel file) throws IOException {
    byte[] bytes = FileBytes.of(file).at(0, (int) Math.min(file.size(), MAX_BYTES));
    Matcher stated = FORMAT.matcher(new String(bytes, StandardCharsets.US_ASCII));
    // The file is new, or a power loss emptied it. Rewriting it is safe, since each document states
    // its own format.
    if (!stated.matches()) {
      byte[] text = (TEXT + Preamble.FORMAT + "\n").getBytes(StandardCharsets.US_ASCII);
      Medium.real().write(file.truncate(0), 0, text);
      file.force(true);
    } else if (Integer.parseInt(stated.group(1)) > Preamble.FORMAT) {
      throw new IOException(
          "it holds disk format "
              + stated.group(1)
              + " from a newer Wayside, and this one reads "
              + Preamble.FORMAT);
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
