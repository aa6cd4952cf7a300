package wayside.node.testing;

import static io.netty.handler.codec.http2.Http2FrameTypes.CONTINUATION;
import static io.netty.handler.codec.http2.Http2FrameTypes.DATA;
import static io.netty.handler.codec.http2.Http2FrameTypes.GO_AWAY;
import static io.netty.handler.codec.http2.Http2FrameTypes.HEADERS;
import static io.netty.handler.codec.http2.Http2FrameTypes.PING;
import static io.netty.handler.codec.http2.Http2FrameTypes.RST_STREAM;
import static io.netty.handler.codec.http2.Http2FrameTypes.SETTINGS;
import static io.netty.handler.codec.http2.Http2FrameTypes.WINDOW_UPDATE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http2.DefaultHttp2HeadersDecoder;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2Headers;
import java.io.ByteArrayOutputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** An HTTP/2 client that sends any frames, and opens a window only when it is told to. */
public final class Http2Client implements AutoCloseable {
  public static final int END_STREAM = 1;
  public static final int END_HEADERS = 4;
  public static final int MAX_FRAME_BYTES = 16_384;

  private static final int ACK = 1;

  /** What has come on a stream, or for stream 0 on the connection. */
  public static final class Stream {
    public final List<Http2Headers> heads = new ArrayList<>();
    public final StringBuilder body = new StringBuilder();
    public boolean ended;
    public Http2Error reset;
    public int sendWindow = 65_535;

    public String field(String name) {
      CharSequence value = heads.get(heads.size() - 1).get(name);
      return value == null ? null : value.toString();
    }

    public int status() {
      return Integer.parseInt(field(":status"));
    }
  }

  private final RawClient socket;
  private final String authority;
  private final DefaultHttp2HeadersDecoder decoder = new DefaultHttp2HeadersDecoder(true, 1 << 20);
  private final Map<Integer, Stream> streams = new HashMap<>();
  private final Map<Integer, Integer> settings = new HashMap<>();
  private Http2Error goAway;
  private int lastStream = -1;
  private int pongs;

  /** It never acknowledges the server's settings, which must hold all the same. */
  public Http2Client(Socket tls, String authority, int streamWindow) {
    this.socket = RawClient.over(tls);
    this.authority = authority;
    socket.send("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n");
    send(SETTINGS, 0, 0, ByteBuffer.allocate(6).putShort((short) 4).putInt(streamWindow).array());
    openWindow(0, 1 << 30);
  }

  public Stream stream(int id) {
    return streams.computeIfAbsent(id, unused -> new Stream());
  }

  public Map<Integer, Integer> settings() {
    return settings;
  }

  public Stream get(String path, String... namesAndValues) {
    return awaitEnd(ask("GET", path, true, namesAndValues));
  }

  /** Opens a stream, and returns its id. */
  public int ask(String method, String path, boolean last, String... namesAndValues) {
    List<String> all =
        new ArrayList<>(
            List.of(":method", method, ":scheme", "https", ":authority", authority, ":path", path));
    all.addAll(List.of(namesAndValues));
    return open(all, last);
  }

  public int open(List<String> namesAndValues, boolean last) {
    lastStream += 2;
    byte[] block = block(namesAndValues);
    for (int at = 0; at < block.length; at += MAX_FRAME_BYTES) {
      int end = Math.min(block.length, at + MAX_FRAME_BYTES);
      int flags = (at == 0 && last ? END_STREAM : 0) | (end == block.length ? END_HEADERS : 0);
      send(at == 0 ? HEADERS : CONTINUATION, flags, lastStream, Arrays.copyOfRange(block, at, end));
    }
    return lastStream;
  }

  /** Sends a body as the server's windows allow. */
  public void upload(int id, String body, boolean last) {
    int at = 0;
    do {
      await(() -> sendWindow(id) > 0);
      int size = Math.min(Math.min(MAX_FRAME_BYTES, sendWindow(id)), body.length() - at);
      stream(id).sendWindow -= size;
      stream(0).sendWindow -= size;
      byte[] part = body.substring(at, at + size).getBytes(ISO_8859_1);
      at += size;
      send(DATA, last && at == body.length() ? END_STREAM : 0, id, part);
    } while (at < body.length());
  }

  public int sendWindow(int id) {
    return Math.min(stream(id).sendWindow, stream(0).sendWindow);
  }

  public void openWindow(int id, int bytes) {
    send(WINDOW_UPDATE, 0, id, ByteBuffer.allocate(4).putInt(bytes).array());
  }

  public void cancel(int id) {
    send(RST_STREAM, 0, id, ByteBuffer.allocate(4).putInt((int) Http2Error.CANCEL.code()).array());
  }

  public void send(int type, int flags, int id, byte[] payload) {
    socket.send(
        ByteBuffer.allocate(9 + payload.length)
            .putInt(payload.length << 8 | type)
            .put((byte) flags)
            .putInt(id)
            .put(payload)
            .array());
  }

  /** Reads all that the server had to say about what has been sent so far. */
  public void sync() {
    // A pong may leave ahead of what the same turn brings about, so it takes two.
    for (int i = 0; i < 2; i++) {
      int before = pongs;
      send(PING, 0, 0, new byte[8]);
      await(() -> pongs > before);
    }
  }

  public Stream awaitEnd(int id) {
    await(() -> stream(id).ended || stream(id).reset != null);
    return stream(id);
  }

  public Http2Error awaitGoAway() {
    await(() -> goAway != null);
    return goAway;
  }

  public void awaitClose() {
    socket.readToEnd();
  }

  public void await(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      readFrame();
    }
  }

  @Override
  public void close() {
    socket.close();
  }

  /** Literal fields with no indexing and no Huffman code (RFC 7541, section 6.2.2). */
  public static byte[] block(List<String> namesAndValues) {
    ByteArrayOutputStream block = new ByteArrayOutputStream();
    for (int i = 0; i < namesAndValues.size(); i++) {
      if (i % 2 == 0) {
        block.write(0);
      }
      int length = namesAndValues.get(i).length();
      block.write(Math.min(length, 127));
      for (int rest = length - 127; rest >= 0; rest = rest < 128 ? -1 : rest >> 7) {
        block.write(rest < 128 ? rest : (rest & 127) | 128);
      }
      block.writeBytes(namesAndValues.get(i).getBytes(ISO_8859_1));
    }
    return block.toByteArray();
  }

  private void readFrame() {
    ByteBuffer head = read(9);
    int lengthAndType = head.getInt();
    int flags = head.get();
    int id = head.getInt();
    ByteBuffer payload = read(lengthAndType >>> 8);
    Stream stream = stream(id);
    switch ((byte) lengthAndType) {
      case DATA -> {
        stream.body.append(ISO_8859_1.decode(payload));
        stream.ended = (flags & END_STREAM) != 0;
      }
      case HEADERS -> {
        stream.heads.add(decode(id, payload));
        stream.ended = (flags & END_STREAM) != 0;
      }
      case RST_STREAM -> stream.reset = Http2Error.valueOf(payload.getInt());
      case WINDOW_UPDATE -> stream.sendWindow += payload.getInt();
      case GO_AWAY -> goAway = Http2Error.valueOf(payload.getInt(4));
      case PING -> pongs += flags & ACK;
      case SETTINGS -> {
        while (payload.hasRemaining()) {
          settings.put((int) payload.getShort(), payload.getInt());
        }
      }
      default -> throw new AssertionError("a frame of type " + (byte) lengthAndType);
    }
  }

  private Http2Headers decode(int id, ByteBuffer block) {
    try {
      return decoder.decodeHeaders(id, Unpooled.wrappedBuffer(block));
    } catch (Http2Exception e) {
      throw new AssertionError("the server's head is malformed", e);
    }
  }

  private ByteBuffer read(int count) {
    return ByteBuffer.wrap(socket.readBytes(count).getBytes(ISO_8859_1));
  }
}
