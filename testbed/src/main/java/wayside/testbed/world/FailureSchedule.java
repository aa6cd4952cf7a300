package wayside.testbed.world;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.testbed.scenario.Keys;
import wayside.testbed.scenario.Point;
import wayside.testbed.scenario.Span;
import wayside.workload.seed.Seeds;

/** When one station is off: at the times that the scenario lists, or else at random. */
public final class FailureSchedule {
  private final Iterator<Span> listed;
  private final boolean random;
  private final UniformRandomProvider chance;
  private final long meanUpNanos;
  private final long meanDownNanos;
  private long lastEndNanos;

  FailureSchedule(Point point, NodeId station, long seed) {
    Optional<List<Span>> spans = point.find(Keys.STATION_DOWN.of(station.name()));
    listed = spans.orElse(List.of()).iterator();
    random = spans.isEmpty() && point.has(Keys.MEAN_UP);
    chance = Seeds.generator(Seeds.derive(Seeds.derive(seed, "outages"), station.name()));
    meanUpNanos = random ? point.nanos(Keys.MEAN_UP) : 0;
    meanDownNanos = point.nanos(Keys.MEAN_DOWN);
  }

  /** The next outage, or null if the station stays on. */
  public @Nullable Span next() {
    if (!random) {
      return listed.hasNext() ? listed.next() : null;
    }
    long fromNanos = lastEndNanos + exponential(meanUpNanos);
    lastEndNanos = fromNanos + exponential(meanDownNanos);
    return new Span(fromNanos, lastEndNanos);
  }

  private long exponential(long meanNanos) {
    return 1 + (long) Math.min(-meanNanos * StrictMath.log1p(-chance.nextDouble()), 1e18);
  }
}
