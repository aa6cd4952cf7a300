package wayside.node.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.disk.Samples.seconds;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AgeTest extends OnAMachine {
  private static final Duration HALF_A_MINUTE = Duration.ofSeconds(30);

  @ParameterizedTest
  @ValueSource(ints = {-400, 0, 400})
  void withinOneBootAnAgeIsExactWhateverTheClockDoes(int jumpDays) {
    machine.pass(Duration.ofHours(1));
    machine.store(A, SMALL);
    machine.pass(HALF_A_MINUTE);
    machine.timeOfDay = machine.timeOfDay.plus(Duration.ofDays(jumpDays));
    machine.restart();
    assertAge(40);

    DiskDocument found = machine.find(A);
    machine.pass(HALF_A_MINUTE);
    assertThat(found.metadata().ageNanos()).isEqualTo(seconds(70));
    assertThat(machine.tier.fresh(A.id())).isEmpty();
  }

  @Test
  void afterARebootAnAgeIsKnownOnceTheClockIsTrustedAgain() {
    hearFromAnOrigin();
    machine.store(A, SMALL);
    machine.pass(HALF_A_MINUTE);
    machine.reboot();
    assertUnknownAge();

    hearFromAnOrigin();
    assertAge(40);

    machine.timeOfDay = machine.timeOfDay.plus(Duration.ofDays(3));
    assertUnknownAge();
  }

  @Test
  void whatWasWrittenByAnUntrustedClockHasNoAgeUntilItIsRevalidated() {
    machine.store(A, SMALL);
    machine.reboot();
    hearFromAnOrigin();
    assertUnknownAge();

    machine.tier.updateMetadata(A, machine.find(A));
    machine.settle();
    assertAge(10);
  }

  @Test
  void aTrustedClockThatHasGoneBackGivesNoAge() {
    hearFromAnOrigin();
    machine.store(A, SMALL);
    machine.timeOfDay = Machine.NOON.minus(Duration.ofDays(3));
    machine.reboot();
    hearFromAnOrigin();
    assertUnknownAge();
  }

  @Test
  void anAgeThatWasUnknownStaysSoAndDoesNotOverflow() {
    machine.store(
        new DiskMetadata(
            A.id(), A.url(), A.head(), List.of(), Long.MAX_VALUE, false, Long.MIN_VALUE),
        SMALL);
    machine.pass(HALF_A_MINUTE);
    assertUnknownAge();
  }

  @Test
  void trustComesWithAgreementAndEndsOnlyWithAJump() {
    WallClock clock = machine.clock;
    assertThat(clock.presumed()).contains(machine.timeOfDay);
    clock.observe(Machine.NOON.plus(Duration.ofDays(3)));
    assertThat(clock.trusted()).isEmpty();
    assertThat(clock.presumed()).isEmpty();

    clock.observe(Machine.NOON.minusSeconds(1));
    clock.observe(Instant.EPOCH);
    clock.observe(Instant.MAX);
    machine.pass(Duration.ofDays(30));
    assertThat(clock.trusted()).contains(machine.timeOfDay);

    machine.timeOfDay = machine.timeOfDay.minusSeconds(60);
    assertThat(clock.trusted()).isEmpty();
    assertThat(clock.now()).isEqualTo(machine.timeOfDay);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void linuxNamesItsBoot() {
    WallClock.Boot first = WallClock.Boot.current();
    assertThat(first.elapsed()).isPositive();
    assertThat(WallClock.Boot.current().id()).isEqualTo(first.id());
  }

  private void hearFromAnOrigin() {
    machine.clock.observe(machine.timeOfDay);
  }

  private void assertAge(long ageSeconds) {
    DiskMetadata metadata = machine.find(A).metadata();
    assertThat(metadata.ageIsKnown()).isTrue();
    assertThat(metadata.ageNanos()).isEqualTo(seconds(ageSeconds));
    assertThat(metadata.freshForNanos()).isEqualTo(seconds(70 - ageSeconds));
    assertThat(machine.tier.fresh(A.id()).orElseThrow().expiresAtNanos())
        .isEqualTo(machine.clock.uptime().nanos() + metadata.freshForNanos());
  }

  private void assertUnknownAge() {
    DiskMetadata metadata = machine.find(A).metadata();
    assertThat(metadata.ageIsKnown()).isFalse();
    assertThat(metadata.ageNanos()).isGreaterThanOrEqualTo(seconds(10));
    assertThat(metadata.freshForNanos()).isNotPositive();
    assertThat(machine.tier.fresh(A.id())).isEmpty();
  }
}
