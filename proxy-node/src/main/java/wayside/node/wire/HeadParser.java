package wayside.node.wire;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseDecoder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;

/**
 * Netty's HTTP decoder, made to read one head when asked and to leave whatever follows in the
 * link's input. {@link Framing} alone says where a body ends.
 */
public final class HeadParser {
  /** Bounds the work that is done for each line of a head, here and by every later reader. */
  public static final int MAX_FIELD_LINES = 500;

  /** The objects of an exchange, and those of each line of its head. */
  private static final int EXCHANGE_BYTES = 3 * 1024;

  private static final int LINE_BYTES = 96;

  /** A head that costs no more than this, and comes all at once, is never refused. */
  static final int USUAL_COST_BYTES = 16 * 1024;

  /** The decoder keeps a buffer as long as its longest line, so a longer head gets it replaced. */
  private static final int REUSABLE_BYTES = 2 * 1024;

  private final Link link;
  private final boolean requests;
  private final HttpDecoderConfig config;
  private final ReceivedFields.Factory fields = new ReceivedFields.Factory();
  private final ChannelHandlerContext context;

  private final List<Object> parsed = new ArrayList<>(2);
  private final HeadRepair repair;
  private Decoder decoder;
  private int takenBytes;

  private HeadParser(Link link, boolean requests, int lineBytes, int fieldBytes) {
    this.link = link;
    this.context = link.channel().pipeline().lastContext();
    this.requests = requests;
    this.repair = new HeadRepair(requests);
    this.config =
        new HttpDecoderConfig()
            .setMaxInitialLineLength(lineBytes)
            .setMaxHeaderSize(fieldBytes)
            .setHeadersFactory(fields)
            // Some small servers end lines with a bare LF. In a request it allows smuggling.
            .setStrictLineParsing(requests);
    this.decoder = newDecoder();
  }

  public static HeadParser ofRequests(Link link, int lineBytes, int fieldBytes) {
    return new HeadParser(link, true, lineBytes, fieldBytes);
  }

  public static HeadParser ofResponses(Link link, int lineBytes, int fieldBytes) {
    return new HeadParser(link, false, lineBytes, fieldBytes);
  }

  /** The read-ahead that a link needs: the decoder takes no part of a line until it has all. */
  public static int readAheadFor(int lineBytes, int fieldBytes) {
    return Math.max(lineBytes, fieldBytes) + 2 * "\r\n".length();
  }

  /** The fields of a parsed head, exactly as they arrived. */
  public static Fields fieldsOf(HttpMessage head) {
    return head.headers() instanceof ReceivedFields received ? received.asReceived() : Fields.NONE;
  }

  /**
   * Throws a {@link ProxyError} if the head is large or unfinished, and there is no memory for it.
   */
  public @Nullable HttpRequest nextRequest() {
    return (HttpRequest) nextHead();
  }

  /** Fails as {@link #nextRequest} does. */
  public @Nullable HttpResponse nextResponse() {
    return (HttpResponse) nextHead();
  }

  private @Nullable Object nextHead() {
    ByteBuf input = link.input();
    int available = input.readableBytes();
    int before = -1;
    while (parsed.isEmpty() && input.isReadable() && input.readerIndex() != before) {
      before = input.readerIndex();
      try {
        ByteBuf line = repair.nextLine(input);
        decoder.step(context, line == null ? input : line, parsed);
      } catch (Exception e) {
        throw new IllegalStateException("the decoder reports bad input as a result", e);
      }
    }
    Object head = parsed.isEmpty() ? null : parsed.get(0);
    parsed.clear(); // After the head comes at most the decoder's shared marker for "no body".
    takenBytes += available - input.readableBytes();
    int costBytes = takenBytes == 0 ? 0 : costOf(takenBytes, fields.lineCount());
    link.holdHead(costBytes);
    if (head == null) {
      link.awaitInput();
      if (available > 0) {
        requireRoom();
      }
    } else {
      if (costBytes > USUAL_COST_BYTES) {
        requireRoom();
      }
      decoder = takenBytes > REUSABLE_BYTES ? newDecoder() : decoder;
      fields.forget();
      repair.reset();
      takenBytes = 0;
    }
    return head;
  }

  /** The text is held as it was read, and again as it is passed on. */
  static int costOf(int textBytes, int lines) {
    return EXCHANGE_BYTES + 2 * textBytes + LINE_BYTES * lines;
  }

  private void requireRoom() {
    String what = "a large or unfinished head";
    if (!link.admitsHead(what)) {
      throw new ProxyError(503, "connection_limit_reached", link.noMemoryFor(what));
    }
  }

  private Decoder newDecoder() {
    return requests ? new Requests(config) : new Responses(config);
  }

  private interface Decoder {
    void step(ChannelHandlerContext context, ByteBuf input, List<Object> output) throws Exception;
  }

  private static final class Requests extends HttpRequestDecoder implements Decoder {
    Requests(HttpDecoderConfig config) {
      super(config);
    }

    @Override
    public void step(ChannelHandlerContext context, ByteBuf input, List<Object> output)
        throws Exception {
      decode(context, input, output);
    }

    @Override
    protected boolean isContentAlwaysEmpty(HttpMessage head) {
      return true;
    }
  }

  private static final class Responses extends HttpResponseDecoder implements Decoder {
    Responses(HttpDecoderConfig config) {
      super(config);
    }

    @Override
    public void step(ChannelHandlerContext context, ByteBuf input, List<Object> output)
        throws Exception {
      decode(context, input, output);
    }

    @Override
    protected boolean isContentAlwaysEmpty(HttpMessage head) {
      return true;
    }
  }
}
