package wayside.testbed.sim;

import org.jspecify.annotations.Nullable;
import wayside.testbed.play.Timeline;
import wayside.testbed.play.Wire;
import wayside.testbed.world.World;

/** Each station's link to its clients, which they share. It is apart from the mesh's channel. */
final class ClientLinks {
  private final Timeline timeline;
  private final Wire wire;
  private final long[] freeAtNanos;

  ClientLinks(World world, Timeline timeline) {
    this.timeline = timeline;
    wire = Wire.toClients(world.point());
    freeAtNanos = new long[world.specs().count()];
  }

  boolean areLimited() {
    return wire.bytesPerSecond() > 0;
  }

  /** A station's body as its client gets it. Null stands for one that is all there. */
  @Nullable SimBody carry(int station, @Nullable SimBody body, long start) {
    return areLimited()
        ? new ClientBody((bytes, arrived) -> send(station, bytes, arrived), body, start)
        : body;
  }

  private void send(int station, long bytes, Runnable arrived) {
    freeAtNanos[station] =
        Math.max(freeAtNanos[station], timeline.nanos()) + wire.sendingNanos(bytes);
    timeline.at(freeAtNanos[station], arrived);
  }
}
