package wayside.node.listener;

import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Headers;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Body;
import wayside.node.http.ProxyError;
import wayside.node.http.ResponseHead;
import wayside.node.wire.BodyReceiver;
import wayside.node.wire.Deadline;
import wayside.node.wire.Framing;
import wayside.node.wire.Http2Codec;
import wayside.node.wire.Link;
import wayside.node.wire.OutgoingBody;

/** One request and its answer, on a stream of an HTTP/2 connection. */
final class Http2Exchange {
  private final Link link;
  private final ClientAccount account;
  private final ClientListener.Service service;
  private final Http2Codec codec;
  private final int stream;
  private final boolean isHead;
  private final Runnable releaseHead;
  private final PendingReply pending;
  private final Http2Upload input = new Http2Upload();
  private final Deadline uploadDeadline;
  private final Deadline windowDeadline;

  private @Nullable Http2Headers unreadHead;
  private @Nullable ClientRequest request;
  private @Nullable BodyReceiver upload;
  private boolean continueOwed;
  private @Nullable Http2Headers unsentHead;
  private @Nullable Transfer transfer;
  private boolean waitsForWindow;
  private boolean closed;
  private boolean ended;

  private record Transfer(Reply reply, OutgoingBody body, Runnable onEnd) {}

  Http2Exchange(
      Link link,
      ClientAccount account,
      ClientListener.Service service,
      Http2Codec codec,
      int stream,
      Http2Headers head,
      Runnable releaseHead) {
    this.link = link;
    this.account = account;
    this.service = service;
    this.codec = codec;
    this.stream = stream;
    this.unreadHead = head;
    this.isHead = "HEAD".equals(String.valueOf(head.method()));
    this.releaseHead = releaseHead;
    this.pending = new PendingReply(link, service.nodeName());
    this.uploadDeadline = link.newDeadline();
    this.windowDeadline = link.newDeadline();
  }

  int stream() {
    return stream;
  }

  void receive(ByteBuf bytes) {
    input.add(bytes);
  }

  void endUpload() {
    input.end();
  }

  void noteClosed() {
    closed = true;
  }

  boolean hasEnded() {
    return ended;
  }

  boolean waitsForWindow() {
    return waitsForWindow;
  }

  int unreadBytes() {
    return input.heldBytes();
  }

  int unwrittenBytes() {
    return transfer == null ? 0 : transfer.body().heldBytes();
  }

  /** Does what can be done now, short of sending the response's body. */
  void advance() {
    if (closed) {
      end();
      return;
    }
    if (unreadHead != null) {
      ask(unreadHead);
      unreadHead = null;
    }
    if (upload != null) {
      read(upload);
    }
    if (transfer == null) {
      awaitReply();
    }
    if (transfer != null && unsentHead != null && link.hasRoomToWrite()) {
      boolean last = !transfer.body().ready(false).isReadable() && transfer.body().hasEnded();
      codec.writeHeaders(stream, unsentHead, last);
      unsentHead = null;
      if (last) {
        finish(Http2Error.NO_ERROR);
      }
    }
  }

  /** Sends one frame of the body, if there is one and there is room. */
  boolean sendFrame() {
    if (transfer == null || unsentHead != null || closed) {
      return false;
    }
    OutgoingBody body = transfer.body();
    int window = codec.window(stream);
    boolean hasRoom = window > 0 && link.hasRoomToWrite();
    ByteBuf bytes = body.ready(hasRoom);
    int size = hasRoom ? Math.min(window, bytes.readableBytes()) : 0;
    boolean last = body.hasEnded() && size == bytes.readableBytes() && window >= 0;
    waitsForWindow = window <= 0 && !last;
    if (!waitsForWindow) {
      windowDeadline.clear();
    }
    if (body.error() != null) {
      finish(Http2Error.INTERNAL_ERROR);
    } else if (size > 0 || last) {
      codec.writeData(stream, bytes.readRetainedSlice(size), last);
      if (last) {
        finish(Http2Error.NO_ERROR);
      }
      return true;
    } else if (waitsForWindow
        && windowDeadline.isOver(Deadline.Wait.WRITE, service.limits().stallTimeout())) {
      finish(Http2Error.CANCEL);
    }
    return false;
  }

  /** Frees all that the exchange holds, and accounts for what was sent. */
  void end() {
    if (ended) {
      return;
    }
    ended = true;
    closed = true;
    pending.cancel();
    uploadDeadline.stopTimer();
    windowDeadline.stopTimer();
    if (transfer != null) {
      transfer.body().cancel();
      transfer.onEnd().run();
      PendingReply.report(transfer.reply(), transfer.body().sentBytes());
    }
    if (upload != null && !upload.isComplete()) {
      upload.skipRest(ClientExchange.badBody(BodyReceiver.Fault.CUT_SHORT));
    }
    releaseHead.run();
  }

  /** After a whole response, a reset only stops an upload (RFC 9113, section 8.1). */
  private void finish(Http2Error error) {
    codec.reset(stream, error);
    end();
  }

  private void ask(Http2Headers headers) {
    try {
      Http2Heads.Request head = Http2Heads.requestOf(headers, service.limits());
      long stated = Framing.ofRequest(head.fields(), false).length();
      long length =
          input.isComplete()
              ? input.bytes().readableBytes()
              : head.fields().has("Content-Length") ? stated : Body.UNKNOWN_LENGTH;
      if (length != 0) {
        upload =
            new BodyReceiver(
                link, input, new Framing(length, false), ClientExchange::badBody, false);
      }
      ClientRequest asked =
          new ClientRequest(
              head.method(),
              head.target(),
              "2",
              head.fields(),
              upload == null ? Body.empty() : upload.body(),
              link.channel().remoteAddress(),
              account,
              /* showedMeshKey= */ false,
              interim -> link.run(() -> sendInterim(interim)));
      request = asked;
      continueOwed = RequestSyntax.expectsContinue(asked);
      pending.ask(() -> service.handler().handle(asked));
    } catch (ProxyError refusal) {
      begin(ErrorReplies.reply(refusal, service.nodeName()));
    }
  }

  /** The window opens only by what the body's reader has taken, so the origin sets the pace. */
  private void read(BodyReceiver body) {
    long before = body.receivedBytes();
    body.fill();
    codec.consume(stream, (int) (body.receivedBytes() - before));
    Duration timeout = service.limits().stallTimeout();
    boolean clientsTurn = body.wantsInput() && (!continueOwed || body.hasReader());
    if (!clientsTurn || body.receivedBytes() != before) {
      uploadDeadline.clear();
    }
    if (clientsTurn && uploadDeadline.isOver(Deadline.Wait.BODY, timeout)) {
      body.fail(RequestSyntax.stalled(timeout));
    }
    body.deliver();
  }

  private void awaitReply() {
    inviteUpload();
    Reply reply = pending.take();
    ProxyError uploadError = upload == null ? null : upload.error();
    if (reply != null) {
      begin(reply);
    } else if (uploadError != null) {
      pending.cancel();
      begin(ErrorReplies.reply(uploadError, service.nodeName()));
    }
  }

  private void inviteUpload() {
    if (continueOwed && upload != null && upload.hasReader()) {
      sendInterim(ClientExchange.CONTINUE);
    }
  }

  private void sendInterim(ResponseHead head) {
    boolean wanted =
        head.status() == 100
            ? continueOwed
            : request != null && RequestSyntax.takesInterim(request, head) && link.hasRoomToWrite();
    if (wanted && !closed && (transfer == null || unsentHead != null)) {
      continueOwed &= head.status() != 100;
      codec.writeHeaders(stream, Http2Heads.of(head, Body.UNKNOWN_LENGTH), false);
    }
  }

  private void begin(Reply reply) {
    ResponseHead head = reply.response().head();
    Body body = reply.response().body();
    boolean bodiless = Framing.forbidsBody(isHead ? "HEAD" : "GET", head.status());
    try {
      if (head.status() < 200) {
        throw new IllegalArgumentException("a " + head.status() + " cannot end an HTTP/2 stream");
      }
      long stated = head.status() == 204 ? -1 : Framing.statedLength(head.fields());
      unsentHead = Http2Heads.of(head, bodiless ? stated : body.length());
    } catch (IllegalArgumentException e) {
      PendingReply.giveUp(reply);
      begin(PendingReply.replyTo(e, service.nodeName()));
      return;
    }
    if (bodiless) {
      body.discard();
      body = Body.empty();
    }
    transfer =
        new Transfer(
            reply, new OutgoingBody(link, body.length(), body), account.beginSending(body));
    inviteUpload(); // The response's body may depend on the request's, as an echo does.
  }
}
