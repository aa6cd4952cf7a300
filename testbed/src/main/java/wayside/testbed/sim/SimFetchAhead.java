package wayside.testbed.sim;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.piece.Piece;
import wayside.core.station.Fetched;
import wayside.core.store.DocumentId;
import wayside.core.store.Entry;
import wayside.testbed.play.Wire;
import wayside.workload.catalogue.Document;

/**
 * One fetch ahead. Its bytes move in small parts, so that it can give way to a client, be cancelled
 * or be joined. A client that comes to the uplink waits for at most one part.
 */
final class SimFetchAhead {
  private static final long PART_BYTES = 8 << 10;

  private final SimMesh mesh;
  private final SimStation station;
  private final DocumentId id;
  private final Document document;
  private final @Nullable Piece piece;
  private final Consumer<Fetched> done;
  private final List<Runnable> joined = new ArrayList<>();
  private final long sizeBytes;
  private boolean fromOrigin;
  private long sentBytes;
  private long arrivedBytes;
  private boolean over;

  /** The piece is null for the whole document. */
  SimFetchAhead(
      SimMesh mesh,
      SimStation station,
      Document document,
      @Nullable Piece piece,
      Consumer<Fetched> done) {
    this.mesh = mesh;
    this.station = station;
    this.id = mesh.names.of(document);
    this.document = document;
    this.piece = piece;
    this.done = done;
    this.sizeBytes = piece == null ? document.sizeBytes() : piece.extent().length();
  }

  /** From a neighbour, or with null from the origin. */
  void start(@Nullable NodeId from) {
    fromOrigin = from == null;
    if (isAt(station) || (piece == null && station.missPath.isFetching(id))) {
      station.after(0, () -> end(true));
    } else if (from != null) {
      mesh.exchange(station, from, this::headAt, head -> copy(mesh.numberOf(from), head));
    } else if (station.gateway) {
      mesh.radio.up(() -> download(mesh.originsResponse(document, SimMesh.NO_VERSION)));
    } else {
      station.after(0, () -> end(false));
    }
  }

  /** A client wants the document, and its request is to be served again when this fetch ends. */
  void join(Runnable serve) {
    joined.add(serve);
  }

  void cancel() {
    if (joined.isEmpty() && !over) {
      over = true;
      station.after(0, () -> done.accept(outcome(false)));
    }
  }

  boolean isOver() {
    return over;
  }

  private boolean isAt(SimStation holder) {
    return holder.store.fresh(id) != null
        && (piece == null
            || holder
                    .store
                    .held(piece.version(), piece.extent().start())
                    .endOf(piece.extent().start())
                >= piece.extent().end());
  }

  /** A reply of a head's size. The body follows. */
  private SimResponse headAt(SimStation holder) {
    Entry<SimStore.Held> held = holder.store.peek(id);
    if (held == null || !isAt(holder) || (piece == null && held.value().inPieces)) {
      return SimResponse.NO_DOCUMENT;
    }
    SimResponse whole = SimResponse.outOf(holder.id, held);
    return new SimResponse(
        document, whole.version(), whole.expiresAtNanos(), 0, whole.source(), true, null, null);
  }

  private void copy(int holder, @Nullable SimResponse head) {
    if (head == null || head.source() == null) {
      end(false);
    } else {
      // Two parts are under way at a time, so that the link's delay does not leave it idle.
      copyPart(holder, head);
      copyPart(holder, head);
    }
  }

  private void copyPart(int holder, SimResponse head) {
    long bytes = Math.min(PART_BYTES, sizeBytes - sentBytes);
    if (over || bytes == 0) {
      return;
    }
    sentBytes += bytes;
    mesh.radio.carryPiece(
        holder,
        station.number,
        bytes,
        new Radio.Transfer() {
          @Override
          public void run() {
            arrivedBytes += bytes;
            if (arrivedBytes == sizeBytes) {
              store(head);
            } else {
              copyPart(holder, head);
            }
          }

          @Override
          public void lost() {
            end(false);
          }
        });
  }

  private void download(SimResponse response) {
    long waitNanos = mesh.radio.uplinkAwaitedNanos(station.number);
    long rest = sizeBytes - sentBytes;
    if (over || !station.isOn()) {
      end(false);
    } else if (!joined.isEmpty()) {
      sentBytes = sizeBytes;
      mesh.radio.pieceDown(station.number, rest, () -> store(response));
    } else if (waitNanos > 0) {
      // It looks again soon, since the client may come to join it.
      station.after(Math.min(waitNanos, Radio.GIVE_WAY_NANOS), () -> download(response));
    } else {
      long bytes = Math.min(PART_BYTES, rest);
      long headBytes = sentBytes == 0 ? Wire.HEAD_BYTES : 0;
      sentBytes += bytes;
      mesh.radio.spareDown(
          station.number,
          headBytes,
          bytes,
          bytes == rest,
          bytes == rest ? () -> store(response) : () -> download(response));
    }
  }

  private void store(SimResponse response) {
    boolean wanted = !over && station.isOn();
    if (wanted && piece == null) {
      station.store.putUnasked(station.store.copyOf(id, response), response, List.of());
    } else if (wanted && piece != null && response.version() == piece.version().validator().low()) {
      if (!station.store.holdsHead(piece.version()) || station.store.fresh(id) == null) {
        SimResponse head = station.pieces.readHere(id, response, false);
        station.store.putUnasked(station.store.copyOf(id, head), head, List.of());
      }
      station.store.putPiece(piece);
    }
    end(wanted && isAt(station));
  }

  private void end(boolean stored) {
    if (!over) {
      over = true;
      if (station.isOn()) {
        done.accept(outcome(stored));
      }
      joined.forEach(Runnable::run);
    }
  }

  private Fetched outcome(boolean stored) {
    return fromOrigin
        ? new Fetched(stored, sentBytes, sentBytes)
        : new Fetched(stored, arrivedBytes, 0);
  }
}
