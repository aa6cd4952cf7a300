package wayside.node.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.disk.Samples.BLOCK;
import static wayside.node.disk.Samples.body;
import static wayside.node.disk.Samples.join;
import static wayside.node.disk.Samples.metadata;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.springframework.util.FileSystemUtils;
import wayside.core.store.DocumentId;

/** Whatever happens to the tier, it gives back what was last stored, or nothing. */
class HistoriesTest {

  @Property(seed = "1", tries = 12, shrinking = ShrinkingMode.OFF)
  void itAgreesWithAMap(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Map<DocumentId, DiskMetadata> metadataById = new HashMap<>();
    Map<DocumentId, byte[]> bodies = new HashMap<>();
    Path directory = Files.createTempDirectory("disk");
    try (Machine machine = new Machine(directory)) {
      machine.launch();
      for (int step = 0; step < 100; step++) {
        DiskMetadata metadata = metadata("/" + random.nextInt(6), "t".repeat(random.nextInt(300)));
        switch (random.nextInt(10)) {
          case 0 -> machine.launch();
          case 1 -> {
            if (random.nextBoolean()) {
              machine.tier.removeResource(metadata.id());
            } else {
              machine.tier.removeIf(metadata.url()::equals, Long.MAX_VALUE);
            }
            metadataById.remove(metadata.id());
          }
          case 2, 3 -> {
            if (metadataById.replace(metadata.id(), metadata) != null) {
              machine.tier.updateMetadata(metadata, machine.find(metadata));
            }
          }
          case 4, 5, 6 -> {
            byte[] body = body(random.nextInt(4) * BLOCK + random.nextInt(3) * 50, step);
            if (writeInPieces(machine, metadata, body, random)) {
              metadataById.put(metadata.id(), metadata);
              bodies.put(metadata.id(), body);
            }
          }
          default -> {}
        }

        DiskDocument found = machine.find(metadata);
        assertThat(found == null ? null : found.metadata())
            .isEqualTo(metadataById.get(metadata.id()));
        if (found != null) {
          byte[] body = bodies.get(metadata.id());
          int from = random.nextInt(body.length + 1);
          int to = random.nextInt(from, body.length + 1);
          assertThat(join(found.open(from, to - from).chunks()))
              .isEqualTo(Arrays.copyOfRange(body, from, to));
        }
      }
      machine.restart();
      assertThat(machine.filesIn("documents")).hasSize(metadataById.size());
      assertThat(machine.filesIn("incoming")).isEmpty();
    } finally {
      FileSystemUtils.deleteRecursively(directory);
    }
  }

  @Property(seed = "2", tries = 3, shrinking = ShrinkingMode.OFF)
  void threadsThatRaceGetNoWrongByteAndLeaveFilesAndIndexInStep(@ForAll long seed)
      throws IOException {
    Path directory = Files.createTempDirectory("disk");
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try (Machine machine = new Machine(directory)) {
      machine.capacityBytes = 6L * BLOCK;
      machine.restart();
      IntStream.range(0, 4)
          .mapToObj(
              i -> CompletableFuture.runAsync(() -> race(machine, new Random(seed + i)), threads))
          .toList()
          .forEach(CompletableFuture::join);

      machine.tier.removeIf(url -> false, Long.MAX_VALUE).block(Machine.WAIT);
      assertThat(machine.filesIn("documents")).hasSize((int) machine.tier.size());
      assertThat(machine.filesIn("incoming")).isEmpty();
      machine.pass(
          Duration.ofSeconds(10)); // So small a tier refuses some writes, which is no fault.
      assertThat(machine.tier.trouble()).isEmpty();
    } finally {
      threads.shutdownNow();
      FileSystemUtils.deleteRecursively(directory);
    }
  }

  /** A body is a function of its tag, which is also its length. */
  private static void race(Machine machine, Random random) {
    for (int step = 0; step < 300; step++) {
      int tag = random.nextInt(2 * BLOCK);
      DiskMetadata metadata = metadata("/" + random.nextInt(6), Integer.toString(tag));
      switch (random.nextInt(12)) {
        case 0 -> machine.tier.remove(metadata.id());
        case 1 -> machine.tier.removeIf(metadata.url()::equals, Long.MAX_VALUE);
        case 2, 3, 4, 5 ->
            machine
                .tier
                .write(metadata, tag)
                .ifPresent(
                    writer -> {
                      writer
                          .append(body(tag, tag))
                          .then(writer.commit())
                          .onErrorComplete(IOException.class)
                          .block(Machine.WAIT);
                      writer.release();
                    });
        default -> {
          DiskDocument found = machine.find(metadata);
          if (found != null) {
            int stored = Integer.parseInt(found.metadata().head().fields().first("ETag"));
            machine.tier.updateMetadata(found.metadata(), found);
            byte[] read =
                join(found.open(0, found.length()).chunks().onErrorComplete(IOException.class));
            if (read.length > 0) { // Otherwise it was gone before the reading began.
              assertThat(read).isEqualTo(body(stored, stored));
            }
          }
        }
      }
    }
  }

  private static boolean writeInPieces(
      Machine machine, DiskMetadata metadata, byte[] body, Random random) {
    DiskWriter writer =
        machine.tier.write(metadata, random.nextBoolean() ? body.length : -1).orElseThrow();
    for (int from = 0, to; from < body.length; from = to) {
      to = Math.min(body.length, from + random.nextInt(1 << random.nextInt(18)));
      writer.append(Arrays.copyOfRange(body, from, to)).block(Machine.WAIT);
      assertThat(join(writer.read(from / 2, to - from / 2)))
          .isEqualTo(Arrays.copyOfRange(body, from / 2, to));
    }
    boolean commits = random.nextInt(4) > 0;
    if (commits) {
      writer.commit().block(Machine.WAIT);
    }
    writer.release();
    return commits;
  }
}
