package wayside.workload.trace;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongLongHashMap;
import com.carrotsearch.hppc.ObjectIntHashMap;
import java.util.List;
import java.util.Map;
import wayside.workload.trace.TraceRecord.Access;
import wayside.workload.trace.TraceRecord.Numbered;

/**
 * A single pass over a trace for a reader that needs no URLs or clients. It gives the requests that
 * {@link Trace} does, with objects numbered from 0 as they first appear, each at its first size.
 */
public final class ObjectPass implements AutoCloseable {
  /** Ids are looked up many at a time, so that the processor can wait for their memory at once. */
  private static final int READ_AHEAD = 1024;

  private final Scan scan;

  /** An object's number in the upper half of a value, and its size in the lower. */
  private final LongLongHashMap byId = new LongLongHashMap(0, 0.5);

  private final ObjectIntHashMap<String> byTarget = new ObjectIntHashMap<>();
  private final LongArrayList targetSizes = new LongArrayList();

  private final long[] ids = new long[READ_AHEAD];
  private final int[] objects = new int[READ_AHEAD];
  private final long[] sizesBytes = new long[READ_AHEAD];
  private final long[] timesNanos = new long[READ_AHEAD];
  private int ready;
  private int current;

  public ObjectPass(TraceFile file) {
    scan = Scan.of(file);
  }

  /** Moves to the next request, if there is one. */
  public boolean advance() {
    if (++current >= ready) {
      readAhead();
      current = 0;
    }
    return ready > 0;
  }

  public int object() {
    return objects[current];
  }

  public long sizeBytes() {
    return sizesBytes[current];
  }

  /** The time since the first request, which never steps back. */
  public long timeNanos() {
    return timesNanos[current];
  }

  /** Whether the times are the file's own. Known from the first request on. */
  public boolean hasTimes() {
    return scan.hasTimes();
  }

  /** How much of the file has been read, from 0 to 1. */
  public double shareRead() {
    return scan.shareRead();
  }

  /** How many records have been left out so far, by snake_case reason. */
  public Map<String, Long> skipped() {
    return scan.skipped();
  }

  /** What the user should be told about the file. */
  public List<String> warnings() {
    return scan.warnings();
  }

  @Override
  public void close() {
    scan.close();
  }

  /** A file's requests are either all numbered or all named. */
  private void readAhead() {
    boolean numbered = false;
    for (ready = 0; ready < READ_AHEAD; ready++) {
      Access access = scan.next();
      if (access == null) {
        break;
      }
      sizesBytes[ready] = access.sizeBytes();
      timesNanos[ready] = scan.timeNanos();
      if (access instanceof Numbered request) {
        ids[ready] = request.id();
        numbered = true;
      } else {
        identify(ready, access.target());
      }
    }
    for (int i = 0; numbered && i < ready; i++) {
      identify(i, ids[i]);
    }
  }

  private void identify(int request, String target) {
    int object = byTarget.getOrDefault(target, targetSizes.size());
    if (object == targetSizes.size()) {
      byTarget.put(target, object);
      targetSizes.add(sizesBytes[request]);
    }
    objects[request] = object;
    sizesBytes[request] = targetSizes.get(object);
  }

  private void identify(int request, long id) {
    long known = byId.getOrDefault(id, 0); // No size is 0.
    if (known == 0) {
      known = (long) byId.size() << Integer.SIZE | sizesBytes[request];
      byId.put(id, known);
    }
    objects[request] = (int) (known >>> Integer.SIZE);
    sizesBytes[request] = Integer.toUnsignedLong((int) known);
  }
}
