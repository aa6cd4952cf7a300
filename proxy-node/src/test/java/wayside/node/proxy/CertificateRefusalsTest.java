package wayside.node.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.listener.Interception.Outcome.ACCEPTED;
import static wayside.node.listener.Interception.Outcome.CLOSED;
import static wayside.node.listener.Interception.Outcome.REFUSED;
import static wayside.node.listener.Interception.Outcome.UNUSED;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import wayside.node.listener.Interception.Outcome;

class CertificateRefusalsTest {
  private static final CertificateRefusals.Key PHONE = keyOf("phone");

  private long nanos;
  private final CertificateRefusals refusals = new CertificateRefusals(() -> nanos);

  @Test
  void termsGrowForAClientThatNeverAccepts() {
    assertThat(termsInMinutes(5)).containsExactly(10L, 60L, 360L, 1440L, 1440L);
  }

  @Test
  void termsStayShortWhereOthersThatLookTheSameAccept() {
    termsInMinutes(3);
    connect(PHONE, ACCEPTED);

    assertThat(termsInMinutes(3)).containsOnly(10L);
  }

  @Test
  void twoClosesInARowAreARefusal() {
    connect(PHONE, CLOSED);
    assertThat(refusals.isTunnelled(PHONE)).isFalse();
    connect(PHONE, CLOSED);

    assertThat(refusals.isTunnelled(PHONE)).isTrue();
    assertThat(refusals.isTunnelled(keyOf("laptop"))).isFalse();
  }

  @Test
  void spareAndLostConnectionsAreNot() {
    long openedTogether = nanos;
    for (int i = 0; i < 6; i++) {
      nanos++;
      refusals.note(PHONE, CLOSED, openedTogether);
      connect(PHONE, UNUSED);
    }
    connect(PHONE, ACCEPTED);
    connect(PHONE, CLOSED);
    connect(PHONE, CLOSED);

    assertThat(refusals.count()).isZero();
  }

  @Test
  void clientsThatAcceptPushNoRefusalOutOfTheBoundedTable() {
    connect(PHONE, REFUSED);
    for (int i = 0; i < 2_000; i++) {
      connect(keyOf("accepting-" + i), ACCEPTED);
    }
    assertThat(refusals.isTunnelled(PHONE)).isTrue();

    for (int i = 0; i < 2_000; i++) {
      connect(keyOf("refusing-" + i), REFUSED);
    }
    assertThat(refusals.tunnelled()).hasSize(1_024);
    assertThat(refusals.count()).isEqualTo(2_001);
  }

  private List<Long> termsInMinutes(int count) {
    List<Long> terms = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      connect(PHONE, REFUSED);
      Duration left = refusals.tunnelled().get(0).left();
      terms.add(left.toMinutes());
      nanos += left.toNanos();
      assertThat(refusals.isTunnelled(PHONE)).isFalse();
    }
    return terms;
  }

  private void connect(CertificateRefusals.Key key, Outcome outcome) {
    long start = ++nanos;
    nanos++;
    refusals.note(key, outcome, start);
  }

  private static CertificateRefusals.Key keyOf(String agent) {
    return new CertificateRefusals.Key("10.0.0.2", "10.0.0.2", agent, "files.example.org");
  }
}
