package wayside.node.piece;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.core.message.NodeId;
import wayside.core.piece.Extent;
import wayside.core.piece.Piece;
import wayside.node.http.Body;
import wayside.node.metrics.AnswerSource;
import wayside.node.store.Content;
import wayside.node.store.PieceStore;

/**
 * Reads an extent of a version in order: from the store, from the runs under way, or from a run of
 * its own. Between two chunks it holds only its position. It must be read or closed.
 */
public final class PieceReader {
  private final PieceStore store;
  private final Runs runs;
  private final Extent extent;
  private final @Nullable RunFetcher fetcher;
  private final @Nullable NodeId forStation;
  private final Runnable onMismatch;
  private final Overlap latest = new Overlap();
  private final Map<AnswerSource, Long> bytesBySource = new ConcurrentHashMap<>(4);
  private volatile long position;
  private volatile boolean stopped;
  private @Nullable Piece unreadable;

  /**
   * Makes a reader, which has yet to join the runs.
   *
   * @param fetcher null for another station's reader, which ends early where bytes are missing
   * @param onMismatch run if two pieces differ where they overlap
   */
  PieceReader(
      PieceStore store,
      Runs runs,
      Extent extent,
      @Nullable RunFetcher fetcher,
      @Nullable NodeId forStation,
      Runnable onMismatch) {
    this.store = store;
    this.runs = runs;
    this.extent = extent;
    this.fetcher = fetcher;
    this.forStation = forStation;
    this.onMismatch = onMismatch;
    this.position = extent.start();
  }

  /** The bytes. A client's body has them all, or fails. */
  public Body body() {
    Flux<byte[]> chunks =
        read(false)
            .map(
                chunk ->
                    ByteBufUtil.getBytes(chunk, chunk.readerIndex(), chunk.readableBytes(), false))
            .filter(chunk -> chunk.length > 0);
    return new Body.Lent(read(true), chunks, extent.length(), this::close);
  }

  /**
   * Completes once the first missing byte has a source, so that a failure, or a change at the
   * origin, is known before the client is sent a head. It gives that source if this reader had to
   * ask one.
   *
   * @param onlyFirstByte whether to leave alone what is missing further on
   */
  public Mono<AnswerSource> prepare(boolean onlyFirstByte) {
    return Mono.defer(
        () -> {
          Runs.Next next = runs.prepare(this, onlyFirstByte);
          if (next instanceof Runs.Claimed fetch) {
            return fetch(fetch).switchIfEmpty(prepare(onlyFirstByte));
          }
          return next instanceof Runs.Await await
              ? Mono.fromFuture(await.change(), true).then(prepare(onlyFirstByte))
              : Mono.empty();
        });
  }

  public boolean readsToTheEnd() {
    return extent.end() == runs.version.length();
  }

  public boolean hasFirstByte() {
    return store.at(runs.version, extent.start()) != null;
  }

  /** How many of the bytes so far came from there for this reader's sake. */
  public long bytesFrom(AnswerSource source) {
    return bytesBySource.getOrDefault(source, 0L);
  }

  public void close() {
    runs.leave(this);
  }

  Runs runs() {
    return runs;
  }

  long position() {
    return position;
  }

  long end() {
    return extent.end();
  }

  boolean hasRead() {
    return position > extent.start();
  }

  boolean wantsAll() {
    return fetcher != null && fetcher.isForWholeDownload();
  }

  boolean mayFetch() {
    return fetcher != null;
  }

  /** A station is never served from a run that it sends itself. */
  boolean mayUse(@Nullable NodeId sender) {
    return forStation == null || !forStation.equals(sender);
  }

  /** No operator here holds or drops an item, so the buffers may be pooled ones. */
  private Flux<ByteBuf> read(boolean pooled) {
    return Flux.defer(() -> step(pooled))
        .repeat(() -> position < extent.end() && !stopped)
        .doFinally(signal -> close());
  }

  private Flux<ByteBuf> step(boolean pooled) {
    Runs.Next next = runs.next(this, position, unreadable);
    if (next instanceof Runs.Read read) {
      long before = position;
      return store
          .open(read.piece())
          .flatMapMany(content -> pass(read.piece(), content, AnswerSource.LOCAL, pooled))
          .doOnComplete(() -> unreadable = position == before ? read.piece() : unreadable);
    }
    if (next instanceof Runs.Start start) {
      Content content = start.incoming().document().content();
      Flux<ByteBuf> bytes =
          start.piece().extent().contains(position)
              ? pass(start.piece(), content, RunFetcher.sourceOf(start.station()), pooled)
              : skip(start);
      start.incoming().start();
      return bytes;
    }
    if (next instanceof Runs.Await await) {
      Flux<ByteBuf> skipped = await.current() == null ? Flux.empty() : skip(await.current());
      return skipped.then(Mono.fromFuture(await.change(), true)).thenMany(Flux.empty());
    }
    if (next instanceof Runs.Claimed fetch) {
      return fetch(fetch).thenMany(Flux.empty());
    }
    stopped = true;
    return Flux.empty();
  }

  /** Waits at the end of a piece, which may otherwise arrive only at a slower reader's pace. */
  private static Flux<ByteBuf> skip(Runs.Start arriving) {
    long length = arriving.piece().extent().length();
    Body end = arriving.incoming().document().content().open(length, -1);
    return end == null ? Flux.empty() : end.chunks().onErrorComplete().thenMany(Flux.empty());
  }

  private Mono<AnswerSource> fetch(Runs.Claimed fetch) {
    // Other readers wait for the run, so it is fetched even if this one leaves.
    return Mono.fromFuture(Objects.requireNonNull(fetcher).fetch(runs, fetch).toFuture(), true);
  }

  /** Passes on what a piece has from the position on. It completes early if the piece fails. */
  private Flux<ByteBuf> pass(Piece piece, Content content, AnswerSource source, boolean pooled) {
    long start = piece.extent().start();
    int repeated = (int) Math.min(latest.length(), position - start);
    long from = position - repeated;
    long pieceEnd = content.length() < 0 ? piece.extent().end() : start + content.length();
    long count = Math.min(pieceEnd, extent.end()) - from;
    // Reading to the very end of a piece that is arriving waits until it has been stored.
    boolean toItsEnd = content.length() < 0 && pieceEnd <= extent.end();
    // A piece that only touches the one before proves nothing, so the join is fetched anew.
    boolean usable = count > repeated && (repeated > 0 || !hasRead());
    Body body = !usable ? null : content.open(from - start, toItsEnd ? -1 : count);
    if (body == null) {
      return Flux.empty();
    }
    ByteBuf expected = Unpooled.wrappedBuffer(latest.last(repeated));
    Flux<ByteBuf> chunks = pooled ? body.buffers() : body.chunks().map(Unpooled::wrappedBuffer);
    return chunks
        .onErrorComplete()
        .<ByteBuf>handle(
            (chunk, sink) -> {
              if (!skipsEqually(chunk, expected)) {
                chunk.release();
                onMismatch.run();
                sink.error(new IOException("two pieces of one version differ where they overlap"));
                return;
              }
              latest.add(chunk);
              bytesBySource.merge(source, (long) chunk.readableBytes(), Long::sum);
              advance(chunk.readableBytes());
              sink.next(chunk);
            });
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only one thread at a time passes chunks on.
  private void advance(int bytes) {
    position += bytes;
  }

  private static boolean skipsEqually(ByteBuf chunk, ByteBuf expected) {
    int count = Math.min(chunk.readableBytes(), expected.readableBytes());
    return count == 0 || chunk.readSlice(count).equals(expected.readSlice(count));
  }
}
