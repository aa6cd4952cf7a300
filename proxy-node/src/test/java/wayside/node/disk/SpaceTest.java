package wayside.node.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static wayside.node.disk.Samples.BLOCK;
import static wayside.node.disk.Samples.join;
import static wayside.node.disk.Samples.metadata;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpaceTest extends OnAMachine {
  @Test
  void whatIsUnusedGoesAndAPeersLookIsNoUse() {
    holdOnly(2);
    machine.store(A, SMALL);
    machine.store(B, SMALL);
    machine.find(A);
    machine.find(A);
    machine.tier.find(B.id()).block(WAIT);
    assertThat(machine.tier.find(B.id()).block(WAIT)).isNotNull();

    machine.store(metadata("/c"), SMALL);

    assertThat(machine.tier.evictions()).isEqualTo(1);
    assertThat(machine.filesIn("documents"))
        .containsExactlyInAnyOrder(machine.fileOf(A), machine.fileOf(metadata("/c")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"disk", "heap"})
  void aRestartWithLessRoomKeepsTheNewest(String smaller) throws IOException {
    for (int i = 0; i < 10; i++) {
      machine.store(metadata("/" + i), SMALL);
      Files.setLastModifiedTime(machine.fileOf(metadata("/" + i)), FileTime.fromMillis(1000L * i));
    }
    if (smaller.equals("disk")) {
      holdOnly(2);
    } else {
      machine.maxEntries = 2;
      machine.restart();
    }

    assertThat(machine.filesIn("documents"))
        .containsExactlyInAnyOrder(machine.fileOf(metadata("/8")), machine.fileOf(metadata("/9")));
  }

  @Test
  void anEmptyBodyIsChargedABlock() {
    machine.store(A, new byte[0]);
    assertThat(machine.tier.usedBytes()).isGreaterThan(512);
  }

  @Test
  void whatCannotFitIsRefusedAndEvictsNothing() {
    machine.capacityBytes = 3L * BLOCK;
    machine.restart();
    machine.store(B, SMALL);

    assertThat(machine.tier.write(A, LARGE.length)).isEmpty();
    assertThat(machine.tier.write(A, Long.MAX_VALUE)).isEmpty();
    assertThat(machine.tier.write(metadata("/a", "x".repeat(70_000)), 0)).isEmpty();
    DiskWriter unknown = machine.tier.write(A, -1).orElseThrow();
    assertThatThrownBy(() -> unknown.append(LARGE).block(WAIT)).hasMessageContaining("too large");
    unknown.release();

    assertThat(machine.bodyOf(B)).isEqualTo(SMALL);
    assertThat(machine.tier.trouble()).isEmpty();
  }

  @Test
  void unfinishedFilesTogetherStayWithinTheCapacity() {
    machine.capacityBytes = 5L * BLOCK;
    machine.restart();
    DiskWriter first = machine.tier.write(A, LARGE.length).orElseThrow();
    assertThat(machine.tier.write(B, LARGE.length)).isEmpty();

    first.release();
    machine.settle();
    machine.store(B, LARGE);
    assertThat(machine.bodyOf(B)).isEqualTo(LARGE);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, BLOCK + 9, 3 * BLOCK + 100})
  void aDiskThatFillsLosesOnlyThatEntry(int bytesUntilFull) {
    machine.store(B, SMALL);
    machine.bytesUntilFull = bytesUntilFull;
    DiskWriter writer = machine.tier.write(A, -1).orElseThrow();

    assertThatThrownBy(() -> writer.append(LARGE).then(writer.commit()).block(WAIT))
        .hasMessageContaining("No space");

    assertThat(machine.filesIn("incoming")).isEmpty();
    assertThat(join(writer.read(0, LARGE.length))).isEqualTo(LARGE);
    writer.release();
    assertThat(machine.find(A)).isNull();
    assertThat(machine.bodyOf(B)).isEqualTo(SMALL);
    assertThat(machine.tier.trouble())
        .contains("cannot write to the disk: No space left on device");

    assertThat(machine.tier.write(A, 1)).isEmpty();
    assertThat(machine.tier.dropped(Dropped.WRITE)).isEqualTo(2);
    machine.bytesUntilFull = Long.MAX_VALUE;
    machine.checkDirectory();
    machine.store(A, LARGE);
    assertThat(machine.tier.trouble()).isEmpty();
  }

  @Test
  void newMetadataThatIsCutOffLeavesTheOldOne() {
    machine.store(A, SMALL);
    machine.bytesUntilFull = 20;
    machine.tier.updateMetadata(metadata("/a", "v2"), machine.find(A));

    machine.restart();
    assertThat(machine.find(A).metadata()).isEqualTo(A);
  }

  @Test
  void theFloorStopsWritesUntilThereIsSpaceAgain() {
    machine.floorBytes = 1 << 20;
    machine.restart();
    machine.freeBytes = machine.floorBytes + 10;

    assertThatThrownBy(() -> machine.store(A, LARGE)).hasMessageContaining("full");
    assertThat(machine.tier.write(A, 1)).isEmpty();
    assertThat(machine.tier.trouble()).contains("the disk is full: 1048576 bytes must stay free");

    machine.freeBytes = 1L << 30;
    machine.checkDirectory();
    machine.store(A, LARGE);
    assertThat(machine.tier.trouble()).isEmpty();
  }

  @Test
  void aStalledDiskHoldsBackWritersAndNotReaders() {
    machine.store(B, LARGE);
    machine.stallWrites();
    DiskWriter writer = machine.tier.write(A, -1).orElseThrow();
    CompletableFuture<Void> appended = writer.append(LARGE).then(writer.append(LARGE)).toFuture();

    long admitted =
        IntStream.range(0, 1000)
            .filter(i -> machine.tier.write(metadata("/" + i), BLOCK).isPresent())
            .count();
    assertThat(admitted).isBetween(200L, 256L);
    assertThat(machine.tier.dropped(Dropped.WRITE)).isEqualTo(1000 - admitted);
    assertThat(machine.tier.trouble().orElseThrow()).contains("cannot keep up", "disk-write");
    assertThat(machine.bodyOf(B)).isEqualTo(LARGE);
    assertThat(appended).isNotDone();

    machine.resumeWrites();
    assertThat(appended).succeedsWithin(WAIT);
    writer.release();
  }

  @Test
  void aCrowdOfWritersKeepsNoBytesOfItsOwnAndLosesNothing() {
    List<DiskWriter> writers = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      DiskWriter writer = machine.tier.write(metadata("/" + i), -1).orElseThrow();
      writer.append(Arrays.copyOf(LARGE, 50_000)).block(WAIT);
      writers.add(writer);
    }
    assertThat(machine.filesIn("incoming")).hasSizeGreaterThan(250);

    DiskWriter last = writers.get(299);
    assertThat(join(last.read(7, 49_993))).isEqualTo(Arrays.copyOfRange(LARGE, 7, 50_000));
    for (DiskWriter writer : writers) {
      writer.append(Arrays.copyOfRange(LARGE, 50_000, 70_000)).then(writer.commit()).block(WAIT);
      writer.release();
    }
    for (int i = 0; i < 300; i += 23) {
      assertThat(machine.bodyOf(metadata("/" + i))).isEqualTo(Arrays.copyOf(LARGE, 70_000));
    }
  }

  @Test
  void aBacklogMakesNewWritesWaitRatherThanBeDropped() {
    assertThat(machine.tier.readyForWrite().toFuture()).isDone();
    machine.stallWrites();
    byte[] body = Arrays.copyOf(LARGE, BLOCK);
    for (int i = 0; i < 70; i++) {
      DiskWriter writer = machine.tier.write(metadata("/" + i), BLOCK).orElseThrow();
      writer.append(body).then(writer.commit()).doFinally(end -> writer.release()).subscribe();
    }

    CompletableFuture<Void> ready = machine.tier.readyForWrite().toFuture();
    assertThat(ready).isNotDone();
    machine.resumeWrites();
    assertThat(ready).succeedsWithin(WAIT);
    machine.settle();
    assertThat(machine.tier.size()).isEqualTo(70);
  }

  @Test
  void updatesAndLookupsThatAreShedAreCountedAndToldOfForAWhile() throws IOException {
    List<DiskDocument> stored = new ArrayList<>();
    for (int i = 0; i <= 1024; i++) {
      machine.store(metadata("/" + i), SMALL);
      stored.add(machine.find(metadata("/" + i)));
    }
    machine.stallWrites();
    stored.forEach(document -> machine.tier.updateMetadata(document.metadata(), document));
    assertThat(machine.tier.dropped(Dropped.UPDATE)).isEqualTo(1);
    assertThat(machine.tier.trouble())
        .contains("the disk cannot keep up (disk-update: 1 dropped so far)");

    // A lookup that finds no file waits for the write thread, to look again.
    Files.delete(machine.fileOf(metadata("/1024")));
    for (int i = 0; i < 4096 + 2; i++) {
      machine.tier.find(metadata("/1024").id()).subscribe();
    }
    assertThat(machine.tier.dropped(Dropped.LOOKUP)).isEqualTo(2);
    assertThat(machine.tier.trouble().orElseThrow()).contains("disk-lookup: 2");

    machine.pass(Duration.ofSeconds(10));
    assertThat(machine.tier.trouble()).isEmpty();
  }

  @Test
  void aFullIndexEvictsAndVariantsTakeMoreOfIt() {
    machine.maxEntries = 50;
    machine.restart();
    for (int i = 0; i < 120; i++) {
      machine.store(metadata("/" + i), SMALL);
    }
    assertThat(machine.filesIn("documents")).hasSize(50).contains(machine.fileOf(metadata("/119")));

    for (int i = 0; i < 120; i++) {
      machine.store(Samples.variant("/v" + i, "accept", "x"), SMALL);
    }
    assertThat(machine.filesIn("documents")).hasSize(39);
    assertThat(machine.tier.evictions()).isEqualTo(240 - 39);
  }

  private void holdOnly(int smallDocuments) {
    DiskMetadata probe = metadata("/probe");
    long before = machine.tier.usedBytes();
    machine.store(probe, SMALL);
    machine.capacityBytes = smallDocuments * (machine.tier.usedBytes() - before);
    machine.tier.remove(probe.id()).block(WAIT);
    machine.restart();
  }
}
