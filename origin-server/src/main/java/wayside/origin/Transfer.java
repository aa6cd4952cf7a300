package wayside.origin;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.netty.FutureMono;
import reactor.netty.http.server.HttpServerResponse;

/**
 * Sends one body. A chunk is made only when the last has been written, so memory stays flat and the
 * count is at most a chunk ahead of the socket.
 */
final class Transfer {
  private final HttpServerResponse response;
  private final Channel channel;
  private final SharedLink uplink;
  private final Meter meter;
  private final long readyAtNanos;
  private long position;

  Transfer(HttpServerResponse response, SharedLink uplink, Meter meter, Duration delay) {
    readyAtNanos = System.nanoTime() + delay.toNanos();
    AtomicReference<Channel> socket = new AtomicReference<>();
    this.response = response.withConnection(connection -> socket.set(connection.channel()));
    this.channel = Objects.requireNonNull(socket.get());
    this.uplink = uplink;
    this.meter = meter;
  }

  /** Waits on the connection's own thread, which serves other connections meanwhile. */
  Mono<Void> pause(long nanos) {
    return Mono.create(
        sink -> {
          Runnable resume = sink::success;
          Future<?> timer = channel.eventLoop().schedule(resume, nanos, TimeUnit.NANOSECONDS);
          sink.onCancel(() -> timer.cancel(false));
        });
  }

  Mono<Void> send(Representation.Bytes bytes, long offset, long length) {
    position = offset;
    long end = offset + length;
    return response
        .sendHeaders()
        .then()
        .thenMany(Mono.defer(() -> sendChunk(bytes, end)).repeat(() -> position < end))
        .then()
        .onErrorResume(IOException.class, this::abort);
  }

  private Mono<Void> sendChunk(Representation.Bytes bytes, long end) {
    int length = (int) Math.min(uplink.chunkBytes(), end - position);
    return pause(uplink.book(length, readyAtNanos)).then(Mono.defer(() -> write(bytes, length)));
  }

  private Mono<Void> write(Representation.Bytes bytes, int length) {
    ByteBuf chunk = channel.alloc().directBuffer(length);
    try {
      bytes.read(position, chunk.nioBuffer(0, length));
    } catch (IOException failure) {
      chunk.release();
      return Mono.error(failure);
    }
    position += length;
    meter.countBodyBytes(length);
    // Reactor Netty's own methods drop a single buffer after the head, and prefetch from a stream.
    return FutureMono.from(channel.writeAndFlush(chunk.writerIndex(length)));
  }

  /** The client left or the file changed. */
  private Mono<Void> abort(IOException failure) {
    LoggerFactory.getLogger(Transfer.class).debug("A transfer was cut short", failure);
    return cut();
  }

  /** Closes the connection, which shows that the body is not whole. */
  Mono<Void> cut() {
    return Mono.create(sink -> channel.close().addListener(closed -> sink.success()));
  }
}
