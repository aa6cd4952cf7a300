package wayside.node.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.zip.CRC32C;

/**
 * A Jazzer target: whatever a file holds, the reader gives what was written or reports damage.
 * Checksums would keep a fuzzer from most of the reader, so the input is also tried behind good
 * ones.
 */
public final class FormatFuzzer {
  private static final DiskMetadata METADATA = Samples.variant("/a", "accept", "x");
  private static final StampedMetadata STAMPED = new StampedMetadata(METADATA, new Stamp(1, 2, 3));
  private static final byte[] BODY = Samples.body(20, 1);

  private FormatFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    byte[] metadata = STAMPED.encode();
    byte[] sound = fileWith(metadata);

    byte[] damaged = patched(sound, input);
    Read read = read(damaged);
    assertThat(read != null).isEqualTo(Arrays.equals(damaged, sound));
    if (read != null) {
      assertThat(read).isEqualTo(new Read(STAMPED, ByteBuffer.wrap(BODY)));
    }

    read(input);
    read(resealed(damaged));
    for (byte[] otherMetadata : List.of(input, patched(metadata, input))) {
      Read other = read(fileWith(otherMetadata));
      if (other != null) {
        assertThat(read(fileWith(other.stamped().encode()))).isEqualTo(other);
      }
    }
  }

  private record Read(StampedMetadata stamped, ByteBuffer firstBlock) {}

  /** Null for damage. */
  private static Read read(byte[] content) throws IOException {
    try {
      DocumentFile file = DocumentFile.read(Samples.bytes(content));
      WallClock clock =
          new WallClock(
              () -> 0, () -> Machine.NOON, new WallClock.Boot(new UUID(0, 1), Duration.ofDays(1)));
      clock.observe(Machine.NOON);
      assertThat(file.stamped().asOfNow(clock).ageNanos()).isNotNegative();
      byte[] block =
          file.bodyLength() == 0 ? new byte[0] : file.readBlock(Samples.bytes(content), 0);
      return new Read(file.stamped(), ByteBuffer.wrap(block));
    } catch (DamageException e) {
      return null;
    }
  }

  private static byte[] fileWith(byte[] metadata) {
    Preamble preamble = Preamble.of(METADATA.id(), 7, BODY.length, metadata);
    return ByteBuffer.allocate((int) preamble.fileLength())
        .put(preamble.encode())
        .put(BODY)
        .put(Blocks.trailer(7, 0, BODY))
        .put(metadata)
        .array();
  }

  /** Takes the input as pairs of a position and a byte. */
  private static byte[] patched(byte[] original, byte[] input) {
    byte[] patched = original.clone();
    for (int i = 0; i + 1 < input.length; i += 2) {
      patched[Byte.toUnsignedInt(input[i]) % patched.length] = input[i + 1];
    }
    return patched;
  }

  private static byte[] resealed(byte[] file) {
    int checked = Preamble.BYTES - Integer.BYTES;
    CRC32C crc = new CRC32C();
    crc.update(file, 0, checked);
    return ByteBuffer.wrap(file.clone()).putInt(checked, (int) crc.getValue()).array();
  }
}
