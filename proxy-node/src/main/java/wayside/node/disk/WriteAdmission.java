package wayside.node.disk;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;

/** Admits writes within the memory and disk space that they may take, and can cancel them. */
final class WriteAdmission {
  private static final long MAX_BUFFERED_BYTES = 16L << 20;
  private static final int WRITER_OVERHEAD_BYTES = 4096;

  /** What a write may take of the heap, and of the disk until it is committed. */
  private record Claim(long heapBytes, long diskBytes) {}

  private final Map<DiskWriter, Claim> claims = new HashMap<>();
  private final AtomicBoolean measuring = new AtomicBoolean();
  private final DiskContext disk;
  private long heapBytes;
  private long diskBytes;
  private boolean closed;

  /** Free space above the floor, when last measured. */
  private volatile long spareBytes;

  WriteAdmission(DiskContext disk) {
    this.disk = disk;
    hasSpace(measure(), 0);
  }

  Optional<DiskWriter> begin(DiskMetadata metadata, long lengthOrMinusOne) {
    StampedMetadata stamped = new StampedMetadata(metadata, disk.clock.stamp());
    byte[] encoded = stamped.encode();
    long length = Math.max(lengthOrMinusOne, 0);
    if (encoded == null || !fits(length, encoded.length)) {
      return Optional.empty();
    }
    if (!hasSpace(spareBytes, charge(length, encoded.length))) {
      measureLater();
      return Optional.empty();
    }
    long buffered =
        Math.min(lengthOrMinusOne < 0 ? Long.MAX_VALUE : length, DiskWriter.BUFFER_BYTES);
    // A body of one block reaches the disk only as it is committed.
    Claim claim =
        new Claim(
            buffered + 2L * encoded.length + WRITER_OVERHEAD_BYTES,
            length > Blocks.BYTES ? length : 0);
    synchronized (this) {
      if (closed
          || claim.heapBytes() > MAX_BUFFERED_BYTES - heapBytes
          || !canClaim(claim.diskBytes())) {
        return Optional.empty();
      }
      DiskWriter writer = new DiskWriter(disk, this, stamped, encoded, lengthOrMinusOne);
      claims.put(writer, claim);
      heapBytes += claim.heapBytes();
      diskBytes += claim.diskBytes();
      return Optional.of(writer);
    }
  }

  /** Whether the tier could hold a document of this size if it held no other. */
  boolean fits(long bodyLength, int metadataLength) {
    return bodyLength <= Blocks.MAX_BODY_BYTES
        && charge(bodyLength, metadataLength) <= disk.settings.capacityBytes();
  }

  /** Lets a body of unknown length grow, unless unfinished files would outgrow the tier itself. */
  synchronized boolean grow(DiskWriter writer, long length) {
    Claim claim = claims.get(writer);
    if (claim == null || length <= claim.diskBytes()) {
      return true;
    }
    if (!canClaim(length - claim.diskBytes())) {
      return false;
    }
    diskBytes += length - claim.diskBytes();
    claims.put(writer, new Claim(claim.heapBytes(), length));
    return true;
  }

  /** Measures the free space, so it belongs to the write thread. */
  void requireSpace(long bytes) throws IOException {
    if (measure() < bytes) {
      throw new IOException(fullText());
    }
  }

  synchronized void end(DiskWriter writer) {
    Claim claim = claims.remove(writer);
    if (claim != null) {
      heapBytes -= claim.heapBytes();
      diskBytes -= claim.diskBytes();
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

  private boolean hasSpace(long spare, long bytes) {
    if (spare < bytes) {
      disk.trouble.report(fullText());
    }
    return spare >= bytes;
  }

  private String fullText() {
    return "the disk is full: " + disk.settings.freeFloorBytes() + " bytes must stay free";
  }

  private long measure() {
    long spare = disk.medium.freeBytes(disk.settings.directory()) - disk.settings.freeFloorBytes();
    spareBytes = spare;
    return spare;
  }

  private void measureLater() {
    if (measuring.compareAndSet(false, true)) {
      disk.writeThread.run(
          () -> {
            measuring.set(false);
            measure();
          });
    }
  }
}
