package wayside.node.peer;

import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Gathers JSON as it arrives, and refuses a value over the protocol's limit. WebFlux's decoders
 * keep an object for each chunk, so a body in tiny chunks would cost them many times that limit.
 */
final class JsonBuffer {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

  private JsonBuffer() {}

  static Mono<byte[]> whole(Flux<byte[]> chunks) {
    return chunks
        .collect(JsonBuffer::new, (buffer, chunk) -> buffer.add(chunk, 0, chunk.length))
        .map(JsonBuffer::take);
  }

  /** Passes on each line as soon as it has arrived. The last needs no line end. */
  static Mono<Void> eachLine(Flux<byte[]> chunks, Consumer<byte[]> reader) {
    JsonBuffer line = new JsonBuffer();
    return chunks
        .doOnNext(chunk -> line.addLines(chunk, reader))
        .then(Mono.fromRunnable(() -> reader.accept(line.take())));
  }

  private void addLines(byte[] chunk, Consumer<byte[]> reader) {
    int start = 0;
    for (int i = 0; i < chunk.length; i++) {
      if (chunk[i] == '\n') {
        add(chunk, start, i);
        reader.accept(take());
        start = i + 1;
      }
    }
    add(chunk, start, chunk.length);
  }

  private void add(byte[] chunk, int from, int to) {
    if (bytes.size() + to - from > Protocol.MAX_JSON_BYTES) {
      throw new Refusal(413, "the limit is " + Protocol.MAX_JSON_BYTES + " bytes");
    }
    bytes.write(chunk, from, to - from);
  }

  private byte[] take() {
    byte[] json = bytes.toByteArray();
    bytes.reset();
    return json;
  }
}
