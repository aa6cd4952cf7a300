package wayside.node.ahead;

import java.time.Duration;
import reactor.core.publisher.Flux;
import wayside.core.piece.Piece;
import wayside.node.http.Body;

/** Tells how far a long body has been sent: as it enters a piece, and where it ends or breaks. */
final class Progress {
  /** On a fast link, many pieces are reported at once. */
  private static final long MIN_GAP_NANOS = Duration.ofMillis(200).toNanos();

  /** Both are offsets in the document. */
  interface Listener {
    void sent(long from, long to);
  }

  private final Listener listener;
  private final long last;
  private long position;
  private long reported;
  private long reportedAtNanos = System.nanoTime();

  private Progress(long start, long length, Listener listener) {
    this.listener = listener;
    this.last = start + length - 1;
    this.position = start;
    this.reported = start;
  }

  /** No operator here holds or drops an item, so the buffers may be pooled ones. */
  static Body reported(Body body, long start, Listener listener) {
    Progress progress = new Progress(start, body.length(), listener);
    Flux<byte[]> chunks =
        body.chunks()
            .doOnNext(chunk -> progress.advance(chunk.length))
            .doFinally(signal -> progress.report());
    if (!(body instanceof Body.Lent lent)) {
      return new Body.Streamed(chunks, body.length(), body::discard);
    }
    return new Body.Lent(
        lent.buffers()
            .doOnNext(buffer -> progress.advance(buffer.readableBytes()))
            .doFinally(signal -> progress.report()),
        chunks,
        body.length(),
        body::discard);
  }

  private synchronized void advance(int bytes) {
    position = Math.min(last, position + bytes);
    if (System.nanoTime() - reportedAtNanos >= MIN_GAP_NANOS) {
      report();
    }
  }

  private synchronized void report() {
    if (position / Piece.BYTES > reported / Piece.BYTES) {
      listener.sent(reported, position);
      reported = position;
      reportedAtNanos = System.nanoTime();
    }
  }
}
