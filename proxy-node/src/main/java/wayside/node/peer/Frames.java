package wayside.node.peer;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import reactor.core.publisher.Flux;
import wayside.node.http.Body;

/**
 * A body as checked frames: its pieces, and an empty frame. A document has its {@link DocumentHead}
 * first. Each frame is a length and a CRC-32C, four bytes each, and then the payload.
 */
final class Frames {
  static final int PREFIX_BYTES = 8;
  static final int MAX_PIECE_BYTES = 64 * 1024;

  private Frames() {}

  /** A document in frames. If its body fails, the missing empty frame tells the neighbour so. */
  static Body of(Delivery.Found found) {
    byte[] label = PeerJson.write(DocumentHead.of(found));
    Body body = found.body();
    if (body instanceof Body.Shared shared && shared.length() <= MAX_PIECE_BYTES) {
      return Body.of(allAtOnce(label, shared.copy()));
    }
    if (body instanceof Body.Held held && held.length() <= MAX_PIECE_BYTES) {
      return Body.of(allAtOnce(label, held));
    }
    Flux<byte[]> frames = of(body).startWith(List.of(frame(label, 0, label.length)));
    return new Body.Streamed(
        frames.onErrorComplete().doFinally(end -> body.discard()),
        Body.UNKNOWN_LENGTH,
        body::discard);
  }

  static Flux<byte[]> of(Body body) {
    return body.chunks()
        .concatMapIterable(Frames::pieces, 1)
        .concatWith(Flux.just(frame(new byte[0], 0, 0)));
  }

  static int checksum(byte[] bytes, int offset, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, offset, length);
    return (int) crc.getValue();
  }

  private static List<byte[]> pieces(byte[] chunk) {
    List<byte[]> frames = new ArrayList<>();
    for (int offset = 0; offset < chunk.length; offset += MAX_PIECE_BYTES) {
      frames.add(frame(chunk, offset, Math.min(MAX_PIECE_BYTES, chunk.length - offset)));
    }
    return frames;
  }

  private static byte[] allAtOnce(byte[] label, Body.Held body) {
    List<byte[]> payloads = new ArrayList<>(body.parts());
    payloads.removeIf(part -> part.length == 0);
    payloads.add(0, label);
    payloads.add(new byte[0]);
    ByteBuffer frames =
        ByteBuffer.allocate(payloads.size() * PREFIX_BYTES + label.length + (int) body.length());
    payloads.forEach(payload -> put(frames, payload, 0, payload.length));
    return frames.array();
  }

  static byte[] frame(byte[] bytes, int offset, int length) {
    return put(ByteBuffer.allocate(PREFIX_BYTES + length), bytes, offset, length).array();
  }

  private static ByteBuffer put(ByteBuffer frames, byte[] bytes, int offset, int length) {
    return frames.putInt(length).putInt(checksum(bytes, offset, length)).put(bytes, offset, length);
  }
}
