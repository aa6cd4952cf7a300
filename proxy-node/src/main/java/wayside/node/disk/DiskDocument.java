package wayside.node.disk;

import java.util.Arrays;
import wayside.node.http.Body;

/** One stored version of a document. It holds no descriptor unless it is being read. */
public final class DiskDocument {
  private final DiskContext disk;
  private final DocumentFile file;
  private final byte[] shortBody;

  DiskDocument(DiskContext disk, DocumentFile file, byte[] shortBody) {
    this.disk = disk;
    this.file = file;
    this.shortBody = shortBody;
  }

  DocumentFile file() {
    return file;
  }

  /** The metadata, with its age as of now. */
  public DiskMetadata metadata() {
    return file.stamped().asOfNow(disk.clock);
  }

  public long length() {
    return file.bodyLength();
  }

  /**
   * Part of the body, at the pace of the reader, each block checked before any of it is emitted.
   * Ends in an error if a block is damaged, which removes the document, or if this version was gone
   * when the reading began. A reader that has begun is not disturbed by removal or replacement.
   */
  public Body open(long offset, long count) {
    if (offset < 0 || count < 0 || count > length() - offset) {
      throw new IllegalArgumentException(
          count + " bytes from " + offset + " are not within a body of " + length());
    }
    if (count == 0) {
      return Body.empty();
    }
    if (shortBody.length < length()) {
      return BlockReader.bodyOf(disk, file, offset, count);
    }
    return Body.of(
        count == length()
            ? shortBody
            : Arrays.copyOfRange(shortBody, (int) offset, (int) (offset + count)));
  }
}
