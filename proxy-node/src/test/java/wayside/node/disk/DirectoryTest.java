package wayside.node.disk;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.FileSystemUtils;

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

  @Test
  void whatIsStoredOrUsedDuringIndexingOutranksTheRest() {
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

  @ParameterizedTest
  @ValueSource(strings = {"", "documents"})
  void aDeletedFolderIsMadeAnewAndItsDocumentsAreForgotten(String folder) throws IOException {
    machine.store(A, SMALL);
    FileSystemUtils.deleteRecursively(machine.directory.resolve(folder));

    machine.store(B, LARGE);
    machine.checkDirectory();

    await().until(() -> machine.tier.size() == 1);
    assertThat(machine.bodyOf(B)).isEqualTo(LARGE);
    assertThat(machine.tier.trouble().orElseThrow()).contains("was deleted or emptied");
    aSecondNodeIsRefused();
    machine.pass(Duration.ofSeconds(10));
    assertThat(machine.tier.trouble()).isEmpty();
  }

  @Test
  void aDeletedLockIsTakenAgainAndCostsNoDocument() throws IOException {
    machine.store(A, SMALL);
    Files.delete(machine.directory.resolve("wayside-disk.lock"));

    machine.checkDirectory();

    aSecondNodeIsRefused();
    assertThat(machine.bodyOf(A)).isEqualTo(SMALL);
    assertThat(machine.tier.trouble()).isEmpty();
  }

  @Test
  void aFolderThatCannotBeWrittenIsNamedAndRefusesWritesUntilItCan() throws IOException {
    Path incoming = machine.directory.resolve("incoming");
    Path obstacle = Files.createFile(machine.directory.resolve("obstacle"));
    await()
        .ignoreExceptions()
        .until(() -> Files.exists(Files.move(obstacle, incoming, REPLACE_EXISTING)));

    machine.checkDirectory();

    assertThat(machine.tier.trouble())
        .contains("cannot write to the disk: a file is in the way at " + incoming);
    assertThat(machine.tier.write(A, 1)).isEmpty();
    assertThat(machine.tier.dropped(Dropped.WRITE)).isEqualTo(1);

    Files.delete(incoming);
    machine.checkDirectory();
    assertThat(machine.tier.trouble()).isEmpty();
    machine.store(A, SMALL);
    assertThat(machine.filesIn("documents")).containsExactly(machine.fileOf(A));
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
