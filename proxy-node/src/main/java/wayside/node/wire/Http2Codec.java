package wayside.node.wire;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http2.DefaultHttp2Connection;
import io.netty.handler.codec.http2.DefaultHttp2ConnectionDecoder;
import io.netty.handler.codec.http2.DefaultHttp2ConnectionEncoder;
import io.netty.handler.codec.http2.DefaultHttp2FrameReader;
import io.netty.handler.codec.http2.DefaultHttp2FrameWriter;
import io.netty.handler.codec.http2.DefaultHttp2HeadersDecoder;
import io.netty.handler.codec.http2.DefaultHttp2HeadersEncoder;
import io.netty.handler.codec.http2.DefaultHttp2RemoteFlowController;
import io.netty.handler.codec.http2.Http2CodecUtil;
import io.netty.handler.codec.http2.Http2Connection;
import io.netty.handler.codec.http2.Http2ConnectionAdapter;
import io.netty.handler.codec.http2.Http2ConnectionDecoder;
import io.netty.handler.codec.http2.Http2ConnectionEncoder;
import io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2FrameAdapter;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.handler.codec.http2.Http2HeadersEncoder;
import io.netty.handler.codec.http2.Http2RemoteFlowController;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2Stream;
import io.netty.handler.codec.http2.UniformStreamByteDistributor;
import org.jspecify.annotations.Nullable;

/**
 * The server's end of Netty's HTTP/2 codec, run by a link's owner. It sits on a channel in memory
 * and not in the link's pipeline, so that every byte in and out still passes the link's limits. It
 * is given only what the windows admit, and so queues nothing.
 */
@SuppressWarnings(
    "FutureReturnValueIgnored") // Writes end at once, and the link watches the socket.
public final class Http2Codec {
  public static final int MAX_STREAMS = 100;

  /** For all uploads together. Each has the protocol's 64 KB. */
  private static final int CONNECTION_WINDOW_BYTES = 256 * 1024;

  /** A full frame then fills one TLS record. */
  private static final int MAX_DATA_BYTES =
      Http2CodecUtil.DEFAULT_MAX_FRAME_SIZE - Http2CodecUtil.FRAME_HEADER_LENGTH;

  /** The codec's objects and its two tables of fields. */
  private static final int STATE_BYTES = 16 * 1024;

  /** What arrives. It is called from within the codec, so it should only take note. */
  public interface Streams {
    /** The head of a request, or its trailers. */
    void onHeaders(int stream, Http2Headers headers, boolean last);

    /** The bytes are lent for the call, and stay in the window until they are consumed. */
    void onData(int stream, ByteBuf bytes, boolean last);

    /** By a reset from either side, or by its proper end. */
    void onClosed(int stream);
  }

  private final Link link;
  private final Http2Frames frames;
  private final EmbeddedChannel channel = new EmbeddedChannel();
  private final Http2Connection connection = new DefaultHttp2Connection(true);
  private final Http2ConnectionHandler handler;
  private final ChannelHandlerContext context;
  private final ChannelHandlerContext outputContext;
  private @Nullable ByteBuf output;
  private boolean broken;
  private boolean pausedForUploads;

  public Http2Codec(Link link, int fieldBytes, Streams streams) {
    this.link = link;
    this.frames = new Http2Frames(link);
    connection
        .remote()
        .flowController(
            new DefaultHttp2RemoteFlowController(
                connection, new UniformStreamByteDistributor(connection)));
    Http2ConnectionEncoder encoder =
        new DefaultHttp2ConnectionEncoder(
            connection, new DefaultHttp2FrameWriter(new BoundedHeadersEncoder()));
    Http2ConnectionDecoder decoder =
        new DefaultHttp2ConnectionDecoder(
            connection,
            encoder,
            new DefaultHttp2FrameReader(new DefaultHttp2HeadersDecoder(true, true, fieldBytes)));
    decoder.frameListener(new Listener(streams));
    connection.addListener(
        new Http2ConnectionAdapter() {
          @Override
          public void onStreamClosed(Http2Stream stream) {
            streams.onClosed(stream.id());
          }
        });
    // Extended CONNECT is not offered, so browsers open their WebSockets over HTTP/1.1.
    Http2Settings settings =
        new Http2Settings().maxConcurrentStreams(MAX_STREAMS).maxHeaderListSize(fieldBytes);
    this.handler = new Handler(decoder, encoder, settings);
    channel.config().setAllocator(link.channel().alloc());
    channel.pipeline().addLast(new Output(), handler);
    this.context = channel.pipeline().lastContext();
    this.outputContext = channel.pipeline().firstContext();
    attempt(
        () ->
            decoder
                .flowController()
                .incrementWindowSize(
                    connection.connectionStream(),
                    CONNECTION_WINDOW_BYTES - Http2CodecUtil.DEFAULT_WINDOW_SIZE));
  }

  /**
   * Decodes one frame, if one has arrived. Frames can call for answers, so none is read while the
   * client takes none; nor while memory is short and uploads already hold these many bytes.
   */
  public boolean read(int unreadBytes) {
    pausedForUploads = unreadBytes > Link.LEAN_BYTES && link.isShortOfMemory();
    if (broken || pausedForUploads || !link.hasRoomToWrite()) {
      return false;
    }
    try {
      ByteBuf frame = frames.next();
      if (frame != null) {
        channel.pipeline().fireChannelRead(frame);
        handOver(Link.LEAN_BYTES);
      }
      return frame != null;
    } catch (Http2Exception e) {
      handler.onError(context, false, e);
      return false;
    }
  }

  /** Whether a request's head has begun to arrive, and not ended. */
  public boolean isWithinHead() {
    return frames.headBytes() > 0;
  }

  /** Whether the connection has failed, and the client has been told why. */
  public boolean isBroken() {
    return broken;
  }

  /** Netty holds a client to the limit only once it has acknowledged it. */
  public boolean hasTooManyStreams() {
    return connection.numActiveStreams() > MAX_STREAMS;
  }

  /**
   * Charges a request's head to the client, and returns what pays it back. Null if there is no
   * room, which for a usual head on an otherwise idle connection there always is, as in HTTP/1.1.
   */
  public @Nullable Runnable holdHead(int textBytes, int lines) {
    int cost = HeadParser.costOf(textBytes, lines);
    boolean modest = cost <= HeadParser.USUAL_COST_BYTES && connection.numActiveStreams() == 1;
    if (!modest && !link.admitsHead("another stream")) {
      return null;
    }
    link.account().spend(cost);
    return () -> link.account().spend(-cost);
  }

  /** How many bytes of a body the client's windows admit in the next frame. It can be negative. */
  public int window(int id) {
    Http2RemoteFlowController windows = handler.encoder().flowController();
    int window =
        Math.min(
            windows.windowSize(connection.stream(id)),
            windows.windowSize(connection.connectionStream()));
    return Math.min(window, link.isShortOfMemory() ? Link.LEAN_BYTES : MAX_DATA_BYTES);
  }

  public void writeHeaders(int id, Http2Headers headers, boolean last) {
    handler.encoder().writeHeaders(context, id, headers, 0, last, context.newPromise());
    handOver(Link.LEAN_BYTES);
  }

  /** Takes over the bytes, which must fit the {@link #window}. */
  public void writeData(int id, ByteBuf bytes, boolean last) {
    handler.encoder().writeData(context, id, bytes, 0, last, context.newPromise());
    handler.flush(context);
    handOver(Link.LEAN_BYTES / 4);
  }

  /** Lets the client send this much more on a stream. */
  public void consume(int id, int bytes) {
    Http2Stream stream = connection.stream(id);
    if (stream != null && bytes > 0) {
      attempt(() -> handler.decoder().flowController().consumeBytes(stream, bytes));
    }
  }

  public void reset(int id, Http2Error error) {
    if (connection.stream(id) != null) {
      handler.resetStream(context, id, error.code(), context.newPromise());
    }
  }

  /** Resets a stream that the client should not have opened. */
  public void refuse(int id) {
    frames.countWaste();
    reset(id, Http2Error.REFUSED_STREAM);
  }

  /** Tells the client, once, to open no more streams. */
  public void goAway() {
    if (!connection.goAwaySent()) {
      handler.goAway(
          context,
          connection.remote().lastStreamCreated(),
          Http2Error.NO_ERROR.code(),
          Unpooled.EMPTY_BUFFER,
          context.newPromise());
    }
  }

  /** Ends the owner's turn: gives the link what was written, and says what the streams hold. */
  public void flush(int unreadBytes, int unwrittenBytes) {
    channel.runPendingTasks();
    handOver(0);
    link.holdHead(STATE_BYTES + 2 * frames.headBytes());
    link.holdUnread(unreadBytes);
    link.holdUnwritten(unwrittenBytes);
    if (pausedForUploads && unreadBytes <= Link.LEAN_BYTES) {
      link.wake();
    }
  }

  /** Gives the link what was written, and frees the codec. */
  public void close() {
    broken = true;
    outputContext.close();
    flush(0, 0);
  }

  private void handOver(int leastBytes) {
    ByteBuf bytes = output;
    if (bytes != null && bytes.readableBytes() >= leastBytes) {
      output = null;
      link.write(bytes);
    }
  }

  private interface Step {
    void run() throws Http2Exception;
  }

  private void attempt(Step step) {
    try {
      step.run();
    } catch (Http2Exception e) {
      handler.onError(context, true, e);
    }
  }

  /** Joins the codec's many small buffers. */
  private final class Output extends ChannelOutboundHandlerAdapter {
    @Override
    public void write(ChannelHandlerContext unused, Object message, ChannelPromise promise) {
      ByteBuf bytes = (ByteBuf) message;
      if (output == null) {
        output = link.channel().alloc().ioBuffer(bytes.readableBytes());
      }
      output.writeBytes(bytes);
      bytes.release();
      promise.trySuccess();
    }
  }

  private final class Handler extends Http2ConnectionHandler {
    Handler(
        Http2ConnectionDecoder decoder, Http2ConnectionEncoder encoder, Http2Settings settings) {
      super(decoder, encoder, settings);
    }

    @Override
    protected void onConnectionError(
        ChannelHandlerContext own, boolean outbound, Throwable cause, Http2Exception error) {
      broken = true;
      super.onConnectionError(own, outbound, cause, error);
    }

    /** A client can have the server reset its streams, to the same end as resetting them itself. */
    @Override
    protected void onStreamError(
        ChannelHandlerContext own,
        boolean outbound,
        Throwable cause,
        Http2Exception.StreamException error) {
      // What was in flight when this end reset a stream is no fault of the client's.
      if (error.error() != Http2Error.STREAM_CLOSED) {
        frames.countWaste();
      }
      super.onStreamError(own, outbound, cause, error);
    }
  }

  private static final class Listener extends Http2FrameAdapter {
    private final Streams streams;

    Listener(Streams streams) {
      this.streams = streams;
    }

    @Override
    public void onHeadersRead(
        ChannelHandlerContext unused,
        int stream,
        Http2Headers headers,
        int dependency,
        short weight,
        boolean exclusive,
        int padding,
        boolean last) {
      streams.onHeaders(stream, headers, last);
    }

    @Override
    public int onDataRead(
        ChannelHandlerContext unused, int stream, ByteBuf bytes, int padding, boolean last) {
      streams.onData(stream, bytes, last);
      return padding;
    }
  }

  /** Netty would keep as large a table of fields as the client allows, which may be 4 GB. */
  private static final class BoundedHeadersEncoder extends DefaultHttp2HeadersEncoder {
    BoundedHeadersEncoder() {
      super(Http2HeadersEncoder.NEVER_SENSITIVE, /* ignoreMaxHeaderListSize= */ true);
    }

    @Override
    public void maxHeaderTableSize(long bytes) throws Http2Exception {
      if (bytes < maxHeaderTableSize()) {
        super.maxHeaderTableSize(bytes);
      }
    }
  }
}
