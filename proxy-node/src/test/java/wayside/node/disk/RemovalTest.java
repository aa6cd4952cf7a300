package wayside.node.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static wayside.node.disk.Samples.join;
import static wayside.node.disk.Samples.metadata;
import static wayside.node.disk.Samples.variant;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;
import wayside.core.store.DocumentId;

class RemovalTest extends OnAMachine {
  private static final DiskMetadata X = variant("/a", "accept", "x");
  private static final DiskMetadata Y = variant("/a", "accept", "y");

  @ParameterizedTest
  @ValueSource(strings = {"id", "resource", "url"})
  void aRemovalShowsAtOnceWithoutASubscriberAndLasts(String by) {
    machine.store(X, SMALL);
    machine.store(B, SMALL);
    holdUpChanges();

    remove(by);

    assertThat(machine.tier.fresh(X.id())).isEmpty();
    assertThat(machine.find(X)).isNull();
    assertThat(machine.bodyOf(B)).isEqualTo(SMALL);
    machine.restart();
    assertThat(machine.find(X)).isNull();
    assertThat(machine.bodyOf(B)).isEqualTo(SMALL);
  }

  @ParameterizedTest
  @ValueSource(strings = {"id", "resource", "url"})
  void aRemovalCancelsWritesUnderWayButNotLaterOnes(String by) {
    DiskWriter writer = machine.tier.write(X, -1).orElseThrow();
    writer.append(LARGE).block(WAIT);

    Mono<?> removal = remove(by);

    assertThatThrownBy(() -> writer.commit().block(WAIT)).hasMessageContaining("abandoned");
    assertThat(machine.find(X)).isNull();
    machine.store(X, SMALL);
    removal.block(WAIT);
    assertThat(machine.bodyOf(X)).isEqualTo(SMALL);
    assertThat(join(writer.read(0, LARGE.length))).isEqualTo(LARGE);
    writer.release();
  }

  @ParameterizedTest
  @ValueSource(strings = {"id", "resource", "url"})
  void aRemovalWorksOnWhatIsNotYetIndexed(String by) {
    machine.store(X, SMALL);
    machine.store(B, SMALL);
    machine.launchWithIndexingStalled();
    assertThat(machine.tier.mayHold(DocumentId.of("anything"))).isTrue();
    assertThat(machine.tier.size()).isZero();
    Mono<?> removal = remove(by);

    assertThat(machine.find(X)).isNull();
    assertThat(machine.bodyOf(B)).isEqualTo(SMALL);
    machine.resumeIndexing();
    removal.block(WAIT);
    assertThat(machine.fileOf(X)).doesNotExist();
    assertThat(machine.find(X)).isNull();
  }

  @Test
  void aResourceGoesWithAllItsVariants() {
    machine.store(X, SMALL);
    machine.store(Y, SMALL);

    machine.tier.removeResource(A.id()).block(WAIT);

    assertThat(machine.tier.varyFields(A.id())).isEmpty();
    assertThat(machine.fileOf(X)).doesNotExist();
    assertThat(machine.fileOf(Y)).doesNotExist();
  }

  @Test
  void aPurgeCountsWhatItRemoved() {
    List.of(X, Y, B).forEach(metadata -> machine.store(metadata, SMALL));

    assertThat(machine.tier.removeIf(A.url()::equals, Long.MAX_VALUE).block(WAIT)).isEqualTo(2);
    assertThat(machine.tier.fresh(B.id())).isPresent();
    assertThat(machine.tier.removeIf(url -> true, Long.MAX_VALUE).block(WAIT)).isEqualTo(1);
    assertThat(machine.tier.usedBytes()).isZero();
  }

  private Mono<?> remove(String by) {
    return switch (by) {
      case "id" -> machine.tier.remove(X.id());
      case "resource" -> machine.tier.removeResource(A.id());
      default -> machine.tier.removeIf(A.url()::equals, Long.MAX_VALUE);
    };
  }

  private void holdUpChanges() {
    machine.stallWrites();
    DiskWriter writer = machine.tier.write(metadata("/other"), 0).orElseThrow();
    writer.commit().subscribe();
    writer.release();
  }
}
