package wayside.node.rules;

import wayside.node.http.Fields;
import wayside.node.http.ResponseHead;

/**
 * The head of a stored response, fit for any client or peer, with all that a hit needs already
 * parsed. Its age runs on the node's uptime, never on the time of day. {@link CacheRules} makes it.
 */
public final class StoredHead {
  /** The age of a copy that nobody can date. It is older than any lifetime, and stays unknown. */
  public static final long UNKNOWN_AGE = Long.MAX_VALUE;

  private final ResponseHead head;
  private final Vary vary;
  private final Freshness freshness;
  private final long initialAgeNanos;
  private final long storedAtNanos;
  private final boolean personal;

  StoredHead(
      ResponseHead head, Vary vary, Freshness freshness, long initialAgeNanos, long storedAtNanos) {
    this.head = head;
    this.vary = vary;
    this.freshness = freshness;
    this.initialAgeNanos = initialAgeNanos;
    this.storedAtNanos = storedAtNanos;
    this.personal = CustomFields.isMarked(head.fields());
  }

  /** The head without an Age field, for a peer or the disk: see {@link CacheRules#restore}. */
  public ResponseHead head() {
    return head;
  }

  /** The head with its Age field, for a client (RFC 9111, section 4). */
  public ResponseHead headAt(long nowNanos) {
    long seconds = Math.min(ageNanos(nowNanos) / Nanos.SECOND, Nanos.MOST_SECONDS);
    Fields fields = personal ? CustomFields.unmarked(head.fields()) : head.fields();
    return head.withFields(fields.plus("Age", Long.toString(seconds)));
  }

  public Vary vary() {
    return vary;
  }

  /** Zero for a response that must be validated before each use. */
  public long lifetimeNanos() {
    return freshness.lifetimeNanos();
  }

  public long ageNanos(long nowNanos) {
    return Nanos.plus(initialAgeNanos, Math.max(0, nowNanos - storedAtNanos));
  }

  public boolean isFresh(long nowNanos) {
    return nanosLeft(nowNanos) > 0;
  }

  /** The uptime from which it is stale; that of its arrival if it arrived stale. */
  public long expiresAtNanos() {
    return Nanos.plus(storedAtNanos, Math.max(0, nanosLeft(storedAtNanos)));
  }

  /** The freshness that remains, rounded down; negative once past its lifetime. */
  public long ttlSeconds(long nowNanos) {
    return Math.max(Math.floorDiv(nanosLeft(nowNanos), Nanos.SECOND), -Nanos.MOST_SECONDS);
  }

  /** Whether the origin can be asked to confirm this copy instead of sending it again. */
  public boolean hasValidator() {
    return Validators.of(head).any();
  }

  /** See {@link CustomFields}. */
  public boolean isPersonal() {
    return personal;
  }

  long nanosLeft(long nowNanos) {
    return freshness.lifetimeNanos() - ageNanos(nowNanos);
  }

  Freshness freshness() {
    return freshness;
  }
}
