package wayside.workload.movement;

import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;

/** The turning points of a client that turns only at the edge of the area. */
final class EdgeTurns implements Supplier<Position> {
  private final Area area;
  private final UniformRandomProvider random;
  private Position next;

  EdgeTurns(Area area, UniformRandomProvider random) {
    this.area = area;
    this.random = random;
    this.next = area.anywhere(random);
  }

  @Override
  public Position get() {
    Position here = next;
    next = area.exit(here, area.anywhere(random));
    return here;
  }
}
