package wayside.node.membership;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import wayside.core.message.Answer;
import wayside.core.message.Location;
import wayside.core.message.Lookup;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.message.Query;
import wayside.core.message.Routed;
import wayside.node.http.Body;
import wayside.node.http.Url;
import wayside.node.originMap.DistanceVector;
import wayside.node.peer.Greeting;
import wayside.node.peer.Outbox;
import wayside.node.thread.StationThread;

/** A peer, for as long as it stays up. One that returns is a new neighbour. */
public final class Neighbour {
  private static final long FAILURE_MEMORY_NANOS = Duration.ofSeconds(1).toNanos();

  /** The latest. Only its routes differ from those of the first. */
  volatile Greeting greeting;

  private final Url url;
  private final Outbox outbox;
  final LinkWatch watch;

  /** Documents that are crossing the link for clients who wait. */
  private final AtomicInteger clientTransfers = new AtomicInteger();

  private final StationThread thread;
  private final Sinks.Empty<Void> gone = Sinks.empty();
  private volatile @Nullable Long failedAtNanos;

  Neighbour(Greeting greeting, Url url, Outbox outbox, LinkWatch watch, StationThread thread) {
    this.greeting = greeting;
    this.url = url;
    this.outbox = outbox;
    this.watch = watch;
    this.thread = thread;
  }

  public NodeId id() {
    return greeting.profile().id();
  }

  /** Differs with each of its starts. */
  public String instance() {
    return greeting.instance();
  }

  /** Where its peer API is. */
  public Url url() {
    return url;
  }

  /** Where it takes relayed requests, if it does. */
  public @Nullable Url relayPort() {
    int port = greeting.relayPort();
    return port == 0 ? null : new Url(url.scheme(), url.host(), port, "/");
  }

  /** Signals when it is found to be down. */
  public Mono<Void> gone() {
    return thread.backOnLoop(gone.asMono());
  }

  /** Whether it has stopped replying, although it has not been given up yet. */
  public boolean isStalled() {
    return watch.isStalled();
  }

  /** A fetch from it has broken down. */
  public void noteFailure() {
    failedAtNanos = thread.real().nanos();
  }

  /** Whether asking it again now would most likely only repeat the wait. */
  public boolean hasJustFailed() {
    Long failedAt = failedAtNanos;
    return failedAt != null && thread.real().nanos() - failedAt < FAILURE_MEMORY_NANOS;
  }

  /** Signals once it {@link #isStalled}. */
  public Mono<Boolean> stall() {
    return thread.backOnLoop(watch.stall());
  }

  /** An exchange with this neighbour, whose reply or silence tells how it is. */
  public <T> Mono<T> watching(Mono<T> exchange) {
    return exchange
        .doFirst(() -> thread.execute(watch::expectReply))
        .doOnSuccess(reply -> thread.execute(watch::replied));
  }

  /** For the station thread: how long a reply is worth waiting for, which is 0 if it is silent. */
  public long replyTimeoutNanos(long usualNanos) {
    return watch.isSilent() ? 0 : Math.max(usualNanos, thread.scaled(watch.deadlineNanos()));
  }

  public boolean carriesClientTraffic() {
    return clientTransfers.get() > 0;
  }

  /** Counts a transfer that a client waits for, until the returned task is run. */
  public Runnable beginClientTransfer() {
    clientTransfers.incrementAndGet();
    return clientTransfers::decrementAndGet;
  }

  /** The body, counted among the client transfers while it is being read. */
  public Body carryingForClient(Body body) {
    if (body.length() == 0) {
      return body;
    }
    Flux<byte[]> chunks =
        body.chunks()
            .doFirst(clientTransfers::incrementAndGet)
            .doFinally(signal -> clientTransfers.decrementAndGet());
    return new Body.Streamed(chunks, body.length(), body::discard);
  }

  /** For the station thread. */
  public void send(Message message) {
    Message content = contentOf(message);
    if (content instanceof Query query) {
      watch.queried(query.id());
    } else if (content instanceof Lookup) {
      watch.expectReply();
    }
    outbox.send(message);
  }

  /** For the station thread: the neighbour has sent this, which may be an awaited reply. */
  public void received(Message message) {
    Message content = contentOf(message);
    if (content instanceof Answer answer) {
      watch.answered(answer.queryId());
    } else if (content instanceof Location) {
      watch.replied();
    }
  }

  private static Message contentOf(Message message) {
    return message instanceof Routed routed ? routed.message() : message;
  }

  void markGone() {
    gone.tryEmitEmpty();
  }

  boolean isSenderOf(Greeting other) {
    return greeting.instance().equals(other.instance())
        && greeting.profile().equals(other.profile());
  }

  DistanceVector.Heard heard() {
    return new DistanceVector.Heard(id(), greeting.profile().gateway(), greeting.routes());
  }
}
