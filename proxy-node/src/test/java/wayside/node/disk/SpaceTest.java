package wayside.node.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static wayside.node.disk.Samples.BLOCK;
import static wayside.node.disk.Samples.join;
import static wayside.node.disk.Samples.metadata;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpaceTest extends OnAMachine {
  @Test
  void theLeastRecentlyUsedGoesAndAPeersLookIsNoUse() {
    holdOnly(2);
    machine.store(A, SMALL);
    machine.store(B, SMALL);
    machine.find(A);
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

    machine.bytesUntilFull = Long.MAX_VALUE;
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
    await().until(() -> machine.tier.write(B, 1).isPresent());
    machine.store(A, LARGE);
    assertThat(machine.tier.trouble()).isEmpty();
  }

  @Test
  void aStalledDiskHoldsBackWritersAndNotReaders() {
    machine.store(B, LARGE);
    machine.stallWrites();
    DiskWriter writer = machine.tier.write(A, -1).orElseThrow();
    CompletableFuture<Void> appended = writer.append(LARGE).toFuture();

    long admitted =
        IntStream.range(0, 1000)
            .filter(i -> machine.tier.write(metadata("/" + i), -1).isPresent())
            .count();
    assertThat(admitted).isBetween(100L, 128L);
    assertThat(machine.bodyOf(B)).isEqualTo(LARGE);
    assertThat(appended).isNotDone();

    machine.resumeWrites();
    assertThat(appended).succeedsWithin(WAIT);
    writer.release();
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
