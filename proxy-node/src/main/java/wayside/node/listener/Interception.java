package wayside.node.listener;

import io.netty.handler.ssl.SslContext;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.node.http.Body;

/**
 * The body of a 200 to CONNECT, if this node is to be the other end of the tunnel. The listener
 * then answers the client's TLS itself, and reads requests from it.
 */
public interface Interception extends Body {
  /** What became of the connection before its first request. */
  enum Outcome {
    /** The client finished the handshake, and sent something over it. */
    ACCEPTED,
    /** The handshake failed, as it does when the client sends an alert about the certificate. */
    REFUSED,
    /** The client left without a word, soon after it was sent the certificate. */
    CLOSED,
    /** Nothing can be told of what the client thinks of the certificate. */
    UNUSED
  }

  /** Holds the certificate to show. It is asked for on an event loop. */
  SslContext context();

  /** Answers the requests that come over TLS. */
  RequestHandler handler();

  /** The answer that the CONNECT would otherwise have had, for a client that speaks no TLS. */
  Mono<Reply> tunnel();

  /** Called once. */
  void ended(Outcome outcome);

  @Override
  default long length() {
    return UNKNOWN_LENGTH;
  }

  @Override
  default Flux<byte[]> chunks() {
    return Flux.error(new IllegalStateException("only a listener can take up an interception"));
  }

  @Override
  default void discard() {
    ended(Outcome.UNUSED);
  }
}
