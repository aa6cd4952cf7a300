package wayside.node.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;
import static wayside.node.disk.Samples.BLOCK;
import static wayside.node.disk.Samples.body;
import static wayside.node.disk.Samples.join;
import static wayside.node.disk.Samples.joinUntilError;
import static wayside.node.disk.Samples.metadata;
import static wayside.node.disk.Samples.seconds;
import static wayside.node.disk.Samples.variant;

import io.netty.buffer.ByteBuf;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.core.store.Copy;
import wayside.node.http.Body;

class StoringTest extends OnAMachine {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, BLOCK - 1, BLOCK, BLOCK + 1, 2 * BLOCK, 40 * BLOCK + 5})
  void aDocumentOutlastsARestart(int length) {
    machine.store(A, body(length, 3));
    machine.restart();

    assertThat(machine.find(A).metadata()).isEqualTo(A);
    assertThat(machine.bodyOf(A)).isEqualTo(body(length, 3));
    assertThat(machine.tier.fresh(A.id())).contains(new Copy(A.id(), length, seconds(60), 0));
    assertThat(
            machine
                .tier
                .ids()
                .flatMapIterable(ids -> ids.toList())
                .concatMap(machine.tier::describe)
                .collectList()
                .block(WAIT))
        .extracting(DiskDocument::metadata, DiskDocument::length)
        .containsExactly(tuple(A, (long) length));
    assertThat(machine.tier.mayHold(B.id())).isFalse();
  }

  @Test
  void aHitWritesNothing() throws IOException {
    machine.store(A, LARGE);
    long writes = machine.writes.get();
    FileTime modified = Files.getLastModifiedTime(machine.fileOf(A));

    assertThat(machine.bodyOf(A)).isEqualTo(LARGE);

    machine.settle();
    assertThat(machine.writes).hasValue(writes);
    assertThat(Files.getLastModifiedTime(machine.fileOf(A))).isEqualTo(modified);
  }

  /** Only the blocks that are read are in the file; the rest of it is a hole. */
  @Test
  void offsetsGoPastFourGigabytes() throws IOException {
    long length = 5L << 30;
    byte[] metadata = new StampedMetadata(A, machine.clock.stamp()).encode();
    Preamble preamble = Preamble.of(A.id(), 7, length, metadata);
    Files.createDirectories(machine.fileOf(A).getParent());
    try (FileChannel file =
        FileChannel.open(
            machine.fileOf(A),
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.WRITE,
            StandardOpenOption.SPARSE)) {
      Medium.real().write(file, 0, preamble.encode());
      Medium.real().write(file, preamble.metadataPosition(), metadata);
      for (long index : List.of(0L, 32_767L, 32_768L, 65_535L, 65_536L)) {
        Medium.real()
            .write(
                file,
                Blocks.position(index),
                FileBytes.join(body(BLOCK, index), Samples.trailer(7, index, body(BLOCK, index))));
      }
    }
    machine.capacityBytes = 2 * length;
    machine.restart();

    assertThat(machine.tier.usedBytes()).isGreaterThan(length);
    for (long index : List.of(32_768L, 65_536L)) {
      assertThat(join(machine.find(A).open(index * BLOCK - 1, 2).chunks()))
          .containsExactly(body(BLOCK, index - 1)[BLOCK - 1], body(BLOCK, index)[0]);
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void onlyAReaderHoldsADescriptor() {
    byte[] manyRuns = Samples.body(20 * BLOCK, 3);
    machine.store(A, manyRuns);
    DiskDocument document = machine.find(A);
    await().until(() -> descriptorsOf(machine.fileOf(A)) == 0);

    Disposable stalled =
        document.open(0, manyRuns.length).chunks().concatMap(block -> Mono.never(), 0).subscribe();
    await().until(() -> descriptorsOf(machine.fileOf(A)) == 1);
    stalled.dispose();
    for (int i = 0; i < 100; i++) {
      document.open(0, manyRuns.length).chunks().subscribe().dispose();
    }
    assertThat(machine.bodyOf(A)).isEqualTo(manyRuns);
    await().until(() -> descriptorsOf(machine.fileOf(A)) == 0);
  }

  @Test
  void readersGoOnWhenOthersHoldEverySharedBuffer() {
    byte[] oneRun = Samples.body(ReadBufferPool.BLOCKS * BLOCK, 4);
    machine.store(A, oneRun);
    Flux<ByteBuf> readBuffers = ((Body.Lent) machine.find(A).open(0, oneRun.length)).buffers();
    List<ByteBuf> held = readBuffers.repeat(70).collectList().block(Machine.WAIT);

    assertThat(machine.bodyOf(A)).isEqualTo(oneRun);
    assertThat(held.get(0).readableBytes()).isEqualTo(oneRun.length);
    assertThat(held.get(held.size() - 1).readableBytes()).isEqualTo(BLOCK);
    held.forEach(ByteBuf::release);

    assertThat(readBuffers.doOnNext(ByteBuf::release).count().block(Machine.WAIT)).isOne();
    assertThat(machine.find(A).open(0, oneRun.length).chunks().blockFirst(Machine.WAIT))
        .hasSize(BLOCK);
  }

  private static int descriptorsOf(Path file) throws IOException {
    int count = 0;
    for (Path descriptor : Medium.real().list(Path.of("/proc/self/fd"))) {
      try {
        count += Files.isSameFile(descriptor, file) ? 1 : 0;
      } catch (NoSuchFileException closedMeanwhile) {
        // As the listing's own descriptor always is.
      }
    }
    return count;
  }

  @Test
  void aRangeOutsideTheBodyIsAnError() {
    machine.store(A, SMALL);
    assertThatThrownBy(() -> join(machine.find(A).open(1, SMALL.length).chunks()))
        .hasMessageContaining("not within");
  }

  @Test
  void aReaderNeverGetsAMixtureOfVersions() {
    byte[] next = body(LARGE.length, 9);
    machine.store(A, LARGE);
    DiskDocument old = machine.find(A);
    var begun = old.open(0, LARGE.length).chunks().toIterable(1).iterator();
    ByteArrayOutputStream seen = new ByteArrayOutputStream();
    seen.writeBytes(begun.next());

    machine.store(A, next);

    begun.forEachRemaining(seen::writeBytes);
    assertThat(seen.toByteArray()).isEqualTo(LARGE);
    assertThat(joinUntilError(old.open(0, LARGE.length).chunks())).isEmpty();
    assertThat(machine.bodyOf(A)).isEqualTo(next);
  }

  @Test
  void aSlowWriteDoesNotReplaceOneThatBeganLater() {
    DiskWriter slow = machine.tier.write(A, -1).orElseThrow();
    machine.store(A, SMALL);

    assertThatThrownBy(() -> slow.append(LARGE).then(slow.commit()).block(WAIT))
        .hasMessageContaining("later version");
    assertThat(machine.bodyOf(A)).isEqualTo(SMALL);
    slow.release();
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 1})
  void aBodyOfAnotherLengthThanStatedIsNotStored(int difference) {
    DiskWriter writer = machine.tier.write(A, LARGE.length + difference).orElseThrow();

    assertThatThrownBy(() -> writer.append(LARGE).then(writer.commit()).block(WAIT))
        .hasMessageContaining("the body");
    assertThat(machine.find(A)).isNull();
    assertThat(machine.filesIn("incoming")).isEmpty();
    writer.release();
  }

  @Test
  void aSlowClientTrailsTheWriterUntilItIsReleased() {
    DiskWriter writer = machine.tier.write(A, -1).orElseThrow();
    writer.append(LARGE).block(WAIT);
    assertThat(machine.find(A)).isNull();
    assertThat(join(writer.read(0, LARGE.length))).isEqualTo(LARGE);
    assertThat(joinUntilError(writer.read(0, LARGE.length + 1))).isEqualTo(LARGE);

    writer.commit().then(Mono.defer(() -> machine.tier.remove(A.id()))).block(WAIT);
    assertThat(join(writer.read(5, LARGE.length - 5)))
        .isEqualTo(Arrays.copyOfRange(LARGE, 5, LARGE.length));

    writer.release();
    assertThat(joinUntilError(writer.read(0, 1))).isEmpty();
  }

  @Test
  void newMetadataShowsAtOnceAndLeavesTheBodyAlone() throws IOException {
    machine.store(A, LARGE);
    DiskMetadata confirmed = metadata("/a", "a much longer tag than before");
    machine.stallWrites();
    machine.tier.updateMetadata(confirmed, machine.find(A));
    assertThat(machine.find(A).metadata()).isEqualTo(confirmed);

    machine.bytesUntilFull = 1000;
    machine.restart();
    assertThat(machine.find(A).metadata()).isEqualTo(confirmed);
    assertThat(machine.bodyOf(A)).isEqualTo(LARGE);

    machine.bytesUntilFull = Long.MAX_VALUE;
    for (int i = 0; i < 50; i++) {
      machine.tier.updateMetadata(metadata("/a", "x".repeat(i)), machine.find(A));
      machine.settle();
    }
    assertThat(Files.size(machine.fileOf(A))).isLessThan(LARGE.length + 1000);
  }

  @Test
  void aReaderAlwaysSeesTheVaryOfAVariantThatIsBeingReplaced() {
    DiskMetadata variant = Samples.variant("/a", "accept", "x");
    machine.store(variant, SMALL);
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              for (int i = 0; i < 300; i++) {
                machine.store(variant, SMALL);
              }
            });
    while (!writer.isDone()) {
      if (machine.tier.varyFields(A.id()).isEmpty()) {
        fail("the variant was unlisted for a moment");
      }
    }
    writer.join();
    assertThat(machine.tier.variantsOf(A.id())).containsExactly(variant.id());
  }

  @Test
  void newMetadataForAReplacedVersionIsIgnored() {
    machine.store(A, LARGE);
    DiskDocument old = machine.find(A);
    machine.store(metadata("/a", "v2"), SMALL);

    machine.tier.updateMetadata(metadata("/a", "v1 again"), old);

    machine.restart();
    assertThat(machine.find(A).metadata()).isEqualTo(metadata("/a", "v2"));
  }

  @Test
  void variantsGiveWayWhenTheResourceVariesOnSomethingElse() {
    machine.store(variant("/a", "accept", "x"), SMALL);
    machine.store(variant("/a", "accept", "y"), SMALL);
    machine.restart();
    assertThat(machine.tier.varyFields(A.id())).containsExactly("accept");
    assertThat(machine.tier.size()).isEqualTo(2);

    machine.store(variant("/a", "cookie", "z"), SMALL);
    assertThat(machine.tier.varyFields(A.id())).containsExactly("cookie");
    assertThat(machine.tier.size()).isEqualTo(1);

    machine.store(A, SMALL);
    assertThat(machine.tier.varyFields(A.id())).isEmpty();
    assertThat(machine.filesIn("documents")).containsExactly(machine.fileOf(A));
  }

  @Test
  void theIndexHasABoundedRoomForWhatResourcesVaryOn() {
    String name = "x".repeat(60_000);
    for (int i = 0; i < 17; i++) {
      machine.store(variant("/" + i, name + i, "a"), SMALL);
    }
    DiskMetadata surplus = variant("/surplus", name, "a");
    assertThatThrownBy(() -> machine.store(surplus, SMALL)).hasCauseInstanceOf(IOException.class);
    machine.store(variant("/alike", name + 0, "a"), SMALL);
    assertThat(machine.tier.size()).isEqualTo(18);

    machine.tier.removeResource(metadata("/1").resource());
    machine.store(surplus, SMALL);
    assertThat(machine.bodyOf(surplus)).isEqualTo(SMALL);
  }

  @Test
  void aResourceHasABoundedNumberOfVariants() {
    for (int i = 0; i <= 256; i++) {
      machine.store(variant("/a", "cookie", "user" + i), SMALL);
    }
    assertThat(machine.tier.size()).isEqualTo(256);
    assertThat(machine.find(variant("/a", "cookie", "user0"))).isNull();
  }
}
