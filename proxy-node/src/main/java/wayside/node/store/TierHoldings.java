package wayside.node.store;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.core.station.Holdings;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
import wayside.core.time.Uptime;
import wayside.node.disk.DiskTier;

/** The tiers as a scheme sees them, which is without what peers may not hear of. */
public record TierHoldings(
    Tiers tiers, MemoryTier memory, @Nullable DiskTier disk, Sharing sharing, Uptime uptime)
    implements Holdings {
  private static final long VARY_FRESH_NANOS = Duration.ofSeconds(10).toNanos();

  /**
   * A neighbour that has never seen a URL cannot know what it varies by, and asks for the bare URL.
   * That knowledge therefore counts as a small document.
   */
  @Override
  public @Nullable Copy fresh(DocumentId document) {
    if (!sharing.allows(document)) {
      return null;
    }
    long now = uptime.nanos();
    // A piece is begun only when a reader needs it, and a scheme would take that wait for a hit.
    CachedDocument arriving = tiers.arriving(document);
    if (arriving != null
        && arriving.key().piece() != null
        && arriving.content().isStillArriving()) {
      return null;
    }
    Copy copy = tiers.shareable(document);
    if (copy != null && copy.isFreshAt(now)) {
      return copy;
    }
    VariantAliases.Target target = tiers.aliases().targetOf(document);
    Copy shared = target == null ? null : tiers.shareable(target.id());
    if (shared != null && shared.isFreshAt(now)) {
      return new Copy(
          document, shared.sizeBytes(), shared.expiresAtNanos(), shared.hops(), shared.secondary());
    }
    return tiers.varyOf(document) == null ? null : new Copy(document, 0, now + VARY_FRESH_NANOS, 0);
  }

  @Override
  public List<Long> accessAgesNanos(DocumentId document) {
    return tiers.accessAgesNanos(document);
  }

  @Override
  public boolean fits(long sizeBytes) {
    return tiers.fits(sizeBytes);
  }

  @Override
  public boolean holds(DocumentId document) {
    return (memory.peek(document) != null || (disk != null && disk.holds(document)))
        && sharing.allows(document);
  }

  /** The length of the document held, fresh or stale; 0 if there is none. */
  public long lengthOf(DocumentId document) {
    if (!sharing.allows(document)) {
      return 0;
    }
    CachedDocument held = memory.peek(document);
    return held != null ? held.content().length() : disk == null ? 0 : disk.lengthOf(document);
  }

  @Override
  public boolean hasRoomFor(long sizeBytes) {
    return memory.hasRoomFor(sizeBytes)
        || (disk != null && sizeBytes <= disk.capacityBytes() - disk.usedBytes());
  }
}
