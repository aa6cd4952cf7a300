package wayside.node.peer;

import java.util.concurrent.TimeUnit;
import reactor.core.publisher.Flux;
import wayside.node.http.Body;
import wayside.node.http.FieldNames;
import wayside.node.http.Fields;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;

/** A delivery as a response: in frames for a node, and as the plain body for anyone else. */
final class DocumentResponses {
  private static final ResponseHead FRAMED =
      new ResponseHead(200, "OK", Fields.of("Content-Type", Protocol.FRAMED));
  private static final FieldNames OF_THE_BODY =
      FieldNames.of("ETag", "Last-Modified", "Content-Encoding");

  private DocumentResponses() {}

  static Response of(Delivery delivery, boolean framed) {
    if (delivery instanceof Delivery.Varies varies) {
      Fields fields = Fields.of(Protocol.VARY_FIELD, String.join(", ", varies.fields()));
      return new Response(new ResponseHead(300, "Multiple Choices", fields), Body.empty());
    }
    Delivery.Found found = (Delivery.Found) delivery;
    return framed ? new Response(FRAMED, Frames.of(found)) : plain(found);
  }

  /** If the bytes fail, the missing last frame tells the neighbour so. */
  static Response ofPieces(Body bytes) {
    Flux<byte[]> frames = Frames.of(bytes).onErrorComplete();
    return new Response(FRAMED, new Body.Streamed(frames, Body.UNKNOWN_LENGTH, bytes::discard));
  }

  private static Response plain(Delivery.Found found) {
    Fields fields =
        found
            .head()
            .fields()
            .without(name -> !OF_THE_BODY.contains(name))
            // The document's own type would let a browser run it as a page of this node.
            .plus("Content-Type", "application/octet-stream")
            .plus("X-Content-Type-Options", "nosniff")
            .plus("Age", Long.toString(TimeUnit.NANOSECONDS.toSeconds(found.ageNanos())));
    return new Response(new ResponseHead(200, "OK", fields), found.body());
  }
}
