package wayside.node.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DirectoryTest extends OnAMachine {
  @Test
  void aSecondNodeIsRefused() {
    assertThatThrownBy(() -> new Machine(machine.directory).launch())
        .hasMessage(
            "cannot use the data directory %s: another node in this process is using it",
            machine.directory);
  }

  @Test
  void aNewerFormatIsRefusedAndLeftAlone() throws IOException {
    machine.store(A, SMALL);
    machine.close();
    Files.writeString(machine.directory.resolve("wayside-disk.lock"), "wayside disk format 2\n");

    assertThatThrownBy(machine::launch).hasMessageContaining("format 2 from a newer Wayside");
    assertThat(machine.fileOf(A)).exists();
  }

  @Test
  void anEmptiedLockFileLosesNothing() throws IOException {
    machine.store(A, SMALL);
    machine.close();
    Path lock = Files.writeString(machine.directory.resolve("wayside-disk.lock"), "");
    machine.restart();

    assertThat(machine.bodyOf(A)).isEqualTo(SMALL);
    assertThat(lock).hasContent("wayside disk format 1");
  }

  @Test
  void aPathThatCannotBeADirectoryIsNamed() throws IOException {
    Path file = Files.createFile(machine.directory.resolve("file"));
    assertThatThrownBy(() -> new Machine(file).launch())
        .hasMessage("cannot use the data directory %s: a file is in the way at %s", file, file);
  }

  @Test
  void leftoversGoAndOtherPeoplesFilesStay() throws IOException {
    machine.store(A, SMALL);
    machine.close();
    Path shard = machine.fileOf(A).getParent();
    Path incoming = machine.directory.resolve("incoming");
    List<Path> others =
        List.of(
            machine.directory.resolve("notes"),
            incoming.resolve("film.part"),
            shard.resolve("my.wayside"),
            shard.resolve(A.id().toString()));
    for (Path other : others) {
      Files.writeString(other, "mine");
    }
    Path leftover = Files.write(incoming.resolve("0123456789abcdef.wayside-part"), LARGE);

    machine.restart();
    machine.tier.removeIf(url -> true, Long.MAX_VALUE).block(WAIT);

    assertThat(leftover).doesNotExist();
    assertThat(others).allSatisfy(other -> assertThat(other).hasContent("mine"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lru", "s3-fifo"})
  void whatIsStoredOrUsedDuringIndexingOutranksTheRest(String policy) {
    machine.policy = policy;
    for (int i = 0; i < 5; i++) {
      machine.store(Samples.metadata("/" + i), SMALL);
    }
    machine.store(A, SMALL);
    machine.capacityBytes = machine.tier.usedBytes();
    machine.launchWithIndexingStalled();
    machine.store(B, SMALL);
    machine.find(A);
    machine.resumeIndexing();
    machine.tier.indexed().block(WAIT);

    assertThat(machine.tier.evictions()).isEqualTo(1);
    assertThat(machine.bodyOf(A)).isEqualTo(SMALL);
    assertThat(machine.bodyOf(B)).isEqualTo(SMALL);
  }

  @Test
  void aClosedTierMissesAndRefuses() {
    machine.store(A, SMALL);
    DiskWriter unfinished = machine.tier.write(B, -1).orElseThrow();
    unfinished.append(LARGE).block(WAIT);
    machine.close();
    unfinished.release();

    assertThat(machine.directory.resolve("incoming")).isEmptyDirectory();
    assertThat(machine.find(A)).isNull();
    assertThat(machine.tier.write(B, 0)).isEmpty();
    assertThatThrownBy(() -> machine.tier.remove(A.id()).block(WAIT))
        .hasMessageContaining("closed");
  }

  /** The first block races the clearing of what an earlier process left, so this tries often. */
  @Test
  void aWriteThatBeginsAtOnceIsNotTakenForALeftover() {

    for (int start = 0; start < 200; start++) {
      machine.launch();
      machine.store(A, LARGE);
      assertThat(machine.bodyOf(A)).isEqualTo(LARGE);
    }
  }
}
