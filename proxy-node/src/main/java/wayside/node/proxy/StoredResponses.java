package wayside.node.proxy;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import wayside.core.piece.Extent;
import wayside.node.http.Body;
import wayside.node.http.ProxyError;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;
import wayside.node.piece.PieceReader;
import wayside.node.piece.Requester;
import wayside.node.proxy.Served.Provenance;
import wayside.node.rules.CacheRules;
import wayside.node.rules.ResponseKind;
import wayside.node.rules.Validation;
import wayside.node.store.CachedDocument;
import wayside.node.store.Content;

/** Gives a client what it asked for of a document: all of it, a range, or word that it has it. */
final class StoredResponses {
  private final ProxyParts node;
  private final Function<Url, CacheRules> rules;
  private final BodyResumer resumer;

  StoredResponses(ProxyParts node, Function<Url, CacheRules> rules, BodyResumer resumer) {
    this.rules = rules;
    this.node = node;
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
    if (answer instanceof ResponseKind.Parts
        && !content.isAtRest()
        && document.piecedVersion() == null) {
      // A download can be read only in order.
      answer = ResponseKind.to(Validation.unconditional(request.head()), head, content.length());
    }
    List<PieceReader> readers = new ArrayList<>(0);
    Body body = Body.empty();
    if (answer instanceof ResponseKind.Part part) {
      body = open(document, request, part.first(), part.last() - part.first() + 1, readers);
    } else if (answer instanceof ResponseKind.Parts parts) {
      List<Body> bodies = new ArrayList<>();
      for (ResponseKind.Section section : parts.sections()) {
        Body bytes = open(document, request, section.first(), section.count(), readers);
        if (bytes == null) {
          bodies.forEach(Body::discard);
          return null;
        }
        bodies.add(bytes);
      }
      body = Multipart.of(parts, bodies);
    } else if (answer instanceof ResponseKind.Whole && !request.isHead()) {
      body = open(document, request, 0, content.length(), readers);
    }
    return body == null
        ? null
        : new Served(new Response(answer.head(), body), provenance, document, readers);
  }

  /** All of the body, or null as for {@link #from}. */
  @Nullable Body whole(CachedDocument document, ProxyRequest request) {
    return open(document, request, 0, document.content().length(), new ArrayList<>());
  }

  Requester requesterOf(CachedDocument document, ProxyRequest request) {
    return new PieceRequester(node, rules.apply(request.url()), document, request);
  }

  private @Nullable Body open(
      CachedDocument document,
      ProxyRequest request,
      long offset,
      long count,
      List<PieceReader> readers) {
    if (document.piecedVersion() != null) {
      PieceReader reader =
          node.pieces()
              .read(document, new Extent(offset, offset + count), requesterOf(document, request));
      readers.add(reader);
      return reader.body();
    }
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
