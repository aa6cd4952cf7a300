package wayside.node.proxy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import reactor.core.publisher.Flux;
import wayside.node.http.Body;
import wayside.node.rules.ResponseKind;

/** The body of a response with several ranges (RFC 9110, section 14.6). */
final class Multipart {
  private Multipart() {}

  /** Takes the body of each part, in order. */
  static Body of(ResponseKind.Parts parts, List<Body> bodies) {
    List<Flux<byte[]>> sections = new ArrayList<>();
    for (int i = 0; i < bodies.size(); i++) {
      sections.add(Flux.just(parts.sections().get(i).before().getBytes(ISO_8859_1)));
      sections.add(Flux.defer(bodies.get(i)::chunks));
    }
    sections.add(Flux.just(parts.ending().getBytes(ISO_8859_1)));
    Runnable discard = () -> bodies.forEach(Body::discard);
    return new Body.Streamed(
        Flux.fromIterable(sections)
            .concatMap(section -> section, 0)
            .doFinally(signal -> discard.run()),
        parts.length(),
        discard);
  }
}
