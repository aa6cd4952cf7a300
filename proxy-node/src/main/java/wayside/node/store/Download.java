package wayside.node.store;

import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;
import wayside.core.time.Uptime;
import wayside.node.disk.DiskWriter;
import wayside.node.http.Body;
import wayside.node.http.ChunkLimit;

/**
 * A body that is read once from its source, and by any number of readers as it arrives, each at its
 * own pace. Nothing is emitted, and no tier is called, while its lock is held.
 */
final class Download implements Content {
  /** A reader that begins further ahead than this does better with a request of its own. */
  private static final long NEAR_BYTES = 8 << 20;

  /** With more than this to go, a download that nobody reads is not worth the uplink. */
  private static final long FINISH_UNREAD_BYTES = 16 << 20;

  /** A body of unknown length may be endless, so it is not read for longer with no reader. */
  private static final long FINISH_UNREAD_NANOS = Duration.ofSeconds(10).toNanos();

  private static final long FINISH_UNATTENDED_NANOS = Duration.ofSeconds(60).toNanos();

  /** Each of a crowd of readers may stall with a chunk in hand, so theirs are small. */
  private static final int CROWD_READERS = 32;

  private static final int CROWD_CHUNK_BYTES = 8 * 1024;

  /** A block of the disk's. */
  private static final int SPOOL_CHUNK_BYTES = 64 * 1024;

  /** Up to here, a body that came whole is stored without a wait, and needs no accounting for. */
  private static final long SMALL_BYTES = 64 * 1024;

  /** Hears how a download ended, before any reader does. */
  interface Listener {
    void finished(@Nullable HeldContent inMemory, boolean onDisk);

    void failed();
  }

  /** When and where the download was found to have no reader. */
  private record Unread(long sinceNanos, long fromOffset) {}

  private final Body source;
  private final DownloadBuffering buffering;
  private final Window window;
  private final @Nullable DiskWriter spool;
  private final boolean unattended;
  private final Uptime uptime;
  private final Listener listener;
  private final Disposable.Swap subscription = Disposables.swap();
  private final Set<Reader> readers = new HashSet<>();

  private CompletableFuture<Boolean> news = new CompletableFuture<>();
  private @Nullable CompletableFuture<Boolean> room;
  private volatile long lastChunkAtNanos;
  private volatile boolean complete;
  private boolean everyRange;
  private boolean started;
  private boolean ending;
  private @Nullable Throwable failure;
  private @Nullable HeldContent content;
  private @Nullable Unread unread;
  private boolean hasUnreadPlace;
  private boolean retired;
  private boolean released;

  /**
   * Prepares a download.
   *
   * @param unattended whether it is wanted for the store even if nobody reads it
   */
  Download(
      Body source,
      DownloadBuffering buffering,
      @Nullable DiskWriter spool,
      boolean unattended,
      Uptime uptime,
      Listener listener) {
    this.source = source;
    this.buffering = buffering;
    this.window = buffering.window();
    this.spool = spool;
    this.unattended = unattended;
    this.uptime = uptime;
    this.listener = listener;
    this.lastChunkAtNanos = uptime.nanos();
  }

  /** Begins to read. Readers that were opened before this are sure to find the first byte. */
  void start() {
    synchronized (this) {
      started = true;
    }
    subscription.update(
        source.chunks().concatMap(this::take, 0).subscribe(null, this::fail, this::finish));
    reconsider();
  }

  @Override
  public long length() {
    return source.length();
  }

  @Override
  public boolean isAtRest() {
    return false;
  }

  @Override
  public boolean isStillArriving() {
    return !complete;
  }

  synchronized long receivedBytes() {
    return window.end();
  }

  long silentForNanos() {
    return complete ? 0 : uptime.nanos() - lastChunkAtNanos;
  }

  synchronized void serveEveryRange() {
    everyRange = true;
  }

  synchronized boolean reaches(long offset) {
    boolean spooled = spool != null && !released && buffering.spooledBytes() >= window.start();
    return failure == null
        && (everyRange || offset <= window.end() + NEAR_BYTES)
        && (offset >= window.start() || spooled);
  }

  @Override
  public synchronized @Nullable Body open(long offset, long count) {
    if (!reaches(offset)) {
      return null;
    }
    if (cameSmallAndWhole()) {
      return ((Body.Held) source).slice(offset, count);
    }
    if (content != null && (complete || released)) {
      long rest = Math.max(0, content.length() - offset); // A piece may have ended early.
      return content.open(offset, count < 0 ? rest : Math.min(count, rest));
    }
    // A reader of the last byte waits for the download to end, so that by the time its client has
    // the whole body, the document is stored.
    boolean toTheEnd = count < 0 || offset + count == length();
    Reader reader = new Reader(offset, toTheEnd ? Long.MAX_VALUE : offset + count);
    readers.add(reader);
    unread = null;
    Flux<byte[]> chunks =
        Flux.defer(reader::next).repeat(() -> !reader.done).doFinally(signal -> reader.close());
    return new Body.Streamed(chunks, count, reader::close);
  }

  /**
   * Says that the tiers no longer hand this out, so its file and memory can go with its last
   * reader.
   */
  void retire() {
    synchronized (this) {
      retired = true;
    }
    reconsider();
  }

  private Mono<Boolean> take(byte[] chunk) {
    boolean spooling;
    synchronized (this) {
      window.add(chunk);
      spooling = buffering.isSpooling();
    }
    lastChunkAtNanos = uptime.nanos();
    announce();
    Mono<Void> written =
        spool == null || !spooling
            ? Mono.empty()
            : spool
                .append(chunk)
                .doOnSuccess(done -> noteSpooled(chunk.length))
                .doOnError(full -> noteSpoolFailure())
                .onErrorComplete();
    return written.then(Mono.defer(this::awaitRoom));
  }

  private synchronized void noteSpooled(int bytes) {
    buffering.spooled(bytes);
  }

  private synchronized void noteSpoolFailure() {
    buffering.spoolFailed();
  }

  private Mono<Boolean> awaitRoom() {
    CompletableFuture<Boolean> wanted = new CompletableFuture<>();
    synchronized (this) {
      room = wanted;
    }
    reconsider();
    return Mono.fromFuture(wanted, true);
  }

  /** Acts on a change in who reads, and where. */
  private void reconsider() {
    CompletableFuture<Boolean> granted = null;
    boolean abandon;
    boolean release;
    synchronized (this) {
      if (started && !ending && buffering.trim(readers)) {
        granted = room;
        room = null;
      }
      abandon = started && !ending && readers.isEmpty() && !isWorthFinishing();
      if (abandon) {
        failure = new IOException("nobody was left to read the download");
        end();
      }
      release = retired && readers.isEmpty() && !released;
      if (release) {
        released = true;
        window.payBack();
        if (content != null) {
          content.release();
        }
      }
    }
    if (abandon) {
      subscription.dispose();
      listener.failed();
      announce();
    } else if (granted != null) {
      granted.complete(true);
    }
    if (release && spool != null) {
      spool.release();
    }
  }

  private boolean isWorthFinishing() {
    if (cameSmallAndWhole()) {
      return true;
    }
    if (unread == null) {
      unread = new Unread(uptime.nanos(), window.end());
    }
    boolean mayEndSoon =
        buffering.expectedBytes() >= 0
            ? unattended || length() - window.end() <= FINISH_UNREAD_BYTES
            : (unattended || buffering.isWhole())
                && uptime.nanos() - unread.sinceNanos()
                    < (unattended ? FINISH_UNATTENDED_NANOS : FINISH_UNREAD_NANOS)
                && window.end() - unread.fromOffset() <= FINISH_UNREAD_BYTES;
    return buffering.isKept() && mayEndSoon && takeUnreadPlace();
  }

  private boolean takeUnreadPlace() {
    hasUnreadPlace = hasUnreadPlace || buffering.budget().unreadPlaces().tryAcquire();
    if (!hasUnreadPlace) {
      buffering.budget().noteNotKept();
    }
    return hasUnreadPlace;
  }

  private void end() {
    ending = true;
    buffering.end();
    if (hasUnreadPlace) {
      buffering.budget().unreadPlaces().release();
    }
  }

  private boolean cameSmallAndWhole() {
    return source instanceof Body.Held && length() <= SMALL_BYTES;
  }

  private void finish() {
    HeldContent inMemory;
    boolean onDisk;
    synchronized (this) {
      if (ending) {
        return;
      }
      end();
      inMemory = buffering.wholeContent();
      content = inMemory;
      onDisk = buffering.isSpooling();
    }
    listener.finished(inMemory, onDisk);
    complete = true;
    announce();
  }

  private void fail(Throwable cause) {
    synchronized (this) {
      if (ending) {
        return;
      }
      end();
      failure = cause;
    }
    listener.failed();
    announce();
  }

  private void announce() {
    CompletableFuture<Boolean> awaited;
    synchronized (this) {
      awaited = news;
      news = new CompletableFuture<>();
    }
    awaited.complete(true);
  }

  private final class Reader implements DownloadBuffering.Position {
    private final long limit;
    private long offset;
    private boolean closed;
    private volatile boolean done;

    Reader(long offset, long limit) {
      this.offset = offset;
      this.limit = limit;
    }

    @Override
    public long offset() {
      return offset;
    }

    /** The next stretch of bytes, or a wait for one. */
    Publisher<byte[]> next() {
      Publisher<byte[]> stretch = advance();
      reconsider();
      return stretch;
    }

    private Publisher<byte[]> advance() {
      synchronized (Download.this) {
        if (closed || offset == limit || (complete && offset >= window.end())) {
          done = true;
          return Flux.empty();
        }
        if (content != null && offset < window.end()) {
          long from = offset;
          offset = Math.min(limit, window.end());
          return Objects.requireNonNull(content.open(from, offset - from)).chunks();
        }
        if (offset < window.start()) {
          // Hidden, or Reactor would read the disk before the bytes are wanted.
          return Flux.just(this).hide().concatMap(wanted -> Flux.deferContextual(this::catchUp), 0);
        }
        if (offset < window.end()) {
          return Mono.fromSupplier(this::takeChunk);
        }
        return failure != null
            ? Flux.error(failure)
            : Mono.fromFuture(news, true).thenMany(Flux.empty());
      }
    }

    /** Called only when a chunk is wanted, by when it may have left the window. */
    private byte @Nullable [] takeChunk() {
      synchronized (Download.this) {
        if (content != null || offset < window.start()) {
          return null;
        }
        boolean crowd = readers.size() > CROWD_READERS;
        byte[] chunk =
            window.read(offset, crowd ? Math.min(limit, offset + CROWD_CHUNK_BYTES) : limit);
        offset += chunk.length;
        return chunk;
      }
    }

    /** One chunk at a time, so that a reader that stalls has no next one waiting. */
    private Flux<byte[]> catchUp(ContextView context) {
      synchronized (Download.this) {
        long from = offset;
        long to = Math.min(Math.min(window.start(), buffering.spooledBytes()), limit);
        if (spool == null || to <= from) {
          return Flux.error(new IOException("the reader fell too far behind a shared download"));
        }
        long chunk =
            Math.min(ChunkLimit.of(context).bytes(), SPOOL_CHUNK_BYTES - from % SPOOL_CHUNK_BYTES);
        offset = Math.min(to, from + chunk);
        return spool.read(from, offset - from);
      }
    }

    void close() {
      synchronized (Download.this) {
        closed = true;
        readers.remove(this);
      }
      reconsider();
    }
  }
}
