package wayside.node.wire;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.Future;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A connection as a state to be looked at, rather than a stream of events. It has one owner at a
 * time, which is run whenever anything may have changed, does what has become possible and returns.
 * The owner is never re-entered, and what it wrote is flushed soon after it returns.
 *
 * <p>A loop first reads all its ready connections, then runs their owners, and then flushes. Each
 * kind of work so finds its code in the processor's cache, which makes a hit about a tenth cheaper.
 *
 * <p>Input waits in a bounded buffer until the owner takes it, which is all there is to
 * backpressure, pipelining and handing a connection on. The last owner must close the link. Only
 * {@link #run}, {@link #abort} and {@link #isOnCallingLoop} may be called from other threads.
 *
 * <p>What a link holds when it comes to rest is charged to its account. A hit that is sent at once
 * leaves that as it was, and so writes to nothing that other connections share.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Closing is best effort; writes are listened to.
public final class Link {
  private static final Logger LOG = LoggerFactory.getLogger(Link.class);

  /** After so many turns in a row, the loop's other connections get theirs. */
  private static final int MAX_TURNS = 16;

  /** More input than this is part of a stream, and is taken at once to make room for the rest. */
  private static final int BRIEF_INPUT_BYTES = 1024;

  /** While the budget is short, a link reads and writes this much at a time. */
  static final int LEAN_BYTES = 4 * 1024;

  /** The objects of an idle connection, and those that TLS adds. */
  private static final int IDLE_BYTES = 3 * 1024;

  private static final int TLS_BYTES = 24 * 1024;

  /**
   * More, while a response arrives over TLS. It comes in whole records however short memory is, and
   * its buffers cost the allocator and the heap about as much again as they hold.
   */
  private static final int TLS_RESPONSE_BYTES = 48 * 1024;

  /** What a response over TLS comes to, with a record and a half waiting. */
  public static final int TLS_FETCH_BYTES = TLS_BYTES + TLS_RESPONSE_BYTES + 24 * 1024;

  /** Up to this much output is charged only if the socket turns out not to take it. */
  private static final int BRIEF_OUTPUT_BYTES = 20 * 1024;

  private final SocketChannel channel;
  private final ConnectionBudget.Account account;
  private final int readAheadBytes;
  private final Duration writeTimeout;
  private final Deadline deadline;
  private final Deadline writeDeadline;

  private final Runnable wakeTask = this::wake;
  private final Runnable flushTask = this::flush;
  private final ByteToMessageDecoder.Cumulator recordJoiner = this::joinRecord;

  private Runnable owner = () -> {};
  private BooleanSupplier ownerStalled = () -> false;
  private boolean running;
  private boolean runAgain;
  private ByteBuf input = Unpooled.EMPTY_BUFFER;
  private boolean inputEnded;
  private boolean inputComplete;
  private boolean inputAwaited;
  private int unsentWrites;
  private long unsentBytes;
  private int headBytes;
  private int unwrittenBytes;
  private int unreadBytes;
  private long chargedStateBytes;
  private long chargedBufferBytes;
  private boolean progressed = true;
  private boolean flushDue;
  private boolean outputEnded;
  private boolean closed;
  private @Nullable Throwable failure;

  /**
   * Takes charge of a registered channel.
   *
   * @param writeTimeout how long the other side may take no output before the link fails with a
   *     {@link TimeoutException}
   */
  public Link(
      SocketChannel channel,
      ConnectionBudget.Account account,
      int readAheadBytes,
      Duration writeTimeout) {
    this.channel = channel;
    this.account = account;
    this.readAheadBytes = readAheadBytes;
    this.writeTimeout = writeTimeout;
    this.deadline = new Deadline(channel.eventLoop(), this::wake);
    this.writeDeadline = new Deadline(channel.eventLoop(), this::wake);
    // A write that fails must not cost the answer that is waiting to be read.
    channel.config().setAllowHalfClosure(true).setAutoClose(false);
    channel.config().setRecvByteBufAllocator(new ReadSizes(account.budget()));
    channel.pipeline().addLast(new LinkEvents(this));
  }

  public void handTo(Runnable newOwner) {
    owner = newOwner;
    forgetMessage();
    deadline.clear();
    wake();
  }

  /** Runs a task on the link's loop, and then the owner. False if the loop has been shut down. */
  public boolean run(Runnable task) {
    if (!isOnCallingLoop()) {
      return later(() -> run(task));
    }
    task.run();
    wake();
    return true;
  }

  public boolean isOnCallingLoop() {
    return channel.eventLoop().inEventLoop();
  }

  public SocketChannel channel() {
    return channel;
  }

  public boolean isEncrypted() {
    return channel.pipeline().get(SslHandler.class) != null;
  }

  /** Whether the other side had to show a certificate, as only the mesh's own TLS demands. */
  public boolean isMutuallyAuthenticated() {
    SslHandler tls = channel.pipeline().get(SslHandler.class);
    return tls != null && tls.engine().getNeedClientAuth();
  }

  /**
   * Becomes the server's end of TLS, whose first bytes are the input so far. All writes must have
   * been sent, and the owner must time the handshake.
   */
  public SslHandler answerTls(SslContext context) {
    SslHandler tls = context.newHandler(channel.alloc());
    tls.setHandshakeTimeoutMillis(0);
    ByteBuf hello = input;
    input = Unpooled.EMPTY_BUFFER;
    channel.pipeline().addFirst(tls).fireChannelRead(hello).fireChannelReadComplete();
    runAgain = true;
    return tls;
  }

  public Deadline deadline() {
    return deadline;
  }

  /** For one of several waits at once. Its timer must be stopped in the end. */
  public Deadline newDeadline() {
    return new Deadline(channel.eventLoop(), wakeTask);
  }

  /** What has arrived and not been taken. Valid until the owner returns. */
  public ByteBuf input() {
    return input;
  }

  /** Whether nothing will be added to the input. */
  public boolean hasInputEnded() {
    return inputEnded;
  }

  /** Whether the input ended because the other side said it had finished. */
  boolean isInputComplete() {
    return inputComplete;
  }

  /** Why nothing more can be sent. There may still be input. */
  public @Nullable Throwable failure() {
    return failure;
  }

  public boolean hasRoomToWrite() {
    return channel.isWritable() && (unsentBytes < LEAN_BYTES / 4 || !isShortOfMemory());
  }

  /** Whether output has been waiting since the last call, and none of it has left. */
  public boolean checkStalled() {
    boolean stalled = !progressed && unsentWrites > 0;
    progressed = unsentWrites == 0;
    return ownerStalled.getAsBoolean() || stalled;
  }

  /** Adds to {@link #checkStalled} an owner's own test, for output that waits on its side. */
  public void alsoStalledIf(BooleanSupplier test) {
    ownerStalled = test;
  }

  /** Says that the owner is done with the last head that was read, and with its body. */
  public void forgetMessage() {
    headBytes = 0;
    unreadBytes = 0;
    unwrittenBytes = 0;
  }

  ConnectionBudget.Account account() {
    return account;
  }

  /** Any thread may ask. */
  boolean isShortOfMemory() {
    return account.budget().wantsSmallBuffers();
  }

  /** Says that the owner, in this turn, cannot go on without more input than there is. */
  void awaitInput() {
    inputAwaited = true;
  }

  /** Whether the account has room for a head of this kind. A refusal is counted. */
  boolean admitsHead(String what) {
    boolean room = account.mayGrow();
    if (!room) {
      account.budget().overload().note(Overload.Action.REFUSED_HEAD, noMemoryFor(what));
    }
    return room;
  }

  String noMemoryFor(String what) {
    return "no memory for " + what + " from " + channel.remoteAddress().getHostString();
  }

  void holdHead(int bytes) {
    headBytes = bytes;
  }

  /** Notes how much of a body has been taken from the input, and waits for its reader. */
  void holdUnread(int bytes) {
    unreadBytes = bytes;
  }

  /** Notes how much of a body has been taken from its source, and waits to be written. */
  void holdUnwritten(int bytes) {
    unwrittenBytes = bytes;
  }

  public boolean hasSentAll() {
    return unsentWrites == 0;
  }

  public void write(ByteBuffer bytes) {
    write(Unpooled.wrappedBuffer(bytes));
  }

  void write(ByteBuf bytes) {
    write(bytes, bytes.readableBytes());
  }

  /** For memory that a tier has lent, and accounts for itself. */
  void writeLent(ByteBuf bytes) {
    write(bytes, 0);
  }

  private void write(ByteBuf bytes, int costBytes) {
    unsentWrites++;
    unsentBytes += costBytes;
    channel.write(bytes).addListener(write -> written(write, costBytes));
    flushDue = flushDue || later(flushTask);
  }

  /** Makes any end but {@link #closeWhenSent} a reset, even the death of this process. */
  public void resetIfCutShort() {
    setLinger(0);
  }

  /** Tells the other side that nothing follows. All writes must have been sent. */
  void endOutput() {
    if (!outputEnded) {
      outputEnded = true;
      SslHandler tls = channel.pipeline().get(SslHandler.class);
      if (tls == null) {
        channel.shutdownOutput();
      } else {
        tls.closeOutbound();
      }
    }
  }

  /**
   * Sends what was written, then closes. Closing on unread input resets the connection, which can
   * destroy the answer in flight, so the other side gets some time to close first (RFC 9112, 9.6).
   */
  public void closeWhenSent(Duration linger) {
    handTo(
        () -> {
          input.skipBytes(input.readableBytes());
          if (failure != null) {
            close();
          } else if (hasSentAll()) {
            setLinger(-1);
            if (inputEnded || deadline.isOver(Deadline.Wait.CLOSE, linger)) {
              close();
            } else {
              endOutput();
            }
          }
        });
  }

  /** Closes now. The owner is not run again. */
  public void close() {
    closed = true;
    owner = () -> {};
    deadline.stopTimer();
    writeDeadline.stopTimer();
    dropInput();
    failed(new ClosedChannelException());
    settle();
  }

  /** Resets the connection from outside; the owner finds it failed. */
  public void abort(Throwable cause) {
    run(
        () -> {
          resetIfCutShort();
          dropInput();
          failed(cause);
        });
  }

  void received(ByteBuf bytes) {
    if (inputEnded) {
      bytes.release();
    } else {
      input = ByteToMessageDecoder.MERGE_CUMULATOR.cumulate(channel.alloc(), input, bytes);
    }
  }

  void wakeForInput() {
    if (input.readableBytes() > BRIEF_INPUT_BYTES || !later(wakeTask)) {
      wake();
    }
  }

  void inputFinished() {
    inputComplete |= failure == null;
    inputEnded = true;
  }

  void failed(Throwable cause) {
    inputEnded = true;
    if (failure == null) {
      failure = cause;
    }
    channel.close();
  }

  void wake() {
    runAgain = true;
    if (running) {
      return;
    }
    running = true;
    try {
      for (int turn = 0; runAgain && turn < MAX_TURNS; turn++) {
        runAgain = false;
        inputAwaited = false;
        owner.run();
        watchWrites();
      }
    } catch (RuntimeException e) {
      LOG.error("Dropped the connection with {}", channel.remoteAddress(), e);
      abort(e);
      runAgain = false; // The closing channel wakes the owner once more, to clean up.
    } finally {
      running = false;
    }
    paceInput();
    settleAtRest();
    if (runAgain) {
      later(wakeTask);
    }
  }

  private void flush() {
    flushDue = false;
    channel.flush();
    watchWrites();
    settle();
  }

  void settleAtRest() {
    if (!flushDue || unsentBytes > BRIEF_OUTPUT_BYTES) {
      settle();
    }
  }

  /** Brings the account up to date. */
  private void settle() {
    boolean open = !closed && channel.isOpen();
    SslHandler tls = channel.pipeline().get(SslHandler.class);
    if (tls != null) {
      tls.setCumulator(recordJoiner);
    }
    long state = open ? IDLE_BYTES + (tls != null ? tlsBytes() : 0) + headBytes : 0;
    long buffered = open ? unsentBytes + input.capacity() + unreadBytes + unwrittenBytes : 0;
    if (state != chargedStateBytes) {
      account.spend(state - chargedStateBytes);
      chargedStateBytes = state;
    }
    if (buffered != chargedBufferBytes) {
      account.buffer(buffered - chargedBufferBytes);
      chargedBufferBytes = buffered;
    }
  }

  private int tlsBytes() {
    boolean dialed = channel.parent() == null;
    return TLS_BYTES + (dialed && headBytes > 0 ? TLS_RESPONSE_BYTES : 0);
  }

  /**
   * TLS keeps the start of a record until its end comes. Netty would let that buffer grow to
   * several records' size, and a paused transfer would keep it, far past what TLS is charged.
   */
  private ByteBuf joinRecord(ByteBufAllocator allocator, ByteBuf start, ByteBuf more) {
    if (!start.isReadable() || !isShortOfMemory()) {
      return ByteToMessageDecoder.MERGE_CUMULATOR.cumulate(allocator, start, more);
    }
    try {
      int size = start.readableBytes() + more.readableBytes();
      ByteBuf joined = allocator.ioBuffer(size, size).writeBytes(start).writeBytes(more);
      start.release();
      return joined;
    } finally {
      more.release();
    }
  }

  private void watchWrites() {
    if (unsentWrites > 0
        && !flushDue
        && failure == null
        && writeDeadline.isOver(Deadline.Wait.WRITE, writeTimeout)) {
      abort(new TimeoutException("took nothing for " + Deadline.describe(writeTimeout)));
    }
  }

  private void written(Future<?> write, int costBytes) {
    unsentWrites--;
    unsentBytes -= costBytes;
    progressed = true;
    writeDeadline.clear();
    if (!write.isSuccess() && failure == null) {
      failure = write.cause();
    }
    wake();
  }

  private void paceInput() {
    if (input.isReadable()) {
      input.discardSomeReadBytes();
    } else {
      dropInput();
    }
    int waiting = input.readableBytes();
    boolean spare = !inputAwaited && (waiting > 0 || unreadBytes > 0);
    boolean wanted = waiting < readAheadBytes && !(spare && isShortOfMemory());
    if (!inputEnded && !closed && wanted != channel.config().isAutoRead()) {
      channel.config().setAutoRead(wanted);
    }
  }

  private void dropInput() {
    input.release();
    input = Unpooled.EMPTY_BUFFER;
  }

  private void setLinger(int seconds) {
    if (channel.isOpen()) {
      channel.config().setSoLinger(seconds);
    }
  }

  private boolean later(Runnable task) {
    try {
      channel.eventLoop().execute(task);
      return true;
    } catch (RejectedExecutionException e) {
      return false;
    }
  }
}
