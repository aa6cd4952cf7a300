package wayside.node.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.socket.SocketChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.listener.Reply;
import wayside.node.testing.OnBothTransports;
import wayside.node.testing.RawClient;

/** Both transports must treat a peer that has stopped sending in the same way. */
class LinkTest extends OnBothTransports {
  private static final int STEP = 1000;

  @Test
  void readAheadStaysBoundedWhenThePeerHasClosed() throws IOException {
    ServerSocket server = own(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
    SocketChannel channel = loops.newSocket();
    channel.config().setAutoRead(false);
    loops.group().register(channel).syncUninterruptibly();
    Link link =
        channel
            .eventLoop()
            .submit(() -> new Link(channel, loops.budget().newAccount(), STEP, BRIEF))
            .syncUninterruptibly()
            .getNow();
    channel.config().setRecvByteBufAllocator(new FixedRecvByteBufAllocator(STEP));
    channel.connect(server.getLocalSocketAddress()).syncUninterruptibly();
    try (Socket peer = server.accept()) {
      peer.getOutputStream().write(new byte[30 * STEP]);
    }

    IntSummaryStatistics taken = new IntSummaryStatistics();
    CompletableFuture<Boolean> complete = new CompletableFuture<>();
    Runnable takeInput =
        () -> {
          taken.accept(link.input().readableBytes());
          link.input().skipBytes(link.input().readableBytes());
          if (link.hasInputEnded()) {
            complete.complete(link.isInputComplete());
            link.close();
          }
        };
    var slowReader =
        channel
            .eventLoop()
            .scheduleWithFixedDelay(() -> link.run(takeInput), 0, 1, TimeUnit.MILLISECONDS);
    assertThat(soon(complete)).isTrue();
    slowReader.cancel(false);
    assertThat(taken.getSum()).isEqualTo(30 * STEP);
    assertThat(taken.getMax()).isLessThanOrEqualTo(2 * STEP);
  }

  @Test
  void aHalfClosedPeerIsSentMoreThanTheKernelCanBuffer() {
    Body large = new Body.Held(Collections.nCopies(32, new byte[1 << 20]), 32 << 20);
    Reply reply =
        new Reply(new Response(new ResponseHead(200, "OK", Fields.NONE), large), bytes -> {});
    RawClient client = client(request -> Mono.just(reply).delayElement(BRIEF));
    client.ask("GET", "/");
    client.halfClose();
    assertThat(client.read().complete()).isTrue();
  }
}
