package wayside.node.listener;

import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Headers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import wayside.node.http.ProxyError;
import wayside.node.wire.Deadline;
import wayside.node.wire.Http2Codec;
import wayside.node.wire.Link;

/** Reads a client's HTTP/2 requests, and lets their responses take turns on the link. */
final class Http2Connection implements Http2Codec.Streams {
  private final Link link;
  private final ClientAccount account;
  private final ClientListener.Service service;
  private final Http2Codec codec;

  /** By stream, with the one that has waited longest for its turn first. */
  private final Map<Integer, Http2Exchange> exchanges = new LinkedHashMap<>();

  private int lastStream;
  private int unreadBytes;
  private boolean progressed = true;

  Http2Connection(Link link, ClientAccount account, ClientListener.Service service) {
    this.link = link;
    this.account = account;
    this.service = service;
    this.codec = new Http2Codec(link, service.limits().fieldBytes(), this);
    link.alsoStalledIf(this::checkStalled);
  }

  void advance() {
    while (link.failure() == null && codec.read(unreadBytes)) {
      // The codec tells what it has read through the methods below.
    }
    if (link.failure() != null || link.hasInputEnded() || codec.isBroken()) {
      close();
      return;
    }
    List.copyOf(exchanges.values()).forEach(Http2Exchange::advance);
    sendInTurns();
    exchanges.values().removeIf(Http2Exchange::hasEnded);

    if (service.draining().getAsBoolean()) {
      codec.goAway();
    }
    if (hasWaitedEnough()) {
      codec.goAway();
      close();
      return;
    }
    unreadBytes = 0;
    int unwrittenBytes = 0;
    for (Http2Exchange exchange : exchanges.values()) {
      unreadBytes += exchange.unreadBytes();
      unwrittenBytes += exchange.unwrittenBytes();
    }
    codec.flush(unreadBytes, unwrittenBytes);
  }

  @Override
  public void onHeaders(int stream, Http2Headers headers, boolean last) {
    if (stream <= lastStream) {
      Http2Exchange known = exchanges.get(stream);
      if (known != null) {
        known.endUpload(); // Trailers are dropped, as they are in HTTP/1.1.
      }
      return;
    }
    lastStream = stream;
    if (codec.hasTooManyStreams()) {
      codec.refuse(stream);
      return;
    }
    link.deadline().clear();
    Runnable release = codec.holdHead(Http2Heads.textBytes(headers), headers.size());
    if (release == null) {
      ProxyError refusal =
          new ProxyError(503, "connection_limit_reached", "no memory for a stream");
      codec.writeHeaders(
          stream,
          Http2Heads.of(ErrorReplies.reply(refusal, service.nodeName()).response().head(), 0),
          true);
      if (!last) {
        codec.reset(stream, Http2Error.NO_ERROR);
      }
      return;
    }
    Http2Exchange exchange =
        new Http2Exchange(link, account, service, codec, stream, headers, release);
    exchanges.put(stream, exchange);
    if (last) {
      exchange.endUpload();
    }
  }

  @Override
  public void onData(int stream, ByteBuf bytes, boolean last) {
    Http2Exchange exchange = exchanges.get(stream);
    if (exchange != null) {
      unreadBytes += bytes.readableBytes();
      exchange.receive(bytes);
      if (last) {
        exchange.endUpload();
      }
    }
  }

  @Override
  public void onClosed(int stream) {
    Http2Exchange exchange = exchanges.get(stream);
    if (exchange != null) {
      exchange.noteClosed();
    }
  }

  /** A frame for each stream in turn, so that a small response does not wait behind a large one. */
  private void sendInTurns() {
    boolean sent = true;
    while (sent) {
      sent = false;
      for (Http2Exchange exchange : List.copyOf(exchanges.values())) {
        if (exchange.sendFrame()) {
          sent = true;
          progressed = true;
          exchanges.remove(exchange.stream());
          exchanges.put(exchange.stream(), exchange);
        }
      }
    }
  }

  /** Frames that are no part of a request, such as pings, do not keep a connection open. */
  private boolean hasWaitedEnough() {
    if (codec.isWithinHead() && link.hasRoomToWrite()) {
      return link.deadline().isOver(Deadline.Wait.HEAD, service.limits().headTimeout());
    }
    if (!exchanges.isEmpty()) {
      link.deadline().clear();
      return false;
    }
    return service.draining().getAsBoolean()
        || link.deadline().isOver(Deadline.Wait.NEXT_MESSAGE, service.limits().idleTimeout());
  }

  /** A client can stall by keeping its windows shut, while its socket takes all that is sent. */
  private boolean checkStalled() {
    boolean waiting = exchanges.values().stream().anyMatch(Http2Exchange::waitsForWindow);
    boolean stalled = waiting && !progressed;
    progressed = !waiting;
    return stalled;
  }

  private void close() {
    link.closeWhenSent(ErrorReplies.LINGER);
    codec.close();
    exchanges.values().forEach(Http2Exchange::end);
    exchanges.clear();
  }
}
