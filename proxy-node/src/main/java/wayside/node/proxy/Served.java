package wayside.node.proxy;

import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.core.message.ClientId;
import wayside.core.station.Passing;
import wayside.core.store.DocumentId;
import wayside.node.ahead.Answer;
import wayside.node.ahead.ResponseWatcher;
import wayside.node.http.Body;
import wayside.node.http.Response;
import wayside.node.metrics.AnswerSource;
import wayside.node.piece.PieceReader;
import wayside.node.rules.CacheStatus;
import wayside.node.rules.ForwardReason;
import wayside.node.store.CachedDocument;
import wayside.node.uplink.MeshPath;

/**
 * A response for a client. Whoever holds one must pass it on or discard it.
 *
 * @param document what was served, if other stations may hold it too
 * @param readers what the body is made of, if the document is in pieces
 */
record Served(
    Response response,
    Provenance provenance,
    @Nullable CachedDocument document,
    List<PieceReader> readers) {
  Served(Response response, Provenance provenance, @Nullable CachedDocument document) {
    this(response, provenance, document, List.of());
  }

  /**
   * How a response came about.
   *
   * @param request who had to be asked
   * @param body whose bytes were sent
   * @param unconfirmed whether it is this node's copy, with no new word from the origin on it
   */
  record Provenance(
      CacheStatus status,
      AnswerSource request,
      AnswerSource body,
      MeshPath path,
      boolean unconfirmed) {
    static Provenance local(CacheStatus status) {
      return new Provenance(status, AnswerSource.LOCAL, AnswerSource.LOCAL, MeshPath.NONE, true);
    }

    /** From another station's store, or else from the origin. */
    static Provenance fetched(CacheStatus status, MeshPath path) {
      return path.source() == null
          ? new Provenance(status, AnswerSource.ORIGIN, AnswerSource.ORIGIN, path, false)
          : new Provenance(
              status.detail("peer"), AnswerSource.PEER, AnswerSource.PEER, path, false);
    }

    /** The origin was asked, and confirmed the stored body. */
    static Provenance validated(CacheStatus status, MeshPath path) {
      return new Provenance(status, AnswerSource.ORIGIN, AnswerSource.LOCAL, path, false);
    }

    /** The origin answered with an error, and the stored body stands in. */
    static Provenance despiteError(CacheStatus status, MeshPath path) {
      return new Provenance(status, AnswerSource.ORIGIN, AnswerSource.LOCAL, path, true);
    }

    CacheStatus statusForClient() {
      Passing.Source source = path.source();
      CacheStatus told = path.hops() == 0 ? status : status.hops(path.hops());
      return source == null ? told : told.holder(source.holder().name());
    }
  }

  /**
   * A hit becomes a partial one if pieces have to be fetched before it can begin. A stale one keeps
   * the status that says so.
   */
  Served afterAsking(AnswerSource source, long nowNanos) {
    if (provenance.request() != AnswerSource.LOCAL
        || document == null
        || !document.head().isFresh(nowNanos)) {
      return this;
    }
    CacheStatus status = CacheStatus.forwarded(ForwardReason.PARTIAL);
    CacheStatus told = source == AnswerSource.PEER ? status.detail("peer") : status;
    return new Served(
        response, new Provenance(told, source, source, MeshPath.NONE, true), document, readers);
  }

  long bytesFrom(AnswerSource source) {
    return readers.stream().mapToLong(reader -> reader.bytesFrom(source)).sum();
  }

  @Nullable DocumentId documentId() {
    return document == null ? null : document.key().id();
  }

  Served with(Provenance other) {
    return new Served(response, other, document, readers);
  }

  Served with(Response other) {
    return new Served(other, provenance, document, readers);
  }

  /** The client is null if a neighbour relayed the request, and follows that client itself. */
  Served watchedBy(ResponseWatcher watcher, ProxyRequest request, @Nullable ClientId client) {
    if (document != null && !document.content().isAtRest()) {
      // A fetch ahead may have begun while the request was being looked up.
      watcher.wanted(request.head(), document.key());
    }
    boolean local = request.caller().address().isLoopbackAddress();
    Body body =
        client == null
            ? response.body()
            : watcher.watch(client, local, request.head(), response, document);
    return body == response.body() ? this : with(new Response(response.head(), body));
  }

  Answer toAnswer() {
    return new Answer(
        response,
        document,
        provenance.request() == AnswerSource.LOCAL,
        () -> bytesFrom(AnswerSource.ORIGIN) + bytesFrom(AnswerSource.PEER));
  }

  void discard() {
    response.body().discard();
  }
}
