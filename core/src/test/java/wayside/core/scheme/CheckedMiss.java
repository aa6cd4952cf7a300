package wayside.core.scheme;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import wayside.core.message.NodeId;
import wayside.core.station.Keep;
import wayside.core.station.Miss;
import wayside.core.station.Passing;
import wayside.core.station.Scheme;
import wayside.core.store.DocumentId;

/**
 * Fails the test if a scheme takes two steps at once, and keeps track of the misses that wait for
 * its next step. A real search forgives both faults, the second by its time limit.
 */
final class CheckedMiss implements Miss {
  private final Miss miss;
  private final NodeId self;
  private final Set<Miss> awaitingStep;

  private CheckedMiss(Miss miss, NodeId self, Set<Miss> awaitingStep) {
    this.miss = miss;
    this.self = self;
    this.awaitingStep = awaitingStep;
    awaitingStep.add(this);
  }

  static Scheme around(Scheme scheme, NodeId self, Set<Miss> awaitingStep) {
    return new Scheme() {
      @Override
      public void locate(Miss miss) {
        scheme.locate(new CheckedMiss(miss, self, awaitingStep));
      }

      @Override
      public Keep keeps(Passing passing) {
        return scheme.keeps(passing);
      }
    };
  }

  @Override
  public DocumentId document() {
    return miss.document();
  }

  @Override
  public List<NodeId> trail() {
    return miss.trail();
  }

  @Override
  public NodeId boundFor() {
    return miss.boundFor();
  }

  @Override
  public boolean mustBeAnswered() {
    return miss.mustBeAnswered();
  }

  @Override
  public boolean isUrgent() {
    return miss.isUrgent();
  }

  @Override
  public void tryStation(NodeId station, Runnable otherwise) {
    stepTo(station);
    miss.tryStation(
        station,
        () -> {
          awaitingStep.add(this);
          otherwise.run();
        });
  }

  @Override
  public void passTo(NodeId station) {
    stepTo(station);
    miss.passTo(station);
  }

  @Override
  public void giveUp() {
    stepTo(null);
    miss.giveUp();
  }

  private void stepTo(NodeId station) {
    assertThat(station).as("the station asked").isNotEqualTo(self);
    assertThat(awaitingStep.remove(this)).as("the miss is waiting for its scheme").isTrue();
  }
}
