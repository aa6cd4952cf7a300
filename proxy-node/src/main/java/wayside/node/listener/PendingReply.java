package wayside.node.listener;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;
import wayside.node.http.ProxyError;
import wayside.node.wire.Link;

/** Waits for the handler's answer, and sees to it that one which comes too late is given up. */
final class PendingReply implements CoreSubscriber<Reply> {
  private static final Logger LOG = LoggerFactory.getLogger(ClientListener.class);

  private final Link link;
  private final String nodeName;
  private final AtomicReference<@Nullable Reply> seen = new AtomicReference<>();
  private volatile @Nullable Subscription subscription;
  private volatile boolean cancelled;
  private @Nullable Reply ready;

  PendingReply(Link link, String nodeName) {
    this.link = link;
    this.nodeName = nodeName;
  }

  void ask(Supplier<Mono<Reply>> handler) {
    try {
      handler.get().subscribe(this);
    } catch (RuntimeException e) {
      onError(e);
    }
  }

  /** Returns the reply if it has come, and null before that and on every later call. */
  @Nullable Reply take() {
    Reply reply = ready;
    ready = null;
    return reply;
  }

  void cancel() {
    cancelled = true;
    Subscription source = subscription;
    if (source != null && seen.get() == null) {
      source.cancel();
    }
    Reply unsent = take();
    if (unsent != null) {
      giveUp(unsent);
    }
  }

  static void giveUp(Reply reply) {
    reply.response().body().discard();
    report(reply, 0);
  }

  static void report(Reply reply, long sentBytes) {
    try {
      reply.onEnd().accept(sentBytes);
    } catch (RuntimeException e) {
      LOG.error("Could not account for a response", e);
    }
  }

  static Reply replyTo(Throwable failure, String nodeName) {
    if (failure instanceof ProxyError error) {
      return ErrorReplies.reply(error, nodeName);
    }
    LOG.error("Could not answer a request", failure);
    return ErrorReplies.reply(
        new ProxyError(500, "proxy_internal_error", "the proxy failed; its log says why"),
        nodeName);
  }

  /**
   * A cancelled Reactor operator passes a reply that it held to this hook, which frees its body.
   */
  @Override
  public Context currentContext() {
    return Operators.enableOnDiscard(
        Context.empty(),
        (Object dropped) -> {
          if (cancelled && dropped instanceof Reply reply) {
            onNext(reply);
          }
        });
  }

  @Override
  public void onSubscribe(Subscription source) {
    subscription = source;
    if (cancelled) {
      source.cancel();
    } else {
      source.request(Long.MAX_VALUE);
    }
  }

  @Override
  public void onNext(Reply reply) {
    if (seen.compareAndSet(null, reply) && !link.run(() -> arrive(reply))) {
      giveUp(reply);
    }
  }

  @Override
  public void onError(Throwable failure) {
    if (!cancelled) {
      onNext(replyTo(failure, nodeName));
    }
  }

  @Override
  public void onComplete() {
    if (seen.get() == null) {
      onError(new IllegalStateException("the handler ended without a reply"));
    }
  }

  private void arrive(Reply reply) {
    if (cancelled) {
      giveUp(reply);
    } else {
      ready = reply;
    }
  }
}
