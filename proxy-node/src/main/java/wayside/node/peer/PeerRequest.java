package wayside.node.peer;

import io.netty.handler.codec.http.QueryStringDecoder;
import java.io.ByteArrayOutputStream;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.message.Message;
import wayside.core.message.NodeId;
import wayside.core.miss.DocumentRequest;
import wayside.core.store.DocumentId;
import wayside.node.http.Fields;
import wayside.node.listener.ClientRequest;

/** Reads a request to the peer API. What is malformed is an {@link IllegalArgumentException}. */
final class PeerRequest {
  private final ClientRequest request;
  private final QueryStringDecoder target;

  PeerRequest(ClientRequest request) {
    this.request = request;
    this.target = new QueryStringDecoder(request.target());
  }

  String method() {
    return request.method();
  }

  String path() {
    return target.path();
  }

  Fields fields() {
    return request.fields();
  }

  InetAddress sender() {
    return request.client().getAddress();
  }

  NodeId from() {
    return new NodeId(Objects.requireNonNullElse(parameter(Protocol.FROM), ""));
  }

  DocumentRequest documentRequest() {
    DocumentId id = DocumentId.parse(path().substring(Protocol.DOCUMENTS.length()));
    String names = parameter(Protocol.TRAIL);
    List<NodeId> trail = new ArrayList<>();
    if (names != null) {
      for (String name : names.split(",", -1)) {
        trail.add(new NodeId(name));
      }
    }
    String to = parameter(Protocol.TO);
    boolean urgent = "true".equals(parameter(Protocol.URGENT));
    return new DocumentRequest(id, trail, to == null ? null : new NodeId(to), false, urgent);
  }

  <T> Mono<T> json(Class<T> type) {
    return request
        .body()
        .chunks()
        .collect(JsonText::new, (text, chunk) -> text.add(chunk, 0, chunk.length))
        .map(text -> PeerJson.read(text.take(), type));
  }

  /** Passes on each line of the body as it arrives, but for messages of an unknown kind. */
  Mono<Void> messages(Consumer<Message> receiver) {
    JsonText line = new JsonText();
    Runnable endLine =
        () -> {
          String json = new String(line.take(), StandardCharsets.UTF_8);
          Message message = json.isBlank() ? null : PeerJson.readLine(json);
          if (message != null) {
            receiver.accept(message);
          }
        };
    return request
        .body()
        .chunks()
        .doOnNext(chunk -> line.addLines(chunk, endLine))
        .then(Mono.fromRunnable(endLine));
  }

  private @Nullable String parameter(String name) {
    List<String> values = target.parameters().get(name);
    return values == null ? null : values.get(0);
  }

  /** One JSON value as it arrives. */
  private static final class JsonText {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    void add(byte[] chunk, int from, int to) {
      if (bytes.size() + to - from > Protocol.MAX_JSON_BYTES) {
        throw new Refusal(413, "the limit is " + Protocol.MAX_JSON_BYTES + " bytes");
      }
      bytes.write(chunk, from, to - from);
    }

    void addLines(byte[] chunk, Runnable atLineEnd) {
      int start = 0;
      for (int i = 0; i < chunk.length; i++) {
        if (chunk[i] == '\n') {
          add(chunk, start, i);
          atLineEnd.run();
          start = i + 1;
        }
      }
      add(chunk, start, chunk.length);
    }

    byte[] take() {
      byte[] json = bytes.toByteArray();
      bytes.reset();
      return json;
    }
  }
}
