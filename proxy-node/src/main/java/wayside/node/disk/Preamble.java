package wayside.node.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import wayside.core.store.DocumentId;

/**
 * The start of a document's file. It lies within one sector, so that a single write switches the
 * file to new metadata.
 *
 * @param serial tells this version of the document from every other
 */
record Preamble(
    DocumentId id,
    long serial,
    long bodyLength,
    long metadataPosition,
    int metadataLength,
    int metadataChecksum) {
  static final int FORMAT = 1;
  static final int BYTES = 60;

  private static final int MAGIC = 0x57595344; // "WYSD"
  private static final int CHECKED_BYTES = BYTES - Integer.BYTES;

  /** For a new file, whose metadata follows the body. */
  static Preamble of(DocumentId id, long serial, long bodyLength, byte[] metadata) {
    return new Preamble(
        id,
        serial,
        bodyLength,
        Blocks.end(bodyLength),
        metadata.length,
        checksum(metadata, metadata.length));
  }

  /** Places new metadata clear of the old, which has to survive an interrupted change. */
  Preamble withMetadata(byte[] metadata) {
    long bodyEnd = Blocks.end(bodyLength);
    long position = bodyEnd + metadata.length <= metadataPosition ? bodyEnd : fileLength();
    return new Preamble(
        id, serial, bodyLength, position, metadata.length, checksum(metadata, metadata.length));
  }

  long fileLength() {
    return metadataPosition + metadataLength;
  }

  byte[] encode() {
    ByteBuffer out = ByteBuffer.allocate(BYTES);
    out.putInt(MAGIC).putInt(FORMAT).putLong(id.high()).putLong(id.low()).putLong(serial);
    out.putLong(bodyLength)
        .putLong(metadataPosition)
        .putInt(metadataLength)
        .putInt(metadataChecksum);
    return out.putInt(checksum(out.array(), CHECKED_BYTES)).array();
  }

  static Preamble read(FileBytes file) throws IOException {
    byte[] bytes = file.at(0, BYTES);
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (in.getInt(CHECKED_BYTES) != checksum(bytes, CHECKED_BYTES)
        || in.getInt() != MAGIC
        || in.getInt() != FORMAT) {
      throw new DamageException("its preamble fails the check");
    }
    DocumentId id = new DocumentId(in.getLong(), in.getLong());
    Preamble preamble =
        new Preamble(id, in.getLong(), in.getLong(), in.getLong(), in.getInt(), in.getInt());
    if (!preamble.isPossible()) {
      throw new DamageException("its lengths are impossible");
    }
    return preamble;
  }

  byte[] readMetadata(FileBytes file) throws IOException {
    byte[] metadata = file.at(metadataPosition, metadataLength);
    if (checksum(metadata, metadataLength) != metadataChecksum) {
      throw new DamageException("its metadata fails the check");
    }
    return metadata;
  }

  private boolean isPossible() {
    return isUpTo(Blocks.MAX_BODY_BYTES, bodyLength)
        && isUpTo(StampedMetadata.MAX_BYTES, metadataLength)
        && isUpTo(2L * StampedMetadata.MAX_BYTES, metadataPosition - Blocks.end(bodyLength));
  }

  private static boolean isUpTo(long most, long value) {
    return value >= 0 && value <= most;
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
