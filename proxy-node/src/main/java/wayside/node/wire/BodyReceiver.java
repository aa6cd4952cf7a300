package wayside.node.wire;

import io.netty.buffer.ByteBuf;
import java.net.ProtocolException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;
import wayside.node.http.Body;
import wayside.node.http.ProxyError;

/**
 * Takes a body off a link, a little ahead of its one reader. Taking ({@link #fill}) and passing on
 * ({@link #deliver}) are separate steps, so that the link can be given its next job in between.
 */
public final class BodyReceiver {
  /** The ways in which a body's sender can break it. */
  public enum Fault {
    CUT_SHORT,
    BAD_CHUNK
  }

  /** Where a body's bytes arrive: on the link itself, or on one of its streams. */
  public interface Input {
    ByteBuf bytes();

    /** Whether the body can get no more bytes from here. */
    boolean hasEnded();

    /** Whether its sender said that it had finished. */
    boolean isComplete();

    /** Hears how a turn went, and how much now waits for the body's reader. */
    void filled(boolean progressed, int readyBytes, boolean wantsMore);
  }

  private record WholeLink(Link link) implements Input {
    @Override
    public ByteBuf bytes() {
      return link.input();
    }

    @Override
    public boolean hasEnded() {
      return link.hasInputEnded();
    }

    @Override
    public boolean isComplete() {
      return link.isInputComplete();
    }

    @Override
    public void filled(boolean progressed, int readyBytes, boolean wantsMore) {
      if (progressed) {
        link.deadline().clear();
      }
      link.holdUnread(readyBytes);
      if (wantsMore) {
        link.awaitInput();
      }
    }
  }

  private static final int AHEAD_BYTES = 16 * 1024;
  private static final int MAX_CHUNK_BYTES = 64 * 1024;

  private final Link link;
  private final Input from;
  private final Framing framing;
  private final @Nullable ChunkReader chunks;
  private final Function<Fault, ProxyError> errors;
  private final AtomicBoolean claimed = new AtomicBoolean();
  private final Queue<byte[]> ready = new ArrayDeque<>(4);

  private int readyBytes;
  private long receivedBytes;
  private boolean complete;
  private boolean abandoned;
  private @Nullable ProxyError error;
  private @Nullable Subscriber<? super byte[]> reader;
  private long demand;
  private boolean delivering;

  public BodyReceiver(Link link, Framing framing, Function<Fault, ProxyError> errors) {
    this(link, framing, errors, false);
  }

  /** A response's chunks are read less strictly than a request's. */
  public BodyReceiver(
      Link link, Framing framing, Function<Fault, ProxyError> errors, boolean isResponse) {
    this(link, new WholeLink(link), framing, errors, isResponse);
  }

  public BodyReceiver(
      Link link,
      Input from,
      Framing framing,
      Function<Fault, ProxyError> errors,
      boolean isResponse) {
    this.link = link;
    this.from = from;
    this.framing = framing;
    this.chunks = framing.chunked() ? new ChunkReader(isResponse) : null;
    this.errors = errors;
  }

  /** The body, for any thread. */
  public Body body() {
    return new Body.Streamed(Flux.<byte[]>from(this::subscribe), framing.length(), this::discard);
  }

  /** All of a body that {@link #isComplete} before anyone was given {@link #body}. */
  public Body.Held whole() {
    return new Body.Held(List.copyOf(ready), receivedBytes);
  }

  /** Takes what it has room for from the link, and ends the link's wait if there was anything. */
  public void fill() {
    long before = receivedBytes;
    while (wantsInput() && takeSome()) {
      complete |= receivedBytes == framing.length();
    }
    from.filled(receivedBytes != before, readyBytes, wantsInput());
    if (wantsInput() && from.hasEnded()) {
      if (framing.equals(Framing.UNTIL_CLOSE) && from.isComplete()) {
        complete = true;
      } else {
        error = errors.apply(Fault.CUT_SHORT);
      }
    }
  }

  /** Gives the reader what it has asked for. */
  public void deliver() {
    if (delivering) {
      return;
    }
    delivering = true;
    try {
      while (reader != null && demand > 0 && !ready.isEmpty()) {
        byte[] chunk = ready.remove();
        readyBytes -= chunk.length;
        demand--;
        reader.onNext(chunk);
        link.wake(); // There is room for more.
      }
      Subscriber<? super byte[]> last = reader;
      if (last != null && ready.isEmpty() && hasEnded()) {
        reader = null;
        if (error == null) {
          last.onComplete();
        } else {
          last.onError(error);
        }
      }
    } finally {
      delivering = false;
    }
  }

  /** Ends the body with an error, unless all of it has arrived. */
  public void fail(ProxyError cause) {
    if (!hasEnded()) {
      error = cause;
    }
    deliver();
  }

  /** Fails the reader, if there is or will be one, and drops the rest as it arrives. */
  public void skipRest() {
    skipRest(unavailable());
  }

  public void skipRest(ProxyError cause) {
    Subscriber<? super byte[]> last = reader;
    claimed.set(true);
    abandon();
    if (last != null) {
      last.onError(cause);
    }
  }

  /** Whether the next move is the sender's. */
  public boolean wantsInput() {
    return !hasEnded()
        && (readyBytes == 0 || (readyBytes < AHEAD_BYTES && !link.isShortOfMemory()));
  }

  /** Whether the last byte has left the link. */
  public boolean isComplete() {
    return complete;
  }

  /** Whether the chunks broke the rules, so that what follows the body cannot be trusted. */
  public boolean isSloppy() {
    return chunks != null && chunks.isSloppy();
  }

  public @Nullable ProxyError error() {
    return error;
  }

  public boolean hasReader() {
    return reader != null;
  }

  /** Whether the body was discarded, or its reader has left. */
  public boolean isAbandoned() {
    return abandoned;
  }

  public long receivedBytes() {
    return receivedBytes;
  }

  private boolean hasEnded() {
    return complete || error != null;
  }

  private boolean takeSome() {
    ByteBuf input = from.bytes();
    int size = (int) Math.min(dataAhead(input), Math.min(input.readableBytes(), MAX_CHUNK_BYTES));
    take(input, size);
    return size > 0;
  }

  private long dataAhead(ByteBuf input) {
    if (chunks == null) {
      return framing.length() < 0 ? Long.MAX_VALUE : framing.length() - receivedBytes;
    }
    try {
      long ahead = chunks.dataAhead(input, receivedBytes);
      complete = chunks.isComplete();
      return ahead;
    } catch (ProtocolException e) {
      error = errors.apply(Fault.BAD_CHUNK);
      return 0;
    }
  }

  private void take(ByteBuf source, int size) {
    receivedBytes += size;
    if (abandoned) {
      source.skipBytes(size);
    } else if (size > 0) {
      byte[] chunk = new byte[size];
      source.readBytes(chunk);
      ready.add(chunk);
      readyBytes += size;
    }
  }

  private void discard() {
    if (claimed.compareAndSet(false, true)) {
      link.run(this::abandon);
    }
  }

  private void abandon() {
    abandoned = true;
    reader = null;
    ready.clear();
    readyBytes = 0;
  }

  private void subscribe(Subscriber<? super byte[]> subscriber) {
    if (!claimed.compareAndSet(false, true) || !link.run(() -> attach(subscriber))) {
      Operators.error(subscriber, unavailable());
    }
  }

  private void attach(Subscriber<? super byte[]> subscriber) {
    if (abandoned) {
      Operators.error(subscriber, unavailable());
      return;
    }
    subscriber.onSubscribe(
        new Subscription() {
          @Override
          public void request(long count) {
            link.run(
                () -> {
                  demand = Operators.addCap(demand, count);
                  deliver();
                });
          }

          @Override
          public void cancel() {
            link.run(BodyReceiver.this::abandon);
          }
        });
    if (!abandoned) {
      reader = subscriber;
      deliver();
    }
  }

  private static ProxyError unavailable() {
    return new ProxyError(502, "proxy_internal_error", "the body was already read or given up");
  }
}
