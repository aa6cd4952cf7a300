package wayside.core.eviction;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * S3-FIFO: newcomers pass through a small queue, and only those hit twice there move on to the main
 * one, in which each hit buys another round. The others leave their keys in a ghost queue, and go
 * straight to the main one if they return while remembered.
 *
 * <p>Yang et al., "FIFO queues are all you need for cache eviction", 2023.
 */
final class S3Fifo implements Policy, Policy.Handle {
  private static final double SMALL_SHARE = 0.1;
  private static final double GHOST_SHARE = 0.9;
  private static final int HITS_TO_PROMOTE = 2;
  private static final int MAX_HITS = 3;

  private final Queue small = new Queue();
  private final Queue main = new Queue();
  private final Map<Object, Long> ghostSizes = new LinkedHashMap<>();
  private final long maxGhostBytes;
  private final int maxGhosts;
  private long ghostBytes;

  S3Fifo(long capacityBytes, int maxEntries) {
    maxGhostBytes = (long) (capacityBytes * GHOST_SHARE);
    maxGhosts = maxEntries;
  }

  @Override
  public Handle add(Resident resident, long nowNanos) {
    Long ghostSize = ghostSizes.remove(resident.key());
    if (ghostSize != null) {
      ghostBytes -= ghostSize;
    }
    // An entry that outgrows its room is added again, and brings the hits that it has had.
    boolean proven = ghostSize != null || resident.uses() > HITS_TO_PROMOTE;
    join(resident, proven, 0);
    return this;
  }

  @Override
  public @Nullable Resident victim(Resident newcomer, long nowNanos) {
    while (true) {
      // A share of what is held, because a limit on entries can fill a cache before its bytes do.
      Queue queue = small.bytes >= (small.bytes + main.bytes) * SMALL_SHARE ? small : main;
      Resident oldest = queue.members.oldest();
      if (oldest == null) {
        return null;
      } else if (queue == small && oldest.hits >= HITS_TO_PROMOTE) {
        moveToMain(oldest, 0);
      } else if (queue == small) {
        remember(oldest);
        return oldest;
      } else if (oldest.hits > 0) {
        moveToMain(oldest, oldest.hits - 1);
      } else {
        return oldest;
      }
    }
  }

  /** It changes only the entry, so a cache may call it without its lock, as the paper does. */
  @Override
  public void used(Resident resident, long nowNanos) {
    resident.hits = (byte) Math.min(resident.hits + 1, MAX_HITS);
  }

  @Override
  public void resized(Resident resident, long growthBytes) {
    queueOf(resident).bytes += growthBytes;
  }

  @Override
  public void remove(Resident resident) {
    queueOf(resident).members.remove(resident);
    queueOf(resident).bytes -= resident.sizeBytes();
  }

  private void join(Resident resident, boolean promoted, int hits) {
    resident.promoted = promoted;
    resident.hits = (byte) hits;
    queueOf(resident).members.append(resident);
    queueOf(resident).bytes += resident.sizeBytes();
  }

  private void moveToMain(Resident resident, int hitsLeft) {
    remove(resident);
    join(resident, true, hitsLeft);
  }

  private Queue queueOf(Resident resident) {
    return resident.promoted ? main : small;
  }

  private void remember(Resident leaving) {
    ghostSizes.put(leaving.key(), leaving.sizeBytes());
    ghostBytes += leaving.sizeBytes();
    Iterator<Long> oldestFirst = ghostSizes.values().iterator();
    while (ghostBytes > maxGhostBytes || ghostSizes.size() > maxGhosts) {
      ghostBytes -= oldestFirst.next();
      oldestFirst.remove();
    }
  }

  private static final class Queue {
    final Chain members = new Chain();
    long bytes;
  }
}
