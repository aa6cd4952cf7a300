package wayside.node.piece;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SignalType;
import wayside.core.message.NodeId;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;
import wayside.core.piece.Extents;
import wayside.core.piece.Piece;
import wayside.core.piece.PieceClaim;
import wayside.core.piece.PieceMap;
import wayside.core.piece.RunRules;
import wayside.node.store.CachedDocument;
import wayside.node.store.IncomingDocument;
import wayside.node.store.PieceStore;

/**
 * The runs of one version that are under way at this node, and the readers that they serve.
 *
 * <p>A run begins a piece only when a reader needs it, so it is never more than a piece ahead of
 * its fastest reader. Any reader can move it on, and it ends when none is left that would. Nothing
 * is signalled while this object's lock is held.
 */
final class Runs {
  private static final Duration UNREAD_CHECK = Duration.ofMillis(10);

  /** What a reader is to do next. */
  sealed interface Next {}

  record Read(Piece piece) implements Next {}

  /** The reader opens the piece if it needs it, and must then start it. */
  record Start(Piece piece, IncomingDocument incoming, @Nullable NodeId station) implements Next {}

  /** The run has to get its response first, or to finish its current piece. */
  record Await(CompletableFuture<Boolean> change, @Nullable Start current) implements Next {}

  /** The reader must find the run a response, or close it. */
  record Claimed(PieceRun run, PieceClaim claim) implements Next {}

  /** The bytes are missing, and the reader may not fetch them. */
  record Stop() implements Next {}

  final CachedDocument document;
  final DocumentVersion version;

  /** When the document was last known not to have been purged. */
  final long sinceNanos;

  private final NodeId self;
  private final PieceStore store;
  private final Consumer<Runs> onIdle;
  private final List<PieceRun> runs = new ArrayList<>();
  private final Set<PieceReader> readers = new HashSet<>();
  private List<Runnable> afterUnlock = new ArrayList<>();
  private boolean rangesIgnored;
  private boolean idle;

  /** Whether the document's head is in the store, so that its pieces belong there too. */
  volatile boolean headStored;

  /** Whether the head has just arrived, and so may be stored if it has not been. */
  volatile boolean headIsNew;

  Runs(
      CachedDocument document,
      NodeId self,
      PieceStore store,
      long sinceNanos,
      Consumer<Runs> onIdle) {
    this.document = document;
    this.version = Objects.requireNonNull(document.piecedVersion());
    this.self = self;
    this.store = store;
    this.sinceNanos = sinceNanos;
    this.onIdle = onIdle;
  }

  /**
   * Adds a reader, and ends the runs that have stalled, so that all their readers ask anew.
   *
   * @return false if the last reader and run have ended, after which a new object is needed
   */
  boolean join(PieceReader reader) {
    return change(
        () -> {
          List.copyOf(runs).stream()
              .filter(run -> run.current != null && run.current.incoming().isStalled())
              .forEach(this::end);
          return !idle && readers.add(reader);
        });
  }

  void leave(PieceReader reader) {
    update(() -> readers.remove(reader));
  }

  /**
   * Says how a reader gets the byte at an offset.
   *
   * @param unreadable a piece that has failed this reader
   */
  Next next(PieceReader reader, long offset, @Nullable Piece unreadable) {
    return change(
        () -> {
          Piece piece = store.at(version, offset);
          if (piece != null && !piece.equals(unreadable)) {
            return new Read(piece);
          }
          PieceRun run = runTowards(reader, offset);
          if (run == null) {
            return reader.mayFetch() ? claim(reader, offset) : new Stop();
          }
          if (run.body == null || run.current != null) {
            return new Await(run.change, run.current);
          }
          if (run.owner == null) {
            run.owner = reader;
          } else if (run.owner != reader) {
            run.movedByOthers = true;
          }
          return begin(run);
        });
  }

  /** Like {@link #next} for the reader's first missing byte, but only as far as a response. */
  @Nullable Next prepare(PieceReader reader, boolean onlyFirstByte) {
    return change(
        () -> {
          long missing = store.held(version, reader.position()).endOf(reader.position());
          if (missing >= reader.end() || (onlyFirstByte && missing > reader.position())) {
            return null;
          }
          PieceRun run = runTowards(reader, missing);
          return run == null
              ? claim(reader, missing)
              : run.body == null ? new Await(run.change, run.current) : null;
        });
  }

  /** Adds a run for a response that is in hand. Null if its first bytes are provided for. */
  @Nullable PieceRun adopt(RunResponse response, boolean claimed, boolean finishes) {
    return change(
        () -> {
          rangesIgnored |= response.rangeIgnored();
          Extent extent = response.extent();
          if (headStored
              && !rangesIgnored
              && ownMap(null, extent.start()).reach(extent.start()) > extent.start()) {
            return null;
          }
          PieceRun run =
              new PieceRun(
                  claimed ? new PieceClaim(self, version, extent, false) : null,
                  extent,
                  null,
                  finishes);
          runs.add(run);
          return run;
        });
  }

  /** Gives a run its response. */
  void open(PieceRun run, RunResponse response, boolean kept) {
    RunBody body = new RunBody(response);
    update(
        () -> {
          rangesIgnored |= response.rangeIgnored();
          long wanted = run.claim == null ? run.next : run.claim.wanted().start();
          boolean overtaken =
              rangesIgnored
                  && runs.stream()
                      .anyMatch(
                          other ->
                              other.body != null && !other.exclusive && reaches(other, wanted));
          run.body = body;
          run.next = response.extent().start();
          run.end = response.extent().end();
          run.station = response.station();
          run.kept = kept;
          if (!kept) {
            run.exclusive = true;
          }
          if (overtaken) {
            end(run);
          }
          announce(run);
        });
  }

  void close(PieceRun run) {
    update(() -> end(run));
  }

  /** What another station can get from here, given its claim. */
  synchronized PieceMap mapFor(NodeId station, Extent claimed) {
    long from = Math.max(0, claimed.start() - Piece.OVERLAP_BYTES);
    Extents held = store.held(version, from);
    List<Extent> fetching = new ArrayList<>();
    for (PieceRun run : runs) {
      // What a station sends is not offered, or two stations could end up waiting for each other.
      if (run.station != null && run.current != null) {
        held.remove(run.current.piece().extent());
      } else if (run.station == null
          && !run.exclusive
          && (run.claim == null || run.claim.standsAgainst(station, claimed))
          && fetching.size() < PieceMap.MAX_EXTENTS) {
        fetching.add(run.remaining());
      }
    }
    return new PieceMap(held.from(from, PieceMap.MAX_EXTENTS), fetching);
  }

  /** Whether the pieces here and the runs under way will give every byte. */
  synchronized boolean isProvidedFor() {
    return ownMap(null, 0).reach(0) >= version.length();
  }

  private @Nullable PieceRun runTowards(PieceReader reader, long offset) {
    return runs.stream()
        .filter(run -> reaches(run, offset) && isOpenTo(run, reader))
        .max(Comparator.comparingLong(run -> run.next))
        .orElse(null);
  }

  private static boolean isOpenTo(PieceRun run, PieceReader reader) {
    boolean mayOwn = run.owner == reader || (run.owner == null && reader.mayFetch());
    return reader.mayUse(run.station) && (mayOwn || !run.exclusive);
  }

  private boolean reaches(PieceRun run, long offset) {
    return run.next <= offset
        && offset < run.end
        && (rangesIgnored || PieceMap.reachesSoon(run.remaining(), offset));
  }

  private Claimed claim(PieceReader reader, long offset) {
    // If the byte is here and of no use to this reader, a short run gets it past the fault.
    long end = store.at(version, offset) == null ? reader.end() : offset + 1;
    Extent wanted = RunRules.toClaim(version, new Extent(offset, end), ownMap(null, offset));
    boolean continues = offset > 0 && (reader.hasRead() || store.at(version, offset - 1) != null);
    PieceClaim claim = new PieceClaim(self, version, wanted, continues);
    PieceRun run = new PieceRun(claim, claim.extent(), reader, reader.wantsAll());
    runs.add(run);
    return new Claimed(run, claim);
  }

  private PieceMap ownMap(@Nullable PieceRun except, long from) {
    return new PieceMap(
        store.held(version, from).from(from, PieceMap.MAX_EXTENTS),
        runs.stream()
            .filter(run -> run != except && !run.exclusive)
            .limit(PieceMap.MAX_EXTENTS)
            .map(PieceRun::remaining)
            .toList());
  }

  private Start begin(PieceRun run) {
    PieceMap others = rangesIgnored ? PieceMap.EMPTY : ownMap(run, run.next);
    Piece piece = RunRules.nextPiece(version, new Extent(run.next, run.end), run.begun, others);
    RunBody body = Objects.requireNonNull(run.body);
    Flux<byte[]> bytes =
        body.take(piece.extent())
            .doFinally(signal -> pieceEnded(run, body, signal == SignalType.CANCEL));

    run.begun = true;
    run.next = piece.extent().end();
    run.current =
        new Start(piece, store.receive(document, piece, bytes, run.kept, sinceNanos), run.station);
    return run.current;
  }

  private void pieceEnded(PieceRun run, RunBody body, boolean givenUp) {
    update(
        () -> {
          run.current = null;
          long heldUpTo = store.held(version, run.next).endOf(run.next);
          boolean metHeld = !rangesIgnored && RunRules.stopsAtHeld(heldUpTo - run.next);
          boolean over = heldUpTo >= run.end || metHeld || !body.mayHave(run.next);
          // With no room to keep an unread piece, there would be none for the next.
          if (over || (givenUp && run.unreadSince >= 0)) {
            end(run);
          } else {
            announce(run);
          }
        });
  }

  private void end(PieceRun run) {
    if (runs.remove(run) && run.body != null) {
      afterUnlock.add(run.body::close);
      if (run.hasUnreadPlace) {
        store.unreadPlaces().release();
      }
    }
    announce(run);
  }

  private void announce(PieceRun run) {
    CompletableFuture<Boolean> awaited = run.change;
    run.change = new CompletableFuture<>();
    afterUnlock.add(() -> awaited.complete(true));
  }

  private void update(Runnable update) {
    change(
        () -> {
          update.run();
          return true;
        });
  }

  /** Makes a change, deals with the runs that it leaves unread, and then signals what it caused. */
  private <T extends @Nullable Object> T change(Supplier<T> change) {
    T result;
    List<Runnable> signals;
    synchronized (this) {
      result = change.get();
      List.copyOf(runs).forEach(this::review);
      if (!idle && runs.isEmpty() && readers.isEmpty()) {
        idle = true;
        afterUnlock.add(() -> onIdle.accept(this));
      }
      signals = afterUnlock;
      afterUnlock = new ArrayList<>();
    }
    signals.forEach(Runnable::run);
    return result;
  }

  private void review(PieceRun run) {

    if (run.body == null || readers.stream().anyMatch(reader -> needs(reader, run))) {
      run.unreadSince = -1;
    } else if (!run.kept) {
      end(run);
    } else {
      if (run.unreadSince < 0) {
        run.unreadSince = run.body.received();
        afterUnlock.add(() -> checkLater(run));
      }
      if (run.current == null) {
        IncomingDocument piece = begin(run).incoming();
        afterUnlock.add(piece::start);
        if (!piece.isMeantToStay()) {
          end(run);
        }
      }
    }
  }

  private boolean needs(PieceReader reader, PieceRun run) {
    if (reader.end() <= run.remaining().start() || !isOpenTo(run, reader)) {
      return false;
    }
    // A reader far behind the run's start could hold its connection for hours.
    boolean follows = reader == run.owner || reader.position() >= run.start;
    return reader.position() < run.next ? follows : reaches(run, reader.position());
  }

  private void checkLater(PieceRun run) {
    Mono.delay(UNREAD_CHECK).subscribe(tick -> update(() -> checkUnread(run)));
  }

  /**
   * What waits in the socket's buffer has crossed the uplink already, so an unread run goes on
   * until it has caught up with its source.
   */
  private void checkUnread(PieceRun run) {
    if (!runs.contains(run) || run.unreadSince < 0) {
      return;
    }
    RunBody body = Objects.requireNonNull(run.body);
    if (RunRules.finishesUnread(run.bytesToGo(), run.finishes)) {
      run.hasUnreadPlace = run.hasUnreadPlace || store.unreadPlaces().tryAcquire();
      if (!run.hasUnreadPlace) {
        end(run);
      }
    } else if (run.station != null
        || body.isWaiting()
        || body.received() - run.unreadSince > RunRules.FINISH_UNREAD_BYTES) {
      end(run);
    } else {
      afterUnlock.add(() -> checkLater(run));
    }
  }
}
