package wayside.node.listener;

import java.nio.ByteBuffer;
import wayside.node.http.Body;
import wayside.node.http.FieldNames;
import wayside.node.http.Fields;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.rules.HopByHopFields;
import wayside.node.wire.Framing;
import wayside.node.wire.HeadWriter;
import wayside.node.wire.Tunnel;

/** How a response goes on the wire to one client. */
record ReplyPlan(ByteBuffer head, Framing framing, Body body, boolean keepAlive) {
  private static final FieldNames ABOUT_FRAMING =
      FieldNames.of("Content-Length", "Connection", "Transfer-Encoding", "Keep-Alive");

  /**
   * Frames a response. The plan's body is empty if HTTP forbids one.
   *
   * @throws IllegalArgumentException if the response cannot be sent as it is
   */
  static ReplyPlan of(String method, boolean http10, boolean mayKeepAlive, Response response) {
    int status = response.head().status();
    Body body = response.body();
    boolean tunnel = Framing.opensTunnel(method, status);
    if (tunnel != (body instanceof Tunnel || body instanceof Interception)
        || (status < 200 && !tunnel)) {
      throw new IllegalArgumentException("a " + status + " with this body cannot answer " + method);
    }
    HeadWriter head = HeadWriter.response(response.head(), ABOUT_FRAMING);
    Fields fields = response.head().fields();

    if (tunnel) {
      if (status == 101) {
        head.add("Connection", "Upgrade");
      }
      return new ReplyPlan(head.finish(), Framing.UNTIL_CLOSE, body, false);
    }
    Framing framing = Framing.EMPTY;
    if (Framing.forbidsBody(method, status)) {
      if (status != 204) {
        head.add(new Framing(Framing.statedLength(fields), false));
      }
      body = Body.empty();
    } else {
      Framing openEnded = http10 ? Framing.UNTIL_CLOSE : Framing.CHUNKED;
      framing = body.length() < 0 ? openEnded : new Framing(body.length(), false);
      head.add(framing);
    }
    // What follows a refused CONNECT was meant for the tunnel, and must not be read as requests.
    boolean keepAlive =
        mayKeepAlive && !framing.equals(Framing.UNTIL_CLOSE) && !method.equals("CONNECT");
    if (!keepAlive || http10) {
      head.add("Connection", keepAlive ? "keep-alive" : "close");
    }
    return new ReplyPlan(head.finish(), framing, body, keepAlive);
  }

  static ByteBuffer interim(ResponseHead interim) {
    return HeadWriter.response(
            interim.withFields(HopByHopFields.remove(interim.fields())), ABOUT_FRAMING)
        .finish();
  }
}
