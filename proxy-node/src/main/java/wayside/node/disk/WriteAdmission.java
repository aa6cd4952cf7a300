package wayside.node.disk;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Admits writes within the memory and disk space that they may take, and can cancel them. */
final class WriteAdmission {
  static final String TOO_MUCH_UNFINISHED = "unfinished files would outgrow the disk tier";

  /** Past this, writers keep no bytes of their own: each waits until its chunk is written. */
  private static final long SPARE_BYTES = 2L << 20;

  /** Past this, a new download first waits for the disk to catch up. */
  private static final long BACKLOG_BYTES = 4L << 20;

  private static final long MAX_ADMITTED_BYTES = 16L << 20;
  private static final int WRITER_OVERHEAD_BYTES = 1024;

  /** A disk that is further behind than this loses documents, rather than hold up every miss. */
  private static final Duration MAX_WAIT = Duration.ofSeconds(3);

  /** What a write takes of the heap, and of the disk until it is committed. */
  private static final class Claim {
    /** Its metadata, and the whole of a body of one block. */
    long admittedBytes;

    /** The chunks of a longer body that are not yet written. */
    long heldBytes;

    long diskBytes;
    boolean isOneBlock;
  }

  private final Map<DiskWriter, Claim> claims = new HashMap<>();
  private final DiskContext disk;
  private long admittedBytes;
  private long heldBytes;
  private long diskBytes;
  private boolean closed;

  /** Whether a wait for the disk has timed out, and what it waited for is still not done. */
  private boolean stalled;

  WriteAdmission(DiskContext disk) {
    this.disk = disk;
  }

  /** Completes at once, unless writes are piling up. Then it waits a while for those so far. */
  synchronized Mono<Void> caughtUp() {
    if (stalled || admittedBytes + heldBytes <= BACKLOG_BYTES) {
      return Mono.empty();
    }
    Mono<Void> done = disk.writeThread.run(() -> {}).onErrorComplete();
    return done.timeout(MAX_WAIT, Mono.fromRunnable(() -> stallUntil(done)));
  }

  private synchronized void stallUntil(Mono<Void> done) {
    stalled = true;
    done.doFinally(signal -> resume()).subscribe();
  }

  private synchronized void resume() {
    stalled = false;
  }

  Optional<DiskWriter> begin(DiskMetadata metadata, long lengthOrMinusOne) {
    StampedMetadata stamped = new StampedMetadata(metadata, disk.clock.stamp());
    byte[] encoded = stamped.encode();
    long length = Math.max(lengthOrMinusOne, 0);
    if (encoded == null
        || !fits(length, encoded.length)
        || !disk.directory.takes(charge(length, encoded.length))) {
      disk.trouble.count(Dropped.WRITE);
      return Optional.empty();
    }
    Claim claim = new Claim();
    claim.isOneBlock = lengthOrMinusOne >= 0 && length <= Blocks.BYTES;
    claim.admittedBytes =
        (claim.isOneBlock ? length : 0) + 2L * encoded.length + WRITER_OVERHEAD_BYTES;
    claim.diskBytes = claim.isOneBlock ? 0 : length;
    String refusal;
    synchronized (this) {
      if (closed) {
        return Optional.empty();
      }
      refusal = refusalOf(claim);
      if (refusal == null) {
        DiskWriter writer = new DiskWriter(disk, this, stamped, encoded, lengthOrMinusOne);
        claims.put(writer, claim);
        admittedBytes += claim.admittedBytes;
        diskBytes += claim.diskBytes;
        return Optional.of(writer);
      }
    }
    disk.trouble.drop(Dropped.WRITE, refusal);
    return Optional.empty();
  }

  private @Nullable String refusalOf(Claim claim) {
    if (stalled || claim.admittedBytes > MAX_ADMITTED_BYTES - admittedBytes) {
      return Trouble.BEHIND;
    }
    return canClaim(claim.diskBytes) ? null : TOO_MUCH_UNFINISHED;
  }

  /** Notes how much a writer has yet to write, and says whether it may take more before it has. */
  synchronized boolean hold(DiskWriter writer, long bytes) {
    Claim claim = claims.get(writer);
    if (claim != null && !claim.isOneBlock) {
      heldBytes += bytes - claim.heldBytes;
      claim.heldBytes = bytes;
    }
    return heldBytes <= SPARE_BYTES;
  }

  /** Whether the tier could hold a document of this size if it held no other. */
  boolean fits(long bodyLength, int metadataLength) {
    return bodyLength <= Blocks.MAX_BODY_BYTES
        && charge(bodyLength, metadataLength) <= disk.settings.capacityBytes();
  }

  /** Lets a body of unknown length grow, unless unfinished files would outgrow the tier itself. */
  synchronized boolean grow(DiskWriter writer, long length) {
    Claim claim = claims.get(writer);
    if (claim == null || length <= claim.diskBytes) {
      return true;
    }
    if (!canClaim(length - claim.diskBytes)) {
      return false;
    }
    diskBytes += length - claim.diskBytes;
    claim.diskBytes = length;
    return true;
  }

  synchronized void end(DiskWriter writer) {
    Claim claim = claims.remove(writer);
    if (claim != null) {
      admittedBytes -= claim.admittedBytes;
      heldBytes -= claim.heldBytes;
      diskBytes -= claim.diskBytes;
    }
  }

  void cancelIf(Predicate<DiskMetadata> matches) {
    underWay().stream()
        .filter(writer -> matches.test(writer.metadata()))
        .forEach(DiskWriter::abandon);
  }

  /** Refuses new writes and abandons those under way, except for commits that have begun. */
  void close() {
    synchronized (this) {
      closed = true;
    }
    underWay().forEach(DiskWriter::abandonUnlessCommitting);
  }

  private synchronized List<DiskWriter> underWay() {
    return List.copyOf(claims.keySet());
  }

  private boolean canClaim(long bytes) {
    return bytes <= disk.settings.capacityBytes() - diskBytes;
  }

  private long charge(long bodyLength, int metadataLength) {
    return disk.layout.charge(Blocks.end(bodyLength) + metadataLength);
  }
}
