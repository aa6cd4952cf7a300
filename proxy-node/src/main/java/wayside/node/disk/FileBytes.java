package wayside.node.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** The content of a file, which is all that the format's readers see of it. */
@FunctionalInterface
interface FileBytes {
  /** Exactly {@code length} bytes, or a {@link DamageException} if the content ends first. */
  byte[] at(long position, int length) throws IOException;

  static FileBytes of(FileChannel file) {
    return (position, length) -> {
      ByteBuffer bytes = ByteBuffer.allocate(length);
      fill(bytes, file, position);
      return bytes.array();
    };
  }

  static byte[] join(byte[]... parts) {
    int length = 0;
    for (byte[] part : parts) {
      length += part.length;
    }
    ByteBuffer whole = ByteBuffer.allocate(length);
    for (byte[] part : parts) {
      whole.put(part);
    }
    return whole.array();
  }

  /** Fills a buffer from its start. */
  static void fill(ByteBuffer bytes, FileChannel file, long position) throws IOException {
    while (bytes.hasRemaining()) {
      if (file.read(bytes, position + bytes.position()) < 0) {
        throw new DamageException("it is cut short");
      }
    }
  }
}
