package wayside.testbed.sim;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;
import wayside.core.piece.Extents;
import wayside.core.piece.Piece;
import wayside.core.piece.PieceClaim;
import wayside.core.piece.PieceMap;
import wayside.core.piece.RunRules;

/**
 * The runs of one version that are under way at a station, and the readers that they serve. A run
 * asks for a piece when a reader waits for it, and ends when none is left that would.
 */
final class SimRuns {
  final DocumentVersion version;

  private final SimStation station;
  private final Consumer<SimRuns> onIdle;
  private final List<SimRun> runs = new ArrayList<>();
  private final List<SimReader> readers = new ArrayList<>();

  SimRuns(SimStation station, DocumentVersion version, Consumer<SimRuns> onIdle) {
    this.station = station;
    this.version = version;
    this.onIdle = onIdle;
  }

  void join(SimReader reader) {
    readers.add(reader);
  }

  void leave(SimReader reader) {
    readers.remove(reader);
    review();
  }

  /** The run that will soonest bring a reader's next byte, unless it waits for that reader. */
  @Nullable SimRun towards(SimReader reader) {
    return runs.stream()
        .filter(run -> run.reaches(reader.position()) && !run.waitsFor(reader))
        .max(Comparator.comparingLong(run -> run.next))
        .orElse(null);
  }

  /** Adds a run, which the caller must open or end. */
  SimRun claim(Extent unread, boolean hasRead, boolean wholeDownload) {
    long offset = unread.start();
    Extent wanted = RunRules.toClaim(version, unread, ownMap(null, offset));
    boolean continues =
        offset > 0 && (hasRead || station.store.held(version, offset - 1).contains(offset - 1));
    SimRun run = new SimRun(new PieceClaim(station.id, version, wanted, continues), wholeDownload);
    runs.add(run);
    return run;
  }

  /** Gives a run its response. */
  void open(SimRun run, PieceClaim.Supplier supplier, SimBody body, int awaitedFrom) {
    run.body = body;
    run.station = supplier.station();
    run.next = supplier.extent().start();
    run.end = supplier.extent().end();
    run.awaitedFrom = awaitedFrom;
    countAwaited(run, 1);
    wake(run);
  }

  void end(SimRun run) {
    remove(run);
    wake(run);
  }

  /** Asks for a run's next piece, unless it is waiting for one or for its response. */
  void advance(SimRun run, long neededUpTo) {
    if (run.body == null || run.underWay != null) {
      return;
    }
    Piece piece = RunRules.nextPiece(version, run.remaining(), run.begun, ownMap(run, run.next));
    // What is not kept is read no further than it is passed on.
    long limit = Math.min(piece.extent().end(), isKept() ? Long.MAX_VALUE : neededUpTo);
    run.underWay = new Extent(run.next, limit);
    run.body.read(limit, reached -> arrived(run, piece, reached));
  }

  /** What another station can get from here, given its claim. */
  PieceMap mapFor(NodeId rival, Extent claimed) {
    // What a station sends is not offered, or two stations could end up waiting for each other.
    List<SimRun> offered =
        runs.stream()
            .filter(run -> run.station == null && run.claim.standsAgainst(rival, claimed))
            .toList();
    return mapOf(offered, Math.max(0, claimed.start() - Piece.OVERLAP_BYTES));
  }

  /** Whether the pieces here and the runs under way will give every byte. */
  boolean isProvidedFor() {
    return ownMap(null, 0).reach(0) >= version.length();
  }

  /** The station has been switched off. */
  void failAll() {
    List.copyOf(runs).forEach(this::remove);
    List.copyOf(readers).forEach(SimReader::fail);
  }

  private void arrived(SimRun run, Piece piece, long reached) {
    if (!runs.contains(run)) {
      return;
    }
    run.underWay = null;
    if (reached == SimBody.BROKEN) {
      end(run);
      return;
    }
    Piece came = piece.withLength(reached - piece.extent().start());
    station.store.putPiece(came);
    // A reader has the piece in hand, even if the store had no room for it.
    readers.forEach(reader -> reader.offer(came.extent()));
    Extents held = station.store.held(version, reached);
    runs.stream().map(other -> other.underWay).filter(Objects::nonNull).forEach(held::add);
    long heldUpTo = held.endOf(reached);
    if (heldUpTo >= run.end || RunRules.stopsAtHeld(heldUpTo - reached)) {
      end(run);
    } else {
      run.next = reached;
      run.begun = reached - came.extent().start() >= Piece.OVERLAP_BYTES;
      wake(run);
    }
  }

  private void wake(SimRun run) {
    List.copyOf(readers).forEach(reader -> reader.wakeFrom(run));
    review();
  }

  /** Finishes or ends the runs that nobody reads, once a client has had the chance to resume. */
  private void review() {
    station.after(
        0,
        () -> {
          List.copyOf(runs).stream().filter(this::isUnread).forEach(this::finishOrEnd);
          if (runs.isEmpty() && readers.isEmpty()) {
            onIdle.accept(this);
          }
        });
  }

  private boolean isUnread(SimRun run) {
    return run.body != null
        && run.underWay == null
        && readers.stream()
            .noneMatch(
                reader ->
                    reader.end() > run.next
                        && (reader.position() < run.next || run.reaches(reader.position())));
  }

  private void finishOrEnd(SimRun run) {
    if (isKept() && RunRules.finishesUnread(run.end - run.next, run.wholeDownload)) {
      advance(run, run.end);
    } else {
      remove(run);
    }
  }

  private void remove(SimRun run) {
    if (runs.remove(run) && run.body != null) {
      run.body.close();
      countAwaited(run, -1);
    }
  }

  private void countAwaited(SimRun run, int change) {
    if (run.awaitedFrom >= 0) {
      station.countAwaited(run.awaitedFrom, change);
    }
  }

  private boolean isKept() {
    return station.store.holdsHead(version);
  }

  private PieceMap ownMap(@Nullable SimRun except, long from) {
    return mapOf(runs.stream().filter(run -> !run.equals(except)).toList(), from);
  }

  private PieceMap mapOf(List<SimRun> fetching, long from) {
    Extents held = station.store.held(version, from);
    return new PieceMap(
        held.from(from, PieceMap.MAX_EXTENTS),
        fetching.stream().limit(PieceMap.MAX_EXTENTS).map(SimRun::remaining).toList());
  }
}
