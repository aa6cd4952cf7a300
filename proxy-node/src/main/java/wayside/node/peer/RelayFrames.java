package wayside.node.peer;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;
import wayside.node.listener.ClientRequest;
import wayside.node.listener.Reply;
import wayside.node.listener.RequestHandler;
import wayside.node.wire.Framing;
import wayside.node.wire.Tunnel;

/**
 * Puts the bodies of a relayed exchange in {@link Frames} for the length of one link, so that no
 * damaged byte reaches a client, a store or an origin. A field gives the length that the body had.
 * A request with that field also asks for a response in frames.
 */
public final class RelayFrames {
  private static final String FIELD = "Wayside-Frames";

  private RelayFrames() {}

  /** Sends one request over a link. */
  public interface Sender {
    Mono<Response> send(RequestHead request, Body body);
  }

  /** Sends a request with its body in frames, and takes the response out of its frames. */
  public static Mono<Response> exchange(RequestHead request, Body body, Sender link) {
    return link.send(request.withFields(marked(request.fields(), body)), framed(body))
        .map(RelayFrames::unframed);
  }

  /** The answering end. The handler sees bodies as they were, and still judges the relay header. */
  public static RequestHandler around(RequestHandler handler) {
    return request -> {
      Fields fields = request.fields();
      if (!fields.has(RelayHeader.FIELD) || !fields.has(FIELD)) {
        return handler.handle(request);
      }
      Body body =
          unframed(
              request.body(), fields, fault -> new ProxyError(400, "http_request_error", fault));
      return handler
          .handle(request.with(fields.without(FIELD), body))
          .map(reply -> framed(request, reply));
    };
  }

  private static Reply framed(ClientRequest request, Reply reply) {
    Response response = reply.response();
    Fields fields = response.head().fields();
    Body body = response.body();
    if (body.length() == 0 || Framing.forbidsBody(request.method(), response.head().status())) {
      return new Reply(response.withFields(fields.without(FIELD)), reply.onEnd());
    }
    AtomicLong ownBytes = new AtomicLong();
    Flux<byte[]> counted = body.chunks().doOnNext(chunk -> ownBytes.addAndGet(chunk.length));
    return new Reply(
        new Response(
            response.head().withFields(marked(fields, body)),
            framed(new Body.Streamed(counted, body.length(), body::discard))),
        framedBytes -> reply.onEnd().accept(Math.min(framedBytes, ownBytes.get())));
  }

  private static Body framed(Body body) {
    return body.length() == 0
        ? body
        : new Body.Streamed(Frames.of(body), Body.UNKNOWN_LENGTH, body::discard);
  }

  private static Response unframed(Response response) {
    Fields fields = response.head().fields();
    if (!fields.has(FIELD) || response.body() instanceof Tunnel) {
      return response;
    }
    Body body =
        unframed(
            response.body(),
            fields,
            fault -> new ProxyError(502, "http_response_incomplete", fault));
    Fields own = fields.without(FIELD).without("Transfer-Encoding");
    if (body.length() > 0) {
      own = own.with("Content-Length", Long.toString(body.length()));
    }
    return new Response(response.head().withFields(own), body);
  }

  private static Body unframed(Body body, Fields fields, Function<String, ProxyError> error) {
    if (body.length() == 0) {
      return body;
    }
    long length = lengthIn(fields);
    Flux<byte[]> chunks =
        FrameReader.unlabelled(length)
            .pieces(body.chunks())
            .filter(piece -> piece.length > 0)
            .onErrorMap(
                IllegalArgumentException.class,
                damage -> error.apply("between two nodes, " + damage.getMessage()));
    return new Body.Streamed(chunks, length, body::discard);
  }

  private static Fields marked(Fields fields, Body body) {
    return fields.with(FIELD, Long.toString(body.length()));
  }

  /** The frames alone show where a body ends, so a length that cannot be read is just unknown. */
  private static long lengthIn(Fields fields) {
    String text = fields.joined(FIELD);
    return text != null && text.matches("[1-9][0-9]{0,17}")
        ? Long.parseLong(text)
        : Body.UNKNOWN_LENGTH;
  }
}
