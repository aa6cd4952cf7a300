package wayside.node.listener;

import io.netty.handler.codec.http.HttpRequest;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.http.ResponseHead;
import wayside.node.wire.BodyReceiver;
import wayside.node.wire.BodySender;
import wayside.node.wire.Deadline;
import wayside.node.wire.Framing;
import wayside.node.wire.HeadParser;
import wayside.node.wire.Link;
import wayside.node.wire.Tunnel;

/**
 * One request and its answer, from the end of the request's head. A client that has stopped sending
 * may still be reading (RFC 9112, section 9.6), so only a reset or a failed write says it has gone.
 */
final class ClientExchange {
  /** How much of an unread request body is worth receiving to keep the connection. */
  private static final long MAX_SKIPPED_BYTES = 256 * 1024;

  static final ResponseHead CONTINUE = new ResponseHead(100, "Continue", Fields.NONE);

  private final Link link;
  private final ClientListener.Service service;
  private final ClientRequest request;
  private final PendingReply pending;
  private final @Nullable BodyReceiver upload;

  private boolean asked;
  private boolean continueOwed;
  private boolean answered;
  private @Nullable Transfer transfer;
  private long skipLimit = -1;

  private record Transfer(Reply reply, ReplyPlan plan, BodySender sender, Runnable onEnd) {}

  /** Throws a {@link ProxyError} if the head is malformed. */
  ClientExchange(
      Link link, ClientAccount account, ClientListener.Service service, HttpRequest head) {
    Fields fields = HeadParser.fieldsOf(head);
    Framing framing = RequestSyntax.check(head, fields, service.limits());
    this.link = link;
    this.service = service;
    this.pending = new PendingReply(link, service.nodeName());
    this.upload =
        framing.length() == 0 ? null : new BodyReceiver(link, framing, ClientExchange::badBody);
    this.request =
        new ClientRequest(
            head.method().name(),
            head.uri(),
            head.protocolVersion().minorVersion() == 0 ? "1.0" : "1.1",
            fields,
            upload == null ? Body.empty() : upload.body(),
            link.channel().remoteAddress(),
            account,
            link.isMutuallyAuthenticated(),
            interim -> link.run(() -> sendInterim(interim)));
    this.continueOwed = RequestSyntax.expectsContinue(request);
  }

  /** Does what can be done now. True when the connection is ready for the next request. */
  boolean advance() {
    if (link.failure() != null) {
      abandon();
      return false;
    }
    if (upload != null) {
      receive(upload);
    }
    if (!answered) {
      awaitReply();
    }
    if (transfer != null) {
      send(transfer);
    }
    return skipLimit >= 0 && skipUpload();
  }

  private void receive(BodyReceiver body) {
    body.fill();
    Duration timeout = service.limits().stallTimeout();
    boolean clientsTurn = body.wantsInput() && (!continueOwed || body.hasReader());
    if (!clientsTurn) {
      link.deadline().clear();
    } else if (link.deadline().isOver(Deadline.Wait.BODY, timeout)) {
      body.fail(RequestSyntax.stalled(timeout));
    }
    body.deliver();
  }

  private void awaitReply() {
    ProxyError uploadError = upload == null ? null : upload.error();
    if (!asked && uploadError == null) {
      asked = true;
      pending.ask(() -> service.handler().handle(request));
    }
    inviteUpload();
    Reply reply = pending.take();
    if (reply != null) {
      begin(reply);
    } else if (uploadError != null) {
      pending.cancel();
      begin(ErrorReplies.reply(uploadError, service.nodeName()));
    }
  }

  private void inviteUpload() {
    if (continueOwed && upload != null && upload.hasReader()) {
      sendInterim(CONTINUE);
    }
  }

  private void sendInterim(ResponseHead head) {
    int status = head.status();
    boolean wanted =
        status == 100
            ? continueOwed
            : RequestSyntax.takesInterim(request, head) && link.hasRoomToWrite();
    if (wanted && !answered) {
      continueOwed &= status != 100;
      link.write(ReplyPlan.interim(head));
    }
  }

  private void begin(Reply reply) {
    Body body = reply.response().body();
    ReplyPlan plan;
    try {
      if (body instanceof Tunnel && upload != null && !upload.isComplete()) {
        throw new ProxyError(502, "http_upgrade_failed", "the protocol changed in mid-request");
      }
      plan = ReplyPlan.of(request.method(), request.isHttp10(), mayKeepAlive(), reply.response());
    } catch (IllegalArgumentException | ProxyError e) {
      PendingReply.giveUp(reply);
      begin(PendingReply.replyTo(e, service.nodeName()));
      return;
    }
    if (body instanceof Tunnel tunnel) {
      link.write(plan.head());
      tunnel.splice(
          link, service.limits().tunnelIdleTimeout(), bytes -> PendingReply.report(reply, bytes));
    } else if (body instanceof Interception interception) {
      link.write(plan.head());
      link.handTo(new TlsHandshake(link, request.account(), service, interception)::advance);
    } else {
      if (Framing.forbidsBody(request.method(), reply.response().head().status())) {
        body.discard();
      }
      if (plan.framing().equals(Framing.UNTIL_CLOSE)) {
        link.resetIfCutShort();
      }
      BodySender sender = new BodySender(link, plan.head(), plan.framing(), plan.body());
      transfer = new Transfer(reply, plan, sender, request.account().beginSending(plan.body()));
      inviteUpload(); // The response's body may depend on the request's, as an echo does.
    }
    answered = true;
  }

  private boolean mayKeepAlive() {
    boolean uploadCanEnd =
        upload == null
            || upload.isComplete()
            || (upload.error() == null
                && !continueOwed
                && request.body().length() - upload.receivedBytes() <= MAX_SKIPPED_BYTES);
    return uploadCanEnd && RequestSyntax.keepsAlive(request) && !service.draining().getAsBoolean();
  }

  private void send(Transfer current) {
    BodySender sender = current.sender();
    sender.advance();
    if (sender.isComplete()) {
      transfer = null;
      current.onEnd().run();
      PendingReply.report(current.reply(), sender.sentBytes());
      finish(current.plan().keepAlive());
    } else if (sender.error() != null) {
      abandon();
    }
  }

  private void finish(boolean keepAlive) {
    if (upload != null && !upload.isComplete()) {
      upload.skipRest();
    }
    if (keepAlive) {
      skipLimit = upload == null ? 0 : upload.receivedBytes() + MAX_SKIPPED_BYTES;
    } else {
      link.closeWhenSent(ErrorReplies.LINGER);
    }
  }

  private boolean skipUpload() {
    if (upload == null) {
      return true;
    }
    receive(upload);
    if (!upload.isComplete() && (upload.error() != null || upload.receivedBytes() > skipLimit)) {
      link.closeWhenSent(ErrorReplies.LINGER);
    }
    return upload.isComplete();
  }

  /** Ends the connection in a way that no client can take for a whole answer. */
  private void abandon() {
    answered = true;
    pending.cancel();
    Transfer unfinished = transfer;
    transfer = null;
    if (unfinished != null && unfinished.plan().framing().equals(Framing.UNTIL_CLOSE)) {
      link.close();
    } else {
      link.closeWhenSent(ErrorReplies.LINGER);
    }
    if (unfinished != null) {
      unfinished.sender().cancel();
      unfinished.onEnd().run();
      PendingReply.report(unfinished.reply(), unfinished.sender().sentBytes());
    }
    if (upload != null) {
      upload.fail(badBody(BodyReceiver.Fault.CUT_SHORT));
    }
  }

  static ProxyError badBody(BodyReceiver.Fault fault) {
    return RequestSyntax.refusal(
        400,
        switch (fault) {
          case CUT_SHORT -> "the request body was cut short";
          case BAD_CHUNK -> "the request body has a malformed chunk";
        });
  }
}
