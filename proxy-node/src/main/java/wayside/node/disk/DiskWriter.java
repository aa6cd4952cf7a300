package wayside.node.disk;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Writes a document to a file of its own, and commits it by renaming. There is no fsync: a file
 * that a power loss tears fails its checksums, and is fetched again. Its Monos act when subscribed
 * to, and signal on a disk thread. Every writer must be {@linkplain #release released}.
 */
public final class DiskWriter {
  /** Reached only by a caller that does not wait for its appends. */
  private static final int MAX_WAITING_WRITES = 16;

  private final DiskContext disk;
  private final WriteAdmission writes;
  private final StampedMetadata stamped;
  private final byte[] encodedMetadata;
  private final long statedLength;
  private final long serial;

  // Guarded by this, which is never held during I/O.
  private final BlockBuffer buffer;
  private Mono<Void> latestWrite = Mono.empty();
  private long bytesNotQueued;
  private int waitingWrites;
  private @Nullable Mono<Void> commit;
  private boolean released;

  private volatile @Nullable IOException failure;
  private volatile @Nullable FileChannel file;

  DiskWriter(
      DiskContext disk,
      WriteAdmission writes,
      StampedMetadata stamped,
      byte[] encodedMetadata,
      long statedLength) {
    this.disk = disk;
    this.writes = writes;
    this.stamped = stamped;
    this.encodedMetadata = encodedMetadata;
    this.statedLength = statedLength;
    serial = disk.serials.next();
    buffer = new BlockBuffer(serial);
  }

  DiskMetadata metadata() {
    return stamped.metadata();
  }

  /**
   * Takes a chunk that nobody will change, and completes when the writer can take more. Fails if
   * the disk is full, the body has outgrown the tier or the document was removed meanwhile; the
   * entry is then abandoned.
   */
  public Mono<Void> append(byte[] chunk) {
    return Mono.defer(() -> take(chunk));
  }

  private synchronized Mono<Void> take(byte[] chunk) {
    long length = buffer.length() + chunk.length;
    if (failure != null) {
      return Mono.error(failure);
    } else if (commit != null) {
      return Mono.error(new IllegalStateException("the body has been committed"));
    } else if (statedLength >= 0 && length > statedLength) {
      return Mono.error(fail("the body is longer than its stated " + statedLength + " bytes"));
    } else if (!writes.fits(length, encodedMetadata.length)) {
      disk.trouble.count(Dropped.WRITE);
      return Mono.error(fail("the body is too large for the disk tier"));
    } else if (length > Blocks.BYTES && !writes.grow(this, length)) {
      return Mono.error(drop(WriteAdmission.TOO_MUCH_UNFINISHED));
    } else if (waitingWrites > MAX_WAITING_WRITES) {
      return Mono.error(drop("the body is arriving faster than it can be written"));
    }
    bytesNotQueued += buffer.add(chunk);
    boolean mayHold = writes.hold(this, buffer.heldBytes());
    // A body of one block was admitted with room for all of it, and is written as it is committed.
    boolean isOneBlock = statedLength >= 0 && statedLength <= Blocks.BYTES;
    if (isOneBlock || (mayHold && bytesNotQueued < Blocks.BYTES)) {
      return Mono.empty();
    }
    Mono<Void> previous = latestWrite;
    bytesNotQueued = 0;
    waitingWrites++;
    // A client waits for each write, and would crawl if each had to queue behind all commits.
    latestWrite = disk.writeThread.runSoon(unlessFailed(() -> writeUpTo(length)));
    // With memory to spare, one stretch is written while the next arrives.
    return mayHold ? previous : latestWrite;
  }

  /**
   * Atomically replaces any older version; {@link DiskTier#find} sees the entry on completion.
   * Fails as {@link #append} does, if the body is short of its stated length, or if a write that
   * began later has been committed.
   */
  public Mono<Void> commit() {
    return Mono.defer(this::beginCommit);
  }

  private synchronized Mono<Void> beginCommit() {
    if (commit == null) {
      long length = buffer.length();
      commit =
          failure == null && length < statedLength
              ? Mono.error(fail("the body has " + length + " of " + statedLength + " bytes"))
              : disk.writeThread.run(unlessFailed(() -> finish(length)));
    }
    return commit;
  }

  /** Gives the entry up, unless it has been committed. */
  public void abandon() {
    fail("the write was abandoned");
  }

  synchronized void abandonUnlessCommitting() {
    if (commit == null) {
      abandon();
    }
  }

  /**
   * Bytes already appended, for a client that is behind the download. Every append that completed
   * can be read until {@link #release}, whatever became of the entry. A range that goes further
   * gives what there is, then an error.
   */
  public Flux<byte[]> read(long offset, long count) {
    if (offset < 0 || count < 0) {
      return Flux.error(new IllegalArgumentException("a range cannot be negative"));
    }
    return Flux.defer(
        () -> {
          long present = Math.min(count, Math.max(length() - offset, 0));
          Flux<byte[]> bytes = Blocks.range(offset, present, this::block);
          return present == count
              ? bytes
              : bytes.concatWith(Mono.error(new IOException("the rest has not been written")));
        });
  }

  /** Ends all reading, and abandons the entry unless a commit has begun. */
  public synchronized void release() {
    if (!released) {
      released = true;
      abandonUnlessCommitting();
      disk.writeThread.close(() -> file);
    }
  }

  private synchronized long length() {
    return buffer.length();
  }

  private synchronized Mono<byte[]> block(long index) {
    if (released) {
      return Mono.error(new IOException("the writer has been released"));
    }
    BlockBuffer.Block block = buffer.block(index);
    if (block.writtenBytes() == 0) {
      return Mono.just(block.unwritten());
    }
    FileBytes bytes = FileBytes.of(Objects.requireNonNull(file));
    return disk.readThreads.call(() -> block.read(bytes));
  }

  private IoExecutor.Action unlessFailed(IoExecutor.Action step) {
    return () -> {
      try {
        requireNoFailure();
        step.run();
      } catch (IOException e) {
        if (failure == null) {
          disk.directory.writeFailed(Dropped.WRITE, e);
        }
        throw fail(e);
      }
    };
  }

  private void writeUpTo(long end) throws IOException {
    BlockBuffer.Stretch stretch = stretchUpTo(end);
    disk.directory.requireSpace(stretch.length());
    write(stretch.position(), buffer.encode(stretch, false));
    synchronized (this) {
      buffer.markWritten(stretch);
      waitingWrites--;
      writes.hold(this, buffer.heldBytes());
    }
  }

  private synchronized BlockBuffer.Stretch stretchUpTo(long end) {
    return buffer.upTo(end);
  }

  private void finish(long length) throws IOException {
    Preamble preamble = Preamble.of(metadata().id(), serial, length, encodedMetadata);
    DocumentFile document = new DocumentFile(preamble, stamped);
    if (disk.index.isSuperseded(document)) {
      throw fail("a later version has been stored");
    }
    BlockBuffer.Stretch rest = stretchUpTo(length);
    disk.directory.requireSpace(rest.length() + encodedMetadata.length);
    byte[] tail = buffer.encode(rest, true);
    if (file == null) {
      write(0, preamble.encode(), tail, encodedMetadata);
    } else {
      write(rest.position(), tail, encodedMetadata);
      write(0, preamble.encode());
    }
    requireNoFailure();
    disk.layout.install(serial, document.id());
    disk.trouble.clear();
    if (!disk.index.commit(document, () -> failure == null)) {
      // Delete at once, so that the file is gone before a removal that stopped this write
      // completes.
      disk.discard(document.id());
      throw failure == null
          ? drop("the index has no room for another list of Vary fields")
          : fail("the write was abandoned");
    }
    writes.end(this);
  }

  private void write(long position, byte[]... parts) throws IOException {
    FileChannel open = file;
    if (open == null) {
      open = disk.layout.createPart(serial);
      file = open;
    }
    disk.medium.write(open, position, parts.length == 1 ? parts[0] : FileBytes.join(parts));
  }

  private void requireNoFailure() throws IOException {
    IOException known = failure;
    if (known != null) {
      throw known;
    }
  }

  private IOException drop(String reason) {
    disk.trouble.drop(Dropped.WRITE, reason);
    return fail(reason);
  }

  private IOException fail(String reason) {
    return fail(new IOException(reason));
  }

  /**
   * Returns the first failure. The file is unlinked, but stays open for clients that are reading
   * it.
   */
  private synchronized IOException fail(IOException cause) {
    IOException first = failure;
    if (first != null) {
      return first;
    }
    failure = cause;
    disk.writeThread.run(
        () -> {
          writes.end(this);
          disk.layout.deletePart(serial);
        });
    return cause;
  }
}
