package wayside.core.miss;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;

/** The stations that a request came through. A longer trail shares the shorter one. */
final class Trail extends AbstractList<NodeId> {
  private final @Nullable Trail before;
  private final NodeId last;
  private final int size;

  private Trail(@Nullable Trail before, NodeId last) {
    this.before = before;
    this.last = last;
    this.size = before == null ? 1 : before.size + 1;
  }

  static Trail of(List<NodeId> soFar, NodeId next) {
    if (soFar instanceof Trail trail) {
      return new Trail(trail, next);
    }
    Trail before = null;
    for (NodeId station : soFar) {
      before = new Trail(before, station);
    }
    return new Trail(before, next);
  }

  @Override
  public NodeId get(int index) {
    Objects.checkIndex(index, size);
    Trail step = this;
    while (step.before != null && step.before.size > index) {
      step = step.before;
    }
    return step.last;
  }

  @Override
  public boolean contains(@Nullable Object station) {
    for (Trail step = this; step != null; step = step.before) {
      if (step.last.equals(station)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public int size() {
    return size;
  }
}
