package wayside.node.proxy;

import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import wayside.core.message.Bounds;
import wayside.core.message.ClientId;
import wayside.core.store.DocumentId;
import wayside.node.http.Fields;
import wayside.node.http.ProxyError;
import wayside.node.http.Response;
import wayside.node.listener.ClientRequest;
import wayside.node.listener.Reply;
import wayside.node.metrics.AnswerSource;
import wayside.node.peer.Receipt;
import wayside.node.rules.CacheStatus;
import wayside.node.rules.Via;
import wayside.node.store.CachedDocument;
import wayside.node.uplink.LocalOnly;
import wayside.node.uplink.MeshPath;

/**
 * Turns the outcome of one request into the listener's reply, and accounts for it once it is sent.
 * A client sees the mesh as one cache: only its own station adds Via and Cache-Status, while a
 * station that answers a neighbour's relayed request adds a {@link Receipt} instead.
 */
final class ReplyBuilder {
  private static final Logger LOG = LoggerFactory.getLogger(Proxy.class);

  private final ProxyParts node;
  private final Via via;
  private final RequestTargets targets;
  private final ClientRequest request;
  private final @Nullable ClientId client;
  private final long startNanos;

  /** The client is null if a neighbour relayed the request. */
  ReplyBuilder(
      ProxyParts node,
      Via via,
      RequestTargets targets,
      ClientRequest request,
      @Nullable ClientId client) {
    this.node = node;
    this.via = via;
    this.targets = targets;
    this.request = request;
    this.client = client;
    this.startNanos = node.uptime().nanos();
  }

  ClientRequest request() {
    return request;
  }

  @Nullable ClientId client() {
    return client;
  }

  Reply of(Served served) {
    return client != null
        ? toClient(served, client)
        : relayed(served.response(), receiptFor(served));
  }

  Reply ofFailure(Throwable failure, String nodeName) {
    ProxyError error = errorOf(failure);
    return client != null
        ? refusal(node, request, error, nodeName)
        : relayed(error.toResponse(nodeName), Receipt.of(error));
  }

  /** Also for a request whose sender could not be identified. */
  static Reply refusal(ProxyParts node, ClientRequest request, ProxyError error, String nodeName) {
    Response response = error.toResponse(nodeName);
    CacheStatus status = CacheStatus.unanswered().detail(error.type());
    return new Reply(
        response.withFields(status.appendTo(response.head().fields(), node.station().id().name())),
        bytes -> {
          node.meters().refused();
          node.requestLog().record(request, error.status(), bytes);
        });
  }

  private Reply toClient(Served served, ClientId client) {
    Response response = served.response();
    Served.Provenance provenance = served.provenance();
    Fields fields = LocalOnly.unmarked(response.head().fields());
    fields = via.appendTo(targets.withLocationHere(request, fields));
    fields = provenance.statusForClient().appendTo(fields, node.station().id().name());
    DocumentId document = served.documentId();
    CachedDocument copy = served.document();
    boolean shared = copy != null && node.station().sharing().allows(copy.key().url());
    LongConsumer onEnd =
        bytes -> {
          long nanos = node.uptime().nanos() - startNanos;
          if (served.readers().isEmpty()) {
            node.meters().served(provenance.request(), provenance.body(), bytes, nanos);
          } else {
            countPieces(served, bytes, nanos);
          }
          if (provenance.path().hops() > 0) {
            node.meters().cameOverMesh(provenance.request(), provenance.path().hops());
          }
          node.requestLog().record(request, response.head().status(), bytes);
          if (document != null) {
            node.meters().used(document, provenance.request());
            if (shared) {
              node.station().clientUsed(client, document);
            }
          }
        };
    return new Reply(response.withFields(fields), onEnd);
  }

  private void countPieces(Served served, long bytes, long nanos) {
    AnswerSource asked = served.provenance().request();
    long local = bytes;
    for (AnswerSource source : List.of(AnswerSource.ORIGIN, AnswerSource.PEER)) {
      long fetched = Math.min(served.bytesFrom(source), local);
      node.meters().servedBytes(source, fetched);
      local -= fetched;
      if (fetched > 0 && asked != AnswerSource.ORIGIN) {
        asked = source;
      }
    }
    node.meters().served(asked, AnswerSource.LOCAL, local, nanos);
  }

  private Receipt receiptFor(Served served) {
    long now = node.uptime().nanos();
    CachedDocument document = served.document();
    if (document != null && served.provenance().unconfirmed()) {
      long ageNanos = Math.min(document.head().ageNanos(now), Bounds.MAX_MAGNITUDE);
      return new Receipt(0, document.heldBy(node.station().id()), ageNanos, null);
    }
    MeshPath path = served.provenance().path();
    long ageNanos = path.source() == null ? 0 : Bounds.span(path.validatedAtNanos(), now);
    return new Receipt(path.hops(), path.source(), ageNanos, null);
  }

  private Reply relayed(Response response, Receipt receipt) {
    node.meters().relayed();
    return new Reply(
        response.withFields(receipt.addTo(response.head().fields())),
        bytes -> {
          node.meters().sentDocument(bytes);
          node.requestLog().record(request, response.head().status(), bytes);
        });
  }

  private static ProxyError errorOf(Throwable failure) {
    if (failure instanceof ProxyError known) {
      return known;
    }
    LOG.error("Could not answer a request", failure);
    return new ProxyError(500, "proxy_internal_error", "the proxy failed; its log says why");
  }
}
