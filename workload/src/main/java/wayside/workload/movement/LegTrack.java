package wayside.workload.movement;

import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import wayside.workload.seed.Seeds;

/**
 * A track that joins turning points by straight legs.
 *
 * <p>It is cut into stages that each start from a new random place. That bounds the work of finding
 * a position, however long a client of a trace has been silent.
 */
final class LegTrack implements Movement.Track {
  private static final double STAGE_SPACINGS = 2000;

  private final Function<UniformRandomProvider, Supplier<Position>> model;
  private final double metresPerNano;
  private final double stageMetres;
  private final long seed;

  private long stage;
  private Supplier<Position> turningPoints;
  private Position from;
  private Position to;
  private double legStartMetres;
  private double legMetres;

  LegTrack(
      Function<UniformRandomProvider, Supplier<Position>> model,
      double metresPerSecond,
      double spacingMetres,
      long seed) {
    this.model = model;
    this.metresPerNano = metresPerSecond / 1e9;
    this.stageMetres = STAGE_SPACINGS * spacingMetres;
    this.seed = seed;
    begin(0);
  }

  @Override
  public Position at(long timeNanos) {
    double travelled = Math.max(timeNanos, 0) * metresPerNano;
    long wanted = (long) (travelled / stageMetres);
    double metres = Math.max(travelled - wanted * stageMetres, 0);
    if (wanted != stage || metres < legStartMetres) {
      begin(wanted);
    }
    while (legMetres > 0 && metres > legStartMetres + legMetres) {
      legStartMetres += legMetres;
      from = to;
      to = turningPoints.get();
      legMetres = from.distanceTo(to);
    }
    return legMetres > 0 ? from.towards(to, (metres - legStartMetres) / legMetres) : from;
  }

  private void begin(long newStage) {
    stage = newStage;
    turningPoints = model.apply(Seeds.generator(Seeds.derive(seed, newStage)));
    from = turningPoints.get();
    to = turningPoints.get();
    legStartMetres = 0;
    legMetres = from.distanceTo(to);
  }
}
