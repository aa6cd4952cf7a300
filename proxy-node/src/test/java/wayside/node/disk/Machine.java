package wayside.node.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import wayside.core.store.DocumentId;

/** A machine whose clocks and disk a test controls, and the tier that runs on it. */
final class Machine implements Medium, AutoCloseable {
  static final Duration WAIT = Duration.ofSeconds(20);
  static final Instant NOON = Instant.parse("2026-03-01T12:00:00Z");

  final Path directory;
  final AtomicLong writes = new AtomicLong();
  volatile long freeBytes = Long.MAX_VALUE;
  volatile long bytesUntilFull = Long.MAX_VALUE;
  volatile Instant timeOfDay = NOON;
  long capacityBytes = 1L << 30;
  long floorBytes = 0;
  int maxEntries = 10_000;
  WallClock clock;
  DiskTier tier;

  private final AtomicLong uptimeNanos = new AtomicLong();
  private volatile CompletableFuture<Void> writesResume = CompletableFuture.completedFuture(null);
  private volatile CompletableFuture<Void> indexingResumes = writesResume;
  private UUID bootId = new UUID(0, 1);
  private Duration sinceBoot = Duration.ofSeconds(30);

  Machine(Path directory) {
    this.directory = directory;
  }

  /** Starts a new process, and does not wait for its index. */
  DiskTier launch() {
    return launch(CompletableFuture.completedFuture(null));
  }

  void launchWithIndexingStalled() {
    launch(new CompletableFuture<>());
  }

  void resumeIndexing() {
    indexingResumes.complete(null);
  }

  private DiskTier launch(CompletableFuture<Void> indexingMayBegin) {
    close();
    indexingResumes = indexingMayBegin;
    uptimeNanos.set(0);
    clock = new WallClock(uptimeNanos::get, () -> timeOfDay, new WallClock.Boot(bootId, sinceBoot));
    tier =
        DiskTier.open(
            new DiskSettings(directory, capacityBytes, floorBytes), clock, this, maxEntries);
    return tier;
  }

  void restart() {
    launch().indexed().block(WAIT);
  }

  void reboot() {
    bootId = new UUID(0, bootId.getLeastSignificantBits() + 1);
    sinceBoot = Duration.ofSeconds(30);
    restart();
  }

  void pass(Duration time) {
    uptimeNanos.addAndGet(time.toNanos());
    sinceBoot = sinceBoot.plus(time);
    timeOfDay = timeOfDay.plus(time);
  }

  /** Does what the tier otherwise does each second. */
  void checkDirectory() {
    tier.checkDirectory().block(WAIT);
  }

  void stallWrites() {
    writesResume = new CompletableFuture<>();
  }

  void resumeWrites() {
    writesResume.complete(null);
  }

  void store(DiskMetadata metadata, byte[] body) {
    DiskWriter writer = tier.write(metadata, body.length).orElseThrow();
    try {
      writer.append(body).then(writer.commit()).block(WAIT);
    } finally {
      writer.release();
    }
  }

  /** A client's lookup, which counts as use. */
  DiskDocument find(DiskMetadata metadata) {
    DiskDocument found = tier.find(metadata.id()).block(WAIT);
    tier.touch(metadata.id());
    return found;
  }

  /** The whole body, or null on a miss. */
  byte[] bodyOf(DiskMetadata metadata) {
    DiskDocument document = find(metadata);
    return document == null ? null : Samples.join(document.open(0, document.length()).chunks());
  }

  /** Waits for the changes so far to reach the files. */
  void settle() {
    tier.remove(DocumentId.of("never stored")).block(WAIT);
  }

  Path fileOf(DiskMetadata metadata) {
    String hex = metadata.id().toString();
    return directory.resolve("documents").resolve(hex.substring(0, 2)).resolve(hex + ".wayside");
  }

  List<Path> filesIn(String layout) {
    settle();
    try (Stream<Path> files = Files.walk(directory.resolve(layout))) {
      return files.filter(Files::isRegularFile).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public long freeBytes(Path ignored) {
    return freeBytes;
  }

  @Override
  public List<Path> list(Path layout) throws IOException {
    if (!layout.endsWith("incoming")) {
      indexingResumes.join();
    }
    return Medium.super.list(layout);
  }

  @Override
  public void write(FileChannel file, long position, byte[] bytes) throws IOException {
    assertThat(Thread.currentThread().getName()).startsWith("wayside-disk-");
    writesResume.join();
    writes.incrementAndGet();
    long room = bytesUntilFull;
    int fitting = (int) Math.min(bytes.length, room);
    bytesUntilFull = room - fitting;
    Medium.super.write(file, position, Arrays.copyOf(bytes, fitting));
    if (fitting < bytes.length) {
      throw new IOException("No space left on device");
    }
  }

  @Override
  public void close() {
    resumeWrites();
    resumeIndexing();
    if (tier != null) {
      tier.close();
    }
  }
}
