package wayside.node.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.regex.Pattern;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.node.http.Body;

/**
 * A body whose first bytes have been looked at, since a portal or a broken mirror may send its page
 * under the type of the file that was asked for.
 *
 * @param body all of it, still to be read or discarded
 */
public record SniffedBody(Body body, boolean isHtml) {
  static final int SNIFFED_BYTES = 512;

  /** A byte order mark, an XML declaration and comments may come before the first tag. */
  private static final Pattern HTML =
      Pattern.compile(
          "(?is)(?:\\xEF\\xBB\\xBF)?(?>\\s+|<\\?xml.*?>|<!--.*?-->)*+"
              + "<(?:!doctype\\s+html|html|head|body|title|meta|script)[\\s>]");

  /** Waits for the first chunk. A failure is left for the body's reader to meet. */
  public static Mono<SniffedBody> of(Body body) {
    if (body instanceof Body.Held held) {
      return Mono.just(
          new SniffedBody(body, !held.parts().isEmpty() && isHtml(held.parts().get(0))));
    }
    return body.chunks()
        .switchOnFirst(
            (first, all) -> {
              byte[] start = first.get();
              Body whole = new Body.Streamed(all, body.length(), () -> cancel(all));
              return Mono.just(new SniffedBody(whole, start != null && isHtml(start)));
            },
            false)
        .single();
  }

  static boolean isHtml(byte[] start) {
    return HTML.matcher(new String(start, 0, Math.min(start.length, SNIFFED_BYTES), ISO_8859_1))
        .lookingAt();
  }

  private static void cancel(Flux<byte[]> chunks) {
    chunks.take(1).onErrorComplete().subscribe();
  }
}
