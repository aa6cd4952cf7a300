package wayside.node.peer;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.node.http.Body;

/**
 * Reads {@link Frames} from chunks of any size. No byte comes out before its frame has been
 * checked. Damage is an {@link IllegalArgumentException}.
 */
final class FrameReader {
  private final ByteBuffer prefix = ByteBuffer.allocate(Frames.PREFIX_BYTES);
  private @Nullable ByteBuffer payload;
  private @Nullable DocumentHead label;
  private boolean labelDue;
  private long statedBytes;
  private long bodyBytes;
  private boolean ended;

  private FrameReader(boolean labelDue, long statedBytes) {
    this.labelDue = labelDue;
    this.statedBytes = statedBytes;
  }

  static FrameReader labelled() {
    return new FrameReader(true, Body.UNKNOWN_LENGTH);
  }

  static FrameReader unlabelled(long statedBytes) {
    return new FrameReader(false, statedBytes);
  }

  /** What {@link #feed} gives for each chunk, and an error unless the last frame comes. */
  Flux<byte[]> pieces(Flux<byte[]> chunks) {
    return chunks.concatMapIterable(this::feed, 1).concatWith(Mono.fromRunnable(this::requireEnd));
  }

  /** The pieces of body that this chunk completes. An empty piece is the end. */
  List<byte[]> feed(byte[] chunk) {
    List<byte[]> pieces = new ArrayList<>(2);
    ByteBuffer input = ByteBuffer.wrap(chunk);
    while (input.hasRemaining()) {
      require(!ended, "bytes follow the last frame");
      if (payload == null && fill(prefix, input)) {
        int length = prefix.getInt(0);
        int limit = labelDue ? Protocol.MAX_JSON_BYTES : Frames.MAX_PIECE_BYTES;
        require(length >= 0 && length <= limit, "a frame is too large");
        payload = ByteBuffer.allocate(length);
      }
      if (payload != null && fill(payload, input)) {
        accept(payload.array(), pieces);
        payload = null;
        prefix.clear();
      }
    }
    return pieces;
  }

  /** The document's label, which is known once {@link #feed} has returned a piece. */
  DocumentHead label() {
    return Objects.requireNonNull(label);
  }

  long bodyBytes() {
    return bodyBytes;
  }

  void requireEnd() {
    require(ended, "the last frame is missing");
  }

  private void accept(byte[] frame, List<byte[]> pieces) {
    require(Frames.checksum(frame, 0, frame.length) == prefix.getInt(4), "a frame is damaged");
    if (labelDue) {
      label = PeerJson.read(frame, DocumentHead.class);
      labelDue = false;
      statedBytes = label.length();
      return;
    }
    bodyBytes += frame.length;
    ended = frame.length == 0;
    require(
        statedBytes < 0 || (ended ? bodyBytes == statedBytes : bodyBytes <= statedBytes),
        "the body is not of its stated length");
    pieces.add(frame);
  }

  private static boolean fill(ByteBuffer target, ByteBuffer input) {
    int count = Math.min(target.remaining(), input.remaining());
    target.put(input.slice(input.position(), count));
    input.position(input.position() + count);
    return !target.hasRemaining();
  }

  private static void require(boolean condition, String fault) {
    if (!condition) {
      throw new IllegalArgumentException(fault);
    }
  }
}
