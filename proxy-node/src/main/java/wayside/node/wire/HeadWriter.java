package wayside.node.wire;

import io.netty.handler.codec.http.HttpHeaderValidationUtil;
import java.nio.ByteBuffer;
import java.util.Arrays;
import wayside.node.http.Body;
import wayside.node.http.FieldNames;
import wayside.node.http.Fields;
import wayside.node.http.ResponseHead;

/**
 * Spells out a message head, one byte for each char. Netty's encoder would write a target's
 * non-ASCII bytes as UTF-8, and keep the head and the body in separate writes.
 *
 * <p>Text that could break out of its place is an {@link IllegalArgumentException}.
 */
public final class HeadWriter {
  /** Room for the status line or method, and for the lines about framing and the connection. */
  private static final int SPARE_BYTES = 64;

  private static final char DELETE = 0x7f;
  private static final char HIGHEST_BYTE = 0xff;
  private static final boolean[] TOKEN_CHARS = tokenChars();

  private byte[] bytes;
  private int length;

  private HeadWriter(int expectedBytes) {
    bytes = new byte[expectedBytes + SPARE_BYTES];
  }

  /** Begins a request with its Host, and those of its fields that are wanted. */
  public static HeadWriter request(
      String method, String target, String host, Fields fields, FieldNames unwanted) {
    if (!isToken(method) || !isTarget(target)) {
      throw new IllegalArgumentException("the method or target has a character that HTTP forbids");
    }
    HeadWriter head = new HeadWriter(target.length() + fields.wireBytes());
    head.text(method).mark(' ').text(target).text(" HTTP/1.1").endLine();
    head.add("Host", host);
    return head.addAllBut(unwanted, fields);
  }

  /** Begins a response with those of its fields that are wanted. */
  public static HeadWriter response(ResponseHead response, FieldNames unwanted) {
    checkStatusLine(response);
    HeadWriter head = new HeadWriter(response.fields().wireBytes());
    head.text("HTTP/1.1 ")
        .text(Integer.toString(response.status()))
        .mark(' ')
        .text(response.reason())
        .endLine();
    return head.addAllBut(unwanted, response.fields());
  }

  public void add(String name, String value) {
    checkField(name, value);
    text(name).mark(':').mark(' ').text(value).endLine();
  }

  public void add(Framing framing) {
    if (framing.chunked()) {
      text("Transfer-Encoding: chunked").endLine();
    } else if (framing.length() != Body.UNKNOWN_LENGTH) {
      text("Content-Length: ").text(Long.toString(framing.length())).endLine();
    }
  }

  public ByteBuffer finish() {
    endLine();
    return ByteBuffer.wrap(bytes, 0, length);
  }

  public static void requireWritable(ResponseHead response) {
    checkStatusLine(response);
    response.fields().forEach(HeadWriter::checkField);
  }

  private static void checkStatusLine(ResponseHead response) {
    if (!isStatusLine(response.status(), response.reason())) {
      throw new IllegalArgumentException(
          "the status line of a " + response.status() + " is not valid");
    }
  }

  public static boolean isStatusLine(int status, String reason) {
    return status >= 100 && status <= 999 && isText(reason);
  }

  public static boolean isTarget(String target) {
    return !target.isEmpty()
        && isText(target)
        && target.indexOf(' ') < 0
        && target.indexOf('\t') < 0;
  }

  static void checkField(String name, String value) {
    if (!isToken(name) || !isText(value)) {
      throw new IllegalArgumentException("a field has a character that HTTP forbids");
    }
  }

  public static boolean isToken(String word) {
    for (int i = 0; i < word.length(); i++) {
      char c = word.charAt(i);
      if (c >= TOKEN_CHARS.length || !TOKEN_CHARS[c]) {
        return false;
      }
    }
    return !word.isEmpty();
  }

  public static boolean isText(String value) {
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if ((c < ' ' && c != '\t') || c == DELETE || c > HIGHEST_BYTE) {
        return false;
      }
    }
    return true;
  }

  private HeadWriter addAllBut(FieldNames unwanted, Fields fields) {
    fields.forEach(
        (name, value) -> {
          if (!unwanted.contains(name)) {
            add(name, value);
          }
        });
    return this;
  }

  @SuppressWarnings("deprecation") // It takes each char's low byte, which is all that these have.
  private HeadWriter text(String checked) {
    makeRoom(checked.length());
    checked.getBytes(0, checked.length(), bytes, length);
    length += checked.length();
    return this;
  }

  private HeadWriter mark(char c) {
    makeRoom(1);
    bytes[length++] = (byte) c;
    return this;
  }

  private void endLine() {
    mark('\r').mark('\n');
  }

  private void makeRoom(int count) {
    if (count > bytes.length - length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + count));
    }
  }

  private static boolean[] tokenChars() {
    boolean[] allowed = new boolean[DELETE];
    for (char c = 0; c < allowed.length; c++) {
      allowed[c] = HttpHeaderValidationUtil.validateToken(String.valueOf(c)) < 0;
    }
    return allowed;
  }
}
