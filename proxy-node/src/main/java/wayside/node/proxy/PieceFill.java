package wayside.node.proxy;

import org.jspecify.annotations.Nullable;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;
import wayside.core.station.Keep;
import wayside.node.http.ResponseHead;
import wayside.node.piece.PieceReader;
import wayside.node.piece.RunResponse;
import wayside.node.proxy.Served.Provenance;
import wayside.node.rules.CacheStatus;
import wayside.node.rules.RequestDirectives;
import wayside.node.store.CachedDocument;
import wayside.node.store.PiecedContent;
import wayside.node.store.StorableResponse;
import wayside.node.store.StorePlan;
import wayside.node.uplink.MeshPath;

/**
 * A large or partial response on its way into the store, as a head and the first run of its pieces.
 *
 * @param part what the body holds, unless that is everything
 */
record PieceFill(
    StorableResponse storable, DocumentVersion version, @Nullable Extent part, MeshPath path) {
  /** Stores the head, begins the run, and answers the client that asked. */
  @Nullable Served take(
      ProxyParts node,
      StoredResponses responses,
      CacheMiss miss,
      StorePlan plan,
      ResponseHead headForClient,
      CacheStatus status) {
    CachedDocument held = miss.held();
    DocumentVersion heldVersion = held == null ? null : held.piecedVersion();
    boolean wasWhole = heldVersion == null || node.pieces().isProvidedFor(heldVersion);
    // An origin that could have said 304, and sent the body, may have changed it all the same.
    boolean resent = path.source() == null && version.equals(heldVersion);
    if (resent) {
      node.tiers().pieces().removeIfUnused(version);
    }
    CachedDocument document =
        new CachedDocument(
            storable.key(),
            storable.head(),
            new PiecedContent(version),
            storable.hops(),
            plan.keep() == Keep.SECONDARY);
    boolean stored = node.tiers().storeHead(document, plan);
    boolean rangeIgnored = miss.sendsRange() && path.from() == null && part == null;
    Extent extent = part == null ? new Extent(0, version.length()) : part;
    PieceReader runReader =
        node.pieces()
            .begin(
                document,
                new RunResponse(storable.body(), extent, path.from(), rangeIgnored),
                responses.requesterOf(document, miss.request()),
                !resent && !RequestDirectives.of(miss.request().head()).noCache(),
                plan.validatedAtNanos());
    Provenance provenance = Provenance.fetched(stored ? status.stored() : status, path);
    Served served = responses.from(document, headForClient, miss.request(), provenance);
    miss.onStored().run();
    // No client reads a background fetch, so it is read here, unless only parts were held before.
    if (miss.background() && stored && wasWhole) {
      runReader.body().chunks().onErrorComplete().subscribe();
    } else {
      runReader.close();
    }
    return served;
  }
}
