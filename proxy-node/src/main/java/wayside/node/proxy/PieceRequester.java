package wayside.node.proxy;

import reactor.core.publisher.Mono;
import wayside.core.piece.Extent;
import wayside.node.http.Body;
import wayside.node.http.ProxyError;
import wayside.node.http.ResponseHead;
import wayside.node.piece.Requester;
import wayside.node.piece.RunResponse;
import wayside.node.rules.CacheRules;
import wayside.node.rules.RequestDirectives;
import wayside.node.rules.Resumption;
import wayside.node.rules.Substitutes;
import wayside.node.store.CachedDocument;
import wayside.node.uplink.LocalOnly;
import wayside.node.uplink.Uplink.Exchange;

/** Asks the origin for a document's missing pieces, on behalf of one request. */
record PieceRequester(
    ProxyParts node, CacheRules rules, CachedDocument document, ProxyRequest request)
    implements Requester {

  /** The origin answered, but not with bytes of this version that are for everyone. */
  static final class NoSuchPieces extends RuntimeException {
    /** Whether the version has been dropped for it, so that a new lookup would fare better. */
    final boolean outdated;

    NoSuchPieces(int status, boolean outdated) {
      super("the origin answered " + status + " for a document's pieces", null, false, false);
      this.outdated = outdated;
    }
  }

  @Override
  public Mono<RunResponse> askOrigin(Extent wanted) {
    if (RequestDirectives.of(request.head()).onlyIfCached()) {
      return Mono.error(
          new ProxyError(504, "proxy_internal_response", "only-if-cached, and pieces are missing"));
    }
    Resumption resumption =
        Resumption.ofPieces(document.head().head(), document.content().length());
    return node.uplink()
        .send(resumption.request(request.head(), wanted), Body.empty(), request.caller().absent())
        .map(exchange -> take(exchange, resumption, wanted));
  }

  @Override
  public boolean wantsAll() {
    return !request.head().fields().has("Range");
  }

  @Override
  public boolean allowsStoring() {
    return !RequestDirectives.of(request.head()).noStore();
  }

  @Override
  public boolean isLocal() {
    return request.caller().address().isLoopbackAddress();
  }

  private RunResponse take(Exchange exchange, Resumption resumption, Extent wanted) {
    ResponseHead head = exchange.response().head();
    if (rules.forbidsSharing(request.head(), head, exchange.timing())) {
      exchange.response().body().discard();
      throw new NoSuchPieces(head.status(), false);
    }
    Extent sent = resumption.extentIn(head);
    if (sent != null
        && sent.contains(wanted.start())
        && LocalOnly.isMarked(head.fields())
            == LocalOnly.isMarked(document.head().head().fields())) {
      return new RunResponse(exchange.response().body(), sent, null, head.status() == 200);
    }
    exchange.response().body().discard();
    // A refusal of this client, or a server's error, says nothing of the document.
    int status = head.status();
    boolean outdated =
        (status < 400 || status == 404 || status == 410 || status == 416)
            && !Substitutes.leavesInPlace(request.head(), document.head().head(), head);
    if (outdated) {
      node.tiers().outdate(document, exchange.timing().requestNanos());
    }
    throw new NoSuchPieces(status, outdated);
  }
}
