package wayside.node.listener;

import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.function.LongConsumer;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;

/**
 * A response for the listener to send.
 *
 * @param onEnd told once how many body bytes were sent, also if the transfer failed. It runs before
 *     the last byte leaves, so a client that has its answer finds it counted.
 */
public record Reply(Response response, LongConsumer onEnd) {
  /** A reply with the usual reason phrase, whose bytes nobody counts. */
  public static Reply of(int status, Fields fields, Body body) {
    String reason = HttpResponseStatus.valueOf(status).reasonPhrase();
    return new Reply(new Response(new ResponseHead(status, reason, fields), body), bytes -> {});
  }
}
