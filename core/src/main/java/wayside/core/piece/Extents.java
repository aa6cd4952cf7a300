package wayside.core.piece;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A set of a document's bytes. Extents that touch become one. Not thread-safe. */
public final class Extents {
  private final TreeMap<Long, Long> endByStart = new TreeMap<>();
  private long bytes;

  public Extents addAll(Collection<Extent> extents) {
    extents.forEach(this::add);
    return this;
  }

  public void add(Extent extent) {
    Map.Entry<Long, Long> before = endByStart.floorEntry(extent.start());
    long start =
        before != null && before.getValue() >= extent.start() ? before.getKey() : extent.start();
    long end = endOf(extent.end());
    remove(new Extent(start, end));
    put(start, end);
  }

  public void remove(Extent extent) {
    Map.Entry<Long, Long> last = endByStart.lowerEntry(extent.end());
    while (last != null && last.getValue() > extent.start()) {
      long start = last.getKey();
      long end = last.getValue();
      endByStart.remove(start);
      bytes -= end - start;
      put(start, extent.start());
      put(extent.end(), end);
      last = endByStart.lowerEntry(start);
    }
  }

  /** The first offset that is not in the set, from this one on. */
  public long endOf(long offset) {
    Map.Entry<Long, Long> extent = endByStart.floorEntry(offset);
    return extent == null ? offset : Math.max(offset, extent.getValue());
  }

  public boolean contains(long offset) {
    return endOf(offset) > offset;
  }

  /** The first extents that end after the offset, in order. */
  public List<Extent> from(long offset, int limit) {
    long first = contains(offset) ? endByStart.floorKey(offset) : offset;
    return endByStart.tailMap(first).entrySet().stream()
        .limit(limit)
        .map(extent -> new Extent(extent.getKey(), extent.getValue()))
        .toList();
  }

  public long bytes() {
    return bytes;
  }

  private void put(long start, long end) {
    if (start < end) {
      endByStart.put(start, end);
      bytes += end - start;
    }
  }
}
