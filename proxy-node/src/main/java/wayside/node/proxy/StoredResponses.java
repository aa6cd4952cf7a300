package wayside.node.proxy;

import org.jspecify.annotations.Nullable;
import wayside.node.http.Body;
import wayside.node.http.ProxyError;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.proxy.Served.Provenance;
import wayside.node.rules.ResponseKind;
import wayside.node.store.CachedDocument;
import wayside.node.store.Content;

/** Gives a client what it asked for of a document: all of it, a range, or word that it has it. */
final class StoredResponses {
  private final BodyResumer resumer;

  StoredResponses(BodyResumer resumer) {
    this.resumer = resumer;
  }

  /**
   * The response, or null if the document is a download that has dropped the wanted bytes or will
   * not reach them soon.
   *
   * @param head the document's, as this client is to see it
   */
  @Nullable Served from(
      CachedDocument document, ResponseHead head, ProxyRequest request, Provenance provenance) {
    Content content = document.content();
    ResponseKind answer = ResponseKind.to(request.head(), head, content.length());
    Body body = Body.empty();
    if (answer instanceof ResponseKind.Part part) {
      body = open(document, request, part.first(), part.last() - part.first() + 1);
    } else if (answer instanceof ResponseKind.Whole && !request.isHead()) {
      body = open(document, request, 0, content.length());
    }
    return body == null
        ? null
        : new Served(new Response(answer.head(), body), provenance, document);
  }

  private @Nullable Body open(
      CachedDocument document, ProxyRequest request, long offset, long count) {
    Body body = document.content().open(offset, count);
    if (body == null || body instanceof Body.Held) {
      return body;
    }
    BodyResumer.Span span =
        new BodyResumer.Span(document.head().head(), document.content().length(), offset);
    // A ProxyError is the origin's own failure, which asking again would not mend.
    return resumer.resumable(body, request, span, failure -> !(failure instanceof ProxyError));
  }
}
