package wayside.core.store;

import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import wayside.core.eviction.Policy;
import wayside.core.eviction.Resident;

/**
 * All that a store knows of a document, in one object. Its place in the policy lasts while its
 * copies replace one another, and its access history lasts while the slot is vacant too. Only the
 * id and {@link #peek} may be used without the store's lock.
 */
final class Slot<V> extends AccessHistory {
  final long high;
  final long low;

  /** Published with fences: a volatile write is slower, and readers need only the ordering. */
  private @Nullable Entry<V> entry;

  private long chargeBytes;
  private long uses;
  private long recency;
  private Policy.@Nullable Handle handle;

  Slot(DocumentId id) {
    high = id.high();
    low = id.low();
  }

  /** The entry, or null if the slot is vacant. */
  @Nullable Entry<V> peek() {
    Entry<V> seen = entry;
    VarHandle.acquireFence();
    return seen;
  }

  Entry<V> entry() {
    return Objects.requireNonNull(entry);
  }

  /** Replaces in place, so that a reader finds the old entry or the new one, but never neither. */
  void fill(Entry<V> entry, long chargeBytes) {
    if (isRanked() && entry.copy().secondary() != isSecondary()) {
      leavePolicy();
    }
    long growthBytes = chargeBytes - this.chargeBytes;
    this.chargeBytes = chargeBytes;
    VarHandle.releaseFence();
    this.entry = entry;
    if (handle != null) {
      handle.resized(this, growthBytes);
    }
  }

  void vacate() {
    leavePolicy();
    uses = 0;
    entry = null;
  }

  void use(long recency, long nowNanos) {
    this.recency = recency;
    uses++;
    recordAccess(nowNanos);
    if (handle != null) {
      handle.used(this, nowNanos);
    }
  }

  void adopt(List<Long> accessAgesNanos, long nowNanos) {
    uses = Math.max(uses, accessAgesNanos.size());
    adoptAccesses(accessAgesNanos, nowNanos);
    if (handle != null) {
      handle.renewed(this, nowNanos);
    }
  }

  boolean isRanked() {
    return handle != null;
  }

  void enter(Policy policy, long recency, long nowNanos) {
    this.recency = recency;
    handle = policy.add(this, nowNanos);
  }

  void leavePolicy() {
    if (handle != null) {
      handle.remove(this);
      handle = null;
    }
  }

  @Override
  public DocumentId key() {
    return new DocumentId(high, low);
  }

  @Override
  public long sizeBytes() {
    return chargeBytes;
  }

  @Override
  public int hops() {
    return entry().copy().hops();
  }

  @Override
  public long expiresAtNanos() {
    return entry().copy().expiresAtNanos();
  }

  @Override
  public long uses() {
    return uses;
  }

  @Override
  public long recency() {
    return recency;
  }

  @Override
  public boolean isSecondary() {
    return entry().copy().secondary();
  }

  /** The cast is safe because policies and chains return only the slots that they were given. */
  @SuppressWarnings("unchecked")
  static <V> @Nullable Slot<V> of(@Nullable Resident resident) {
    return (Slot<V>) resident;
  }
}
