package wayside.node.disk;

import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import wayside.core.eviction.Resident;
import wayside.core.store.DocumentId;
import wayside.node.http.Confidentiality;

/**
 * What is known of a file without reading it; URLs and heads would not fit in memory. It is one
 * object, with its own links for the table and the policy, because there may be a million. All but
 * the ids and the volatile fields need the lock of the {@link DiskIndex}.
 */
sealed class IndexEntry extends Resident {
  /** The heap that an entry takes with its share of the tables, given compressed pointers. */
  static final int PLAIN_BYTES = 92;

  private static final int OF_THIS_BOOT = 0x40;
  private static final Confidentiality[] CONFIDENTIALITIES = Confidentiality.values();

  private static final int VARIANT_BYTES = 116;

  /** These two include what the index of pieces keeps for a piece, and for a version. */
  private static final int PIECE_BYTES = 320;

  private static final int HEAD_BYTES = 640;

  final long high;
  final long low;
  volatile @Nullable IndexEntry nextInBucket;
  volatile long serial;
  volatile long documentLength;
  private long chargeBytes;
  private short heapBytes;
  private byte uses;

  /** The {@link Confidentiality}, and {@link #OF_THIS_BOOT}. A second field would cost 8 bytes. */
  private byte flags;

  /** Of the file's {@link Stamp}, only the one time that can date it in this boot. */
  private long stampTime;

  private long freshForNanos;

  /** A variant or a piece, whose id is not that of its URL. */
  static final class OfResource extends IndexEntry {
    final long resourceHigh;
    final long resourceLow;

    /** Empty for a piece. */
    final List<String> varyFields;

    volatile @Nullable OfResource nextVariant;

    OfResource(DocumentId id, DocumentId resource, List<String> varyFields) {
      super(id);
      resourceHigh = resource.high();
      resourceLow = resource.low();
      this.varyFields = varyFields;
    }

    @Override
    DocumentId resource() {
      return new DocumentId(resourceHigh, resourceLow);
    }

    @Override
    List<String> varyFields() {
      return varyFields;
    }
  }

  IndexEntry(DocumentId id) {
    high = id.high();
    low = id.low();
  }

  /** Takes on a version, or new metadata for one. */
  void describe(DocumentFile file, long chargeBytes, WallClock clock) {
    Stamp stamp = file.stamped().stamp();
    PartialMetadata partial = PartialMetadata.of(file.stamped().metadata());
    int wholeBytes = this instanceof OfResource ? VARIANT_BYTES : PLAIN_BYTES;
    this.chargeBytes = chargeBytes;
    heapBytes =
        (short) (partial == null ? wholeBytes : partial.isHead() ? HEAD_BYTES : PIECE_BYTES);
    boolean isOfThisBoot = stamp.bootId() == clock.bootId();
    @SuppressWarnings("EnumOrdinal") // The number never leaves this process.
    int confidentiality = Confidentiality.of(file.stamped().metadata().url()).ordinal();
    flags = (byte) (confidentiality | (isOfThisBoot ? OF_THIS_BOOT : 0));
    stampTime = isOfThisBoot ? stamp.sinceBootNanos() : stamp.epochMillis();
    freshForNanos = file.stamped().metadata().agedBy(OptionalLong.of(0)).freshForNanos();
    documentLength = file.documentLength();
    serial = file.serial();
  }

  DocumentId id() {
    return new DocumentId(high, low);
  }

  DocumentId resource() {
    return id();
  }

  List<String> varyFields() {
    return List.of();
  }

  /** It needs no lock, being set before the entry is in the table. */
  Confidentiality confidentiality() {
    return CONFIDENTIALITIES[flags & ~OF_THIS_BOOT];
  }

  int heapBytes() {
    return heapBytes;
  }

  /** Worked out anew each time, since the clock may come to be trusted, or cease to be. */
  long expiresAtNanos(WallClock clock) {
    OptionalLong elapsed =
        (flags & OF_THIS_BOOT) != 0
            ? clock.nanosSinceInThisBoot(stampTime)
            : clock.nanosSinceTimeOfDay(stampTime);
    if (elapsed.isEmpty() || freshForNanos <= elapsed.getAsLong()) {
      return Long.MIN_VALUE;
    }
    long remaining = freshForNanos - elapsed.getAsLong();
    return Math.min(clock.uptime().nanos(), Long.MAX_VALUE - remaining) + remaining;
  }

  /** It needs no lock: of two uses at one instant, one may go uncounted. */
  void countUse() {
    byte before = uses;
    if (before < Byte.MAX_VALUE) {
      uses = (byte) (before + 1);
    }
  }

  /** Half an id is enough to know a document that returns, and the policy keeps many. */
  @Override
  public Object key() {
    return high;
  }

  @Override
  public long sizeBytes() {
    return chargeBytes;
  }

  @Override
  public long uses() {
    return uses;
  }

  @Override
  public boolean isSecondary() {
    return false;
  }

  // S3-FIFO reads none of the following, so no room is spent on them.

  @Override
  public long expiresAtNanos() {
    throw new UnsupportedOperationException();
  }

  @Override
  public int hops() {
    throw new UnsupportedOperationException();
  }

  @Override
  public long recency() {
    throw new UnsupportedOperationException();
  }

  @Override
  public double accessRateAt(long nowNanos) {
    throw new UnsupportedOperationException();
  }
}
