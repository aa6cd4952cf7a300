package wayside.node.accesslog;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import wayside.node.listener.ClientRequest;
import wayside.node.proxy.RequestLog;

/**
 * Gathers lines, and writes them in batches on a thread of its own. No request waits for the disk:
 * if that falls too far behind, lines are dropped and counted.
 */
public final class AccessLog implements RequestLog, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AccessLog.class);
  private static final int BATCH_BYTES = 256 << 10;
  private static final int MAX_WAITING_BYTES = 4 << 20;
  private static final Duration CLOSE_WAIT = Duration.ofSeconds(2);

  private final Queue<LogLine> waiting = new ConcurrentLinkedQueue<>();
  private final AtomicLong waitingBytes = new AtomicLong();
  private final LongAdder dropped = new LongAdder();
  private final LogFile file;
  private final InstantSource clock;
  private final Thread writer;
  private volatile @Nullable String trouble;
  private volatile boolean closed;

  private AccessLog(LogFile file, InstantSource clock, Duration interval) {
    this.file = file;
    this.clock = clock;
    this.writer = new DefaultThreadFactory("access-log", true).newThread(() -> run(interval));
  }

  /**
   * Creates the file if it is not there.
   *
   * @param interval the longest that a line waits to be written
   * @throws UncheckedIOException with a one-line reason, if the file cannot be written
   */
  public static AccessLog open(Path path, InstantSource clock, Duration interval) {
    LogFile file = new LogFile(path);
    try {
      file.append("");
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
    AccessLog log = new AccessLog(file, clock, interval);
    log.writer.start();
    return log;
  }

  @Override
  public void record(ClientRequest request, int status, long bodyBytes) {
    LogLine line = LogLine.of(request, clock.instant(), status, bodyBytes);
    long total = waitingBytes.addAndGet(line.weightBytes());
    if (total > MAX_WAITING_BYTES) {
      waitingBytes.addAndGet(-line.weightBytes());
      dropped.increment();
      return;
    }
    waiting.add(line);
    if (total >= BATCH_BYTES) {
      LockSupport.unpark(writer);
    }
  }

  public long droppedLines() {
    return dropped.sum();
  }

  @Override
  public Optional<String> trouble() {
    return Optional.ofNullable(trouble);
  }

  /** Writes what is waiting. */
  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(writer);
    try {
      TimeUnit.NANOSECONDS.timedJoin(writer, CLOSE_WAIT.toNanos());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run(Duration interval) {
    while (!closed || !waiting.isEmpty()) {
      if (!closed && waitingBytes.get() < BATCH_BYTES) {
        LockSupport.parkNanos(interval.toNanos());
      }
      if (!waiting.isEmpty()) {
        writeBatch();
      }
    }
  }

  private void writeBatch() {
    StringBuilder text = new StringBuilder();
    int lines = 0;
    while (text.length() < BATCH_BYTES && !waiting.isEmpty()) {
      LogLine line = waiting.remove();
      waitingBytes.addAndGet(-line.weightBytes());
      text.append(line.text());
      lines++;
    }
    try {
      file.append(text.toString());
      trouble = null;
    } catch (IOException e) {
      if (trouble == null) {
        LOG.warn("Dropping lines: {}", e.getMessage());
      }
      dropped.add(lines);
      trouble = e.getMessage();
    }
  }
}
