package wayside.node.wire;

import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpHeadersFactory;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Fields;

/**
 * Records field lines as the decoder reads them, if they could be sent on. To the decoder it looks
 * empty, so that it neither builds a table nor tidies the lines about framing.
 */
final class ReceivedFields extends EmptyHttpHeaders {
  private static final int USUAL_LINES = 8;

  private final List<String> lines = new ArrayList<>(2 * USUAL_LINES);

  @Override
  public HttpHeaders add(String name, Object value) {
    if (lines.size() == 2 * HeadParser.MAX_FIELD_LINES) {
      throw new TooLongHttpHeaderException("more than " + HeadParser.MAX_FIELD_LINES + " lines");
    }
    String text = value.toString();
    HeadWriter.checkField(name, text);
    lines.add(name);
    lines.add(text);
    return this;
  }

  int lineCount() {
    return lines.size() / 2;
  }

  Fields asReceived() {
    return Fields.of(lines);
  }

  static final class Factory implements HttpHeadersFactory {
    private @Nullable ReceivedFields latest;

    /** The lines so far of the head that is being read. */
    int lineCount() {
      return latest == null ? 0 : latest.lineCount();
    }

    void forget() {
      latest = null;
    }

    @Override
    public HttpHeaders newHeaders() {
      latest = new ReceivedFields();
      return latest;
    }

    @Override
    public HttpHeaders newEmptyHeaders() {
      return new ReceivedFields();
    }
  }
}
