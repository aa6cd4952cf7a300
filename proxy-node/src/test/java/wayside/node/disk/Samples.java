package wayside.node.disk;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import reactor.core.publisher.Flux;
import wayside.core.store.DocumentId;
import wayside.node.http.Fields;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;

final class Samples {
  static final int BLOCK = Blocks.BYTES;

  private Samples() {}

  /** Ten seconds old, and fresh for sixty more. */
  static DiskMetadata metadata(String path) {
    return metadata(path, "v1");
  }

  static DiskMetadata metadata(String path, String tag) {
    Url url = Url.parse("http://origin.test" + path);
    ResponseHead head = new ResponseHead(200, "OK", Fields.of("ETag", tag, "X-Bytes", "\0ÿ"));
    return new DiskMetadata(
        DocumentId.of(url.toString()), url, head, List.of(), seconds(10), true, seconds(60));
  }

  static DiskMetadata variant(String path, String field, String value) {
    DiskMetadata plain = metadata(path);
    DocumentId id = DocumentId.of(plain.url() + " " + field + "=" + value);
    return new DiskMetadata(
        id, plain.url(), plain.head(), List.of(field), seconds(10), true, seconds(60));
  }

  static byte[] body(int length, long seed) {
    byte[] body = new byte[length];
    new Random(seed).nextBytes(body);
    return body;
  }

  /** The checksum that follows a block in a file. */
  static byte[] trailer(long serial, long index, byte[] block) {
    int checksum = Blocks.checksum(serial, index, ByteBuffer.wrap(block));
    return ByteBuffer.allocate(Integer.BYTES).putInt(checksum).array();
  }

  static byte[] join(Flux<byte[]> chunks) {
    return chunks
        .collect(ByteArrayOutputStream::new, ByteArrayOutputStream::writeBytes)
        .block(Machine.WAIT)
        .toByteArray();
  }

  /** What is emitted before the error that must come. */
  static byte[] joinUntilError(Flux<byte[]> chunks) {
    ByteArrayOutputStream seen = new ByteArrayOutputStream();
    assertThatThrownBy(() -> join(chunks.doOnNext(seen::writeBytes)))
        .hasCauseInstanceOf(IOException.class);
    return seen.toByteArray();
  }

  static FileBytes bytes(byte[] content) {
    return (position, length) -> {
      if (position > content.length - length) {
        throw new DamageException("it is cut short");
      }
      return Arrays.copyOfRange(content, (int) position, (int) position + length);
    };
  }

  static long seconds(long seconds) {
    return TimeUnit.SECONDS.toNanos(seconds);
  }
}
