package wayside.node.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.HttpMessage;
import java.net.ProtocolException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;

/**
 * A Jazzer target: any bytes are a message or a refusal, the same however they are cut into
 * packets, and no field that is accepted could end a line when it is passed on.
 */
public final class ParserFuzzer {
  private static final int LIMIT_BYTES = 4096;
  private static final List<String> STARTS =
      List.of(
          "",
          "POST / HTTP/1.1\r\n",
          "HTTP/1.1 200 OK\r\n",
          "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n");
  private static final String REFUSED = "refused";
  private static final String UNFINISHED = "unfinished";

  /** It only holds the input: its channel is never connected. */
  private static final Link LINK = unconnectedLink();

  private final byte[] input;
  private final int packetBytes;
  private int sent;

  private ParserFuzzer(byte[] input, int packetBytes) {
    this.input = input;
    this.packetBytes = packetBytes;
  }

  public static void fuzzerTestOneInput(byte[] input) {
    String text = new String(input, StandardCharsets.ISO_8859_1);
    for (String start : STARTS) {
      byte[] message = (start + text).getBytes(StandardCharsets.ISO_8859_1);
      boolean request = !(start + text).startsWith("HTTP");
      assertThat(new ParserFuzzer(message, 1 + input.length % 7).read(request))
          .isEqualTo(new ParserFuzzer(message, message.length).read(request));
    }
  }

  /** What the first message says, and where it ends. */
  private String read(boolean request) {
    LINK.input().skipBytes(LINK.input().readableBytes());
    HeadParser parser =
        request
            ? HeadParser.ofRequests(LINK, LIMIT_BYTES, LIMIT_BYTES)
            : HeadParser.ofResponses(LINK, LIMIT_BYTES, LIMIT_BYTES);
    HttpMessage head = next(() -> request ? parser.nextRequest() : parser.nextResponse());
    if (head == null || head.decoderResult().isFailure()) {
      return head == null ? UNFINISHED : REFUSED;
    }
    Fields fields = HeadParser.fieldsOf(head);
    assertThat(String.join("", fields.namesAndValues())).doesNotContain("\r", "\n", "\0");
    try {
      boolean http10 = head.protocolVersion().minorVersion() == 0;
      Framing framing = request ? Framing.ofRequest(fields, http10) : Framing.ofResponse(fields);
      return fields + " " + framing + " " + (framing.chunked() ? chunks(request) : end());
    } catch (ProxyError | ProtocolException e) {
      return REFUSED;
    }
  }

  private String chunks(boolean request) throws ProtocolException {
    ChunkReader reader = new ChunkReader(!request);
    StringBuilder body = new StringBuilder();
    while (true) {
      long ahead = reader.dataAhead(LINK.input(), body.length());
      int count = (int) Math.min(ahead, LINK.input().readableBytes());
      if (reader.isComplete()) {
        return body + end();
      } else if (count != 0) {
        body.append(LINK.input().readCharSequence(count, StandardCharsets.ISO_8859_1));
      } else if (!sendPacket()) {
        return UNFINISHED;
      }
    }
  }

  /** Sends packets until the parser has a head; null if they run out first. */
  private HttpMessage next(Supplier<HttpMessage> parse) {
    HttpMessage head = null;
    while (head == null && sendPacket()) {
      head = parse.get();
    }
    return head;
  }

  private boolean sendPacket() {
    int count = Math.min(packetBytes, input.length - sent);
    LINK.received(Unpooled.copiedBuffer(input, sent, count));
    sent += count;
    return count > 0;
  }

  private String end() {
    return "ends at " + (sent - LINK.input().readableBytes());
  }

  private static Link unconnectedLink() {
    SocketChannel channel = new NioSocketChannel();
    new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory())
        .register(channel)
        .syncUninterruptibly();
    ConnectionBudget budget = new ConnectionBudget(1 << 30, new Overload(() -> 0));
    return new Link(channel, budget.newAccount(), LIMIT_BYTES, Duration.ofSeconds(1));
  }
}
