package wayside.workload.catalogue;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import wayside.workload.seed.Seeds;

/**
 * The bytes of one version of one document: an endless pseudo-random sequence, of which a document
 * is the beginning. Any part can be made or checked without the rest. A {@link Video}'s playlist
 * begins with its text instead.
 */
public final class GeneratedBody {
  private static final byte[] NO_TEXT = {};

  private final long seed;
  private final byte[] text;

  public GeneratedBody(String target, long version) {
    this.seed = Seeds.derive(Seeds.derive(0, version), target);
    this.text =
        Video.isPlaylist(target)
            ? Video.at(target).map(Video::playlistText).orElse(NO_TEXT)
            : NO_TEXT;
  }

  /** Fills the buffer's remaining space with the bytes from {@code offset} on. Moves nothing. */
  public void fill(long offset, ByteBuffer buffer) {
    ByteBuffer bytes = buffer.slice().order(ByteOrder.LITTLE_ENDIAN);
    int length = bytes.remaining();
    int i = 0;
    for (int unaligned = unaligned(offset, length); i < unaligned; i++) {
      bytes.put(i, byteAt(offset + i));
    }
    for (; i <= length - Long.BYTES; i += Long.BYTES) {
      bytes.putLong(i, wordAt(offset + i));
    }
    for (; i < length; i++) {
      bytes.put(i, byteAt(offset + i));
    }
  }

  /**
   * Checks the buffer's remaining bytes against those from {@code offset} on. Moves nothing.
   *
   * @return the offset in the body of the first wrong byte, or -1 if all are right
   */
  public long mismatch(long offset, ByteBuffer buffer) {
    ByteBuffer bytes = buffer.slice().order(ByteOrder.LITTLE_ENDIAN);
    int length = bytes.remaining();
    int i = 0;
    for (int unaligned = unaligned(offset, length); i < unaligned; i++) {
      if (bytes.get(i) != byteAt(offset + i)) {
        return offset + i;
      }
    }
    while (i <= length - Long.BYTES && bytes.getLong(i) == wordAt(offset + i)) {
      i += Long.BYTES;
    }
    for (; i < length; i++) {
      if (bytes.get(i) != byteAt(offset + i)) {
        return offset + i;
      }
    }
    return -1;
  }

  /** How many bytes come before the first whole word of the sequence. */
  private int unaligned(long offset, int length) {
    long textLeft = Math.max(0, text.length - offset);
    return (int) Math.min(length, textLeft + Math.floorMod(-(offset + textLeft), Long.BYTES));
  }

  private long wordAt(long offset) {
    return Seeds.derive(seed, offset >>> 3);
  }

  private byte byteAt(long offset) {
    return offset < text.length
        ? text[(int) offset]
        : (byte) (wordAt(offset) >>> (Byte.SIZE * (offset % Long.BYTES)));
  }
}
