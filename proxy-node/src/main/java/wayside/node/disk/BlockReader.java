package wayside.node.disk;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;
import wayside.node.http.Body;
import wayside.node.http.ChunkLimit;

/**
 * One reader of a stored body. It reads a run of blocks for each request, straight into a buffer
 * that a socket can take, and emits it once checked. Its descriptor pins the version, whatever
 * happens to the file's name.
 */
final class BlockReader implements Subscription {

  private final DiskContext disk;
  private final DocumentFile file;
  private final long end;
  private final int runBytes;
  private final Subscriber<? super ByteBuf> subscriber;
  private final ChunkLimit limit;

  // Used only by the read task, of which one runs at a time.
  private long offset;

  private @Nullable FileChannel channel;

  // Guarded by this.
  private long demand;
  private boolean reading;
  private boolean ended;

  private BlockReader(
      DiskContext disk,
      DocumentFile file,
      long offset,
      long count,
      int runBlocks,
      Subscriber<? super ByteBuf> subscriber) {
    this.runBytes = runBlocks * Blocks.BYTES;
    this.disk = disk;
    this.file = file;
    this.offset = offset;
    this.end = offset + count;
    this.subscriber = subscriber;
    this.limit = ChunkLimit.of(Operators.toCoreSubscriber(subscriber).currentContext());
  }

  /**
   * A body of at least one byte. A consumer that wants arrays gets one block at a time, because
   * arrays are not drawn from the bounded pool.
   */
  static Body bodyOf(DiskContext disk, DocumentFile file, long offset, long count) {
    IntFunction<Flux<ByteBuf>> runsOf =
        blocks ->
            Flux.from(
                reader ->
                    reader.onSubscribe(new BlockReader(disk, file, offset, count, blocks, reader)));
    return new Body.Lent(
        runsOf.apply(ReadBufferPool.BLOCKS), runsOf.apply(1).map(ByteBuf::array), count);
  }

  @Override
  public void request(long count) {
    synchronized (this) {
      demand = Operators.addCap(demand, count);
      if (reading || ended) {
        return;
      }
      reading = true;
    }
    readLater();
  }

  @Override
  public void cancel() {
    synchronized (this) {
      boolean idle = !reading && !ended;
      ended = true;
      if (!idle) {
        return;
      }
    }
    closeFile();
  }

  private void readLater() {
    if (!disk.readThreads.start(this::readRun)) {
      fail(IoExecutor.closed());
    }
  }

  private void readRun() {
    ByteBuf run;
    try {
      run = nextRun();
    } catch (DamageException | NoSuchFileException e) {
      disk.index.remove(file.id(), file.serial());
      fail(e);
      return;
    } catch (IOException e) {
      disk.trouble.report("read a stored document", e);
      fail(e);
      return;
    } catch (RuntimeException | OutOfMemoryError e) {
      fail(e);
      return;
    }
    subscriber.onNext(run);
    continueOrComplete();
  }

  private ByteBuf nextRun() throws IOException {
    if (channel == null) {
      channel = FileChannel.open(disk.layout.document(file.id()));
    }
    ByteBuf run = disk.readBuffers.take();
    try {
      long start = offset - offset % Blocks.BYTES;
      long stop = Math.min(end, start + Math.min(runBytes, run.capacity() - Integer.BYTES));
      stop = Math.min(stop, readValidBlocks(channel, run, start, stop));
      // Only a buffer for a run is lent. A copy is its reader's, and is charged to that.
      boolean lent = runBytes > Blocks.BYTES && ReadBufferPool.mayLend(run);
      stop = lent ? stop : Math.min(stop, offset + limit.bytes());
      run.setIndex((int) (offset - start), (int) (stop - start));
      offset = stop;
      return lent ? run.retain() : Unpooled.wrappedBuffer(ByteBufUtil.getBytes(run));
    } finally {
      run.release();
    }
  }

  /**
   * Returns where the last valid block ends. Damage is thrown only if it is in the first block;
   * otherwise the next run starts at that block and finds it.
   */
  private long readValidBlocks(FileChannel source, ByteBuf run, long start, long stop)
      throws IOException {
    long at = start;
    try {
      for (; at < stop; at += Blocks.BYTES) {
        int length = (int) Math.min(Blocks.BYTES, file.bodyLength() - at);
        // Each block's data overwrites the checksum of the one before.
        ByteBuffer withTrailer = run.nioBuffer((int) (at - start), length + Integer.BYTES);
        Blocks.read(source, file.serial(), at / Blocks.BYTES, withTrailer);
      }
    } catch (DamageException e) {
      if (at == start) {
        throw e;
      }
    }
    return at;
  }

  private void continueOrComplete() {
    boolean done;
    synchronized (this) {
      demand--;
      ended |= offset == end;
      done = ended;
      reading = !ended && demand > 0;
      if (!done && !reading) {
        return;
      }
    }
    if (!done) {
      readLater();
      return;
    }
    closeFile();
    if (offset == end) {
      subscriber.onComplete();
    }
  }

  private void fail(Throwable cause) {
    boolean cancelled;
    synchronized (this) {
      cancelled = ended;
      ended = true;
    }
    closeFile();
    if (!cancelled) {
      subscriber.onError(cause);
    }
  }

  private void closeFile() {

    disk.readThreads.close(() -> channel);
  }
}
