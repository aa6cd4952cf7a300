package wayside.testbed.sim;

import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;

/**
 * Reads an extent of a version at a station: from its store, from the runs under way, or from a run
 * of its own.
 */
final class SimReader implements SimBody {
  private final SimMesh mesh;
  private final SimStation station;
  private final DocumentVersion version;
  private final Extent extent;
  private final SimRunFetcher fetcher;
  private long position;

  /** The end of the piece that it is reading. */
  private long available;

  private long limit;
  private boolean failed;
  private @Nullable SimRuns runs;
  private @Nullable SimRun awaited;
  private @Nullable LongConsumer waiting;

  SimReader(
      SimMesh mesh,
      SimStation station,
      DocumentVersion version,
      Extent extent,
      SimRunFetcher fetcher) {
    this.mesh = mesh;
    this.station = station;
    this.version = version;
    this.extent = extent;
    this.fetcher = fetcher;
    position = extent.start();
  }

  @Override
  public void read(long limit, LongConsumer reached) {
    this.limit = limit;
    waiting = reached;
    if (failed || !station.isOn()) {
      fail();
      return;
    }
    if (runs == null) {
      runs = station.pieces.runsOf(version);
      runs.join(this);
    }
    step(runs);
  }

  @Override
  public void close() {
    waiting = null;
    awaited = null;
    if (runs != null) {
      runs.leave(this);
      runs = null;
    }
  }

  @Override
  public boolean waitsFor(SimReader reader) {
    return equals(reader) || (awaited != null && awaited.waitsFor(reader));
  }

  @Override
  public @Nullable SimResponse furthestAsked() {
    return fetcher.furthestAsked();
  }

  long position() {
    return position;
  }

  long end() {
    return extent.end();
  }

  /** Hears of a piece that has just arrived. */
  void offer(Extent piece) {
    if (piece.contains(position)) {
      available = Math.max(available, piece.end());
    }
  }

  /** Goes on if it was waiting for this run, which has got its response or a piece, or is over. */
  void wakeFrom(SimRun run) {
    if (run.equals(awaited) && runs != null) {
      awaited = null;
      step(runs);
    }
  }

  void fail() {
    failed = true;
    answer(BROKEN);
    close();
  }

  private void step(SimRuns joined) {
    if (available <= position) {
      available = station.store.readPiece(version, position);
    }
    if (available > position) {
      position = Math.min(available, limit);
      answer(position);
      return;
    }
    awaited = joined.towards(this);
    if (awaited != null) {
      joined.advance(awaited, limit);
    } else if (fetcher.canFetch()) {
      Extent unread = new Extent(position, extent.end());
      awaited =
          joined.claim(unread, position > extent.start(), extent.length() == version.length());
      fetcher.fetch(joined, awaited, this::fail);
    } else {
      fail();
    }
  }

  private void answer(long offset) {
    LongConsumer reached = waiting;
    waiting = null;
    if (reached != null) {
      mesh.timeline.atOnce(() -> reached.accept(offset));
    }
  }
}
