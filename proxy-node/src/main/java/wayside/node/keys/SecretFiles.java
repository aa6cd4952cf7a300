package wayside.node.keys;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.UUID;

/** Small files of ASCII text. No message quotes what is in one. */
public final class SecretFiles {
  private static final int MAX_BYTES = 64 * 1024;
  private static final String BYTE_ORDER_MARK = "^(\\xEF\\xBB\\xBF|\\xFF\\xFE|\\xFE\\xFF)";

  private SecretFiles() {}

  /** Throws an {@link IllegalArgumentException} that names the file. */
  public static String read(Path file) {
    byte[] bytes;
    try (InputStream input = Files.newInputStream(file)) {
      bytes = input.readNBytes(MAX_BYTES + 1);
    } catch (IOException e) {
      throw new IllegalArgumentException(file + ": " + whyUnreadable(file, e), e);
    }
    if (bytes.length > MAX_BYTES) {
      throw new IllegalArgumentException(file + " is too large to be a key or a token");
    }
    // Without its zero bytes, ASCII that was saved as UTF-16 reads the same.
    return new String(bytes, ISO_8859_1).replace("\0", "").replaceFirst(BYTE_ORDER_MARK, "");
  }

  /** Makes a new file that nobody but its owner could ever open. */
  public static void create(Path file, String text) throws IOException {
    var ownerOnly =
        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"));
    FileChannel channel = FileChannel.open(file, Set.of(CREATE_NEW, WRITE), ownerOnly);
    try (channel) {
      Channels.newOutputStream(channel).write(text.getBytes(US_ASCII));
      channel.force(true);
    } catch (IOException e) {
      Files.deleteIfExists(file);
      throw e;
    }
  }

  /** As {@link #create}, but over any file of that name. A reader finds the old or the new. */
  public static void replace(Path file, String text) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + "." + UUID.randomUUID() + ".tmp");
    create(draft, text);
    try {
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static String whyUnreadable(Path file, IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied to the user " + System.getProperty("user.name");
    }
    return Files.isDirectory(file) ? "it is a directory" : "it cannot be read";
  }
}
