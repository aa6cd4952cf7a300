package wayside.node.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.zip.CRC32C;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Piece;
import wayside.core.store.DocumentId;
import wayside.node.http.Fields;
import wayside.node.http.ResponseHead;

/**
 * A Jazzer target: whatever a file holds, the reader gives what was written or reports damage.
 * Checksums would keep a fuzzer from most of the reader, so the input is also tried behind good
 * ones.
 */
public final class FormatFuzzer {
  private static final DiskMetadata WHOLE = Samples.variant("/a", "accept", "x");
  private static final byte[] BODY = Samples.body(20, 1);
  private static final DocumentVersion VERSION =
      new DocumentVersion(WHOLE.resource(), WHOLE.id(), DocumentId.of("tag"), 3_000_000);
  private static final DiskMetadata HEAD =
      marked(WHOLE.id(), PartialMetadata.HEAD, WHOLE.varyFields());
  private static final DiskMetadata PIECE = marked(VERSION.pieceId(1000), 1000, List.of());

  private FormatFuzzer() {}

  /** The first byte picks a whole document, a head or a piece, and the rest damages it. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (input.length > 0) {
      DiskMetadata kind = List.of(WHOLE, HEAD, PIECE).get(Byte.toUnsignedInt(input[0]) % 3);
      byte[] rest = Arrays.copyOfRange(input, 1, input.length);
      damage(kind, rest);
      changeMark(kind, rest);
    }
  }

  private static void damage(DiskMetadata kind, byte[] input) throws IOException {
    StampedMetadata stamped = new StampedMetadata(kind, new Stamp(1, 2, 3));
    byte[] metadata = stamped.encode();
    byte[] sound = fileWith(kind, metadata);

    byte[] damaged = patched(sound, input);
    Read read = read(damaged);
    assertThat(read != null).isEqualTo(Arrays.equals(damaged, sound));
    if (read != null) {
      assertThat(read).isEqualTo(new Read(stamped, ByteBuffer.wrap(bodyOf(kind))));
    }

    read(input);
    read(resealed(damaged));
    for (byte[] otherMetadata : List.of(input, patched(metadata, input))) {
      Read other = read(fileWith(kind, otherMetadata));
      if (other != null) {
        assertThat(read(fileWith(kind, other.stamped().encode()))).isEqualTo(other);
      }
    }
  }

  /** Whatever its mark says, a file that passes for a piece is the piece that was written. */
  private static void changeMark(DiskMetadata kind, byte[] input) throws IOException {
    String sound = PIECE.head().fields().first("Wayside-Partial");
    for (byte[] mark :
        List.of(input, patched(sound.getBytes(StandardCharsets.ISO_8859_1), input))) {
      Fields fields = Fields.of("Wayside-Partial", new String(mark, StandardCharsets.ISO_8859_1));
      DiskMetadata changed =
          with(kind.id(), new ResponseHead(206, "OK", fields), kind.varyFields());
      Read read = read(fileWith(kind, new StampedMetadata(changed, new Stamp(1, 2, 3)).encode()));
      if (read != null) {
        assertThat(PartialMetadata.of(changed).isHead()).isEqualTo(kind.equals(HEAD));
        assertThat(
                kind.equals(HEAD) || PartialMetadata.of(changed).equals(PartialMetadata.of(PIECE)))
            .isTrue();
      }
    }
  }

  private static DiskMetadata marked(DocumentId id, long start, List<String> varyFields) {
    return with(id, new PartialMetadata(VERSION, start).marked(WHOLE.head()), varyFields);
  }

  private static DiskMetadata with(DocumentId id, ResponseHead head, List<String> varyFields) {
    return new DiskMetadata(id, WHOLE.url(), head, varyFields, 1, true, 2);
  }

  private static byte[] bodyOf(DiskMetadata kind) {
    return kind.equals(HEAD) ? new byte[0] : BODY;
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
      Piece piece = file.piece();
      if (piece != null) {
        assertThat(piece.id()).isEqualTo(file.id());
        assertThat(piece.extent().length()).isEqualTo(file.bodyLength());
        assertThat(piece.extent().end()).isLessThanOrEqualTo(piece.version().length());
      }
      assertThat(file.documentLength()).isGreaterThanOrEqualTo(file.bodyLength());
      byte[] block =
          file.bodyLength() == 0 ? new byte[0] : file.readBlock(Samples.bytes(content), 0);
      return new Read(file.stamped(), ByteBuffer.wrap(block));
    } catch (DamageException e) {
      return null;
    }
  }

  private static byte[] fileWith(DiskMetadata kind, byte[] metadata) {
    byte[] body = bodyOf(kind);
    byte[] trailer = body.length == 0 ? body : Samples.trailer(7, 0, body);
    return FileBytes.join(
        Preamble.of(kind.id(), 7, body.length, metadata).encode(), body, trailer, metadata);
  }

  /** Takes the input as triples: two bytes of a position, and the byte to put there. */
  private static byte[] patched(byte[] original, byte[] input) {
    byte[] patched = original.clone();
    for (int i = 0; i + 2 < input.length; i += 3) {
      patched[ByteBuffer.wrap(input).getChar(i) % patched.length] = input[i + 2];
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
