package wayside.node.proxy;

import org.jspecify.annotations.Nullable;
import wayside.node.http.RequestHead;
import wayside.node.http.ResponseHead;
import wayside.node.purge.Purges;
import wayside.node.rules.Substitutes;
import wayside.node.rules.Vary;
import wayside.node.store.CacheKey;
import wayside.node.store.CachedDocument;
import wayside.node.store.Purge;
import wayside.node.store.Tiers;
import wayside.node.uplink.PortalWatch;

/** Lets the watch for captive portals see what is stored, and take back what one has left there. */
record PortalCopies(Tiers tiers, Purges purges) implements PortalWatch.Copies {
  @Override
  public @Nullable ResponseHead headFor(RequestHead request) {
    CachedDocument held = tiers.inMemory(tiers.keyOf(request).id());
    return held == null ? null : held.head().head();
  }

  @Override
  public Runnable retractionOf(RequestHead request, ResponseHead answer) {
    CacheKey key = CacheKey.of(request.url()).forStoring(request, answer, Vary.of(answer.fields()));
    Purge.Retraction retraction =
        new Purge.Retraction(key.resource(), key.id(), Substitutes.fingerprintOf(answer));
    return () -> purges.retract(retraction);
  }
}
