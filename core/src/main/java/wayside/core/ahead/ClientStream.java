package wayside.core.ahead;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.message.Upcoming;
import wayside.core.roaming.Stay;
import wayside.core.store.DocumentId;

/** One client's way through its upcoming documents, as seen by the station that it is at. */
final class ClientStream {
  /** What a player is taken to buffer, until it is seen to wait with less. */
  static final double BUFFER_SECONDS = 30;

  private static final int MAX_HELPERS = 16;

  /** Keeps a table of lists small, and a list within one message even if all of it is escaped. */
  private static final int MAX_LOCATOR_CHARACTERS = 32 << 10;

  private static final long GUESSED_BYTES = 256 << 10;
  private static final long SILENCE_NANOS = TimeUnit.SECONDS.toNanos(30);

  /** Where the document that the client is waiting for comes from. */
  enum Source {
    STORE,
    ORIGIN,
    MESH,
    UNKNOWN
  }

  final Stay stay;
  final Rate uplink = new Rate();
  final Rate hits = new Rate();

  /** In order of name, so that a run can be repeated. */
  final Map<NodeId, Helper> helpers = new TreeMap<>();

  /** What the client has not been given. If it is {@link #waiting}, that is for the first. */
  List<Upcoming> documents = List.of();

  boolean waiting;
  Source source = Source.UNKNOWN;
  long askedAtNanos;

  /** Whether it has asked for something that no list had, as at the start or after a seek. */
  boolean waitingForUnlisted;

  /** Whether the list came with the hand-off, so that the client may be some way into it. */
  boolean brought;

  /** Whether plans are being made for it. */
  boolean active;

  long planAtNanos;

  private long heardAtNanos;
  private double roomSeconds = BUFFER_SECONDS;
  private long roomAtNanos;

  ClientStream(Stay stay, long nowNanos) {
    this.stay = stay;
    this.heardAtNanos = nowNanos;
    this.roomAtNanos = nowNanos;
    this.planAtNanos = nowNanos;
  }

  static long sizeOf(Upcoming document) {
    return document.sizeBytes() == 0 ? GUESSED_BYTES : document.sizeBytes();
  }

  /** Takes as much of the list as is within bounds. */
  void list(List<Upcoming> upcoming, long nowNanos) {
    List<Upcoming> kept = new ArrayList<>();
    int characters = 0;
    for (Upcoming document : upcoming) {
      characters += document.locator().length();
      if (kept.size() == Upcoming.MAX_LISTED || characters > MAX_LOCATOR_CHARACTERS) {
        break;
      }
      kept.add(document);
    }
    documents = kept;
    heardAtNanos = nowNanos;
    if (!helpers.isEmpty()) {
      Set<DocumentId> listed = new HashSet<>();
      kept.forEach(document -> listed.add(document.document()));
      for (Helper helper : helpers.values()) {
        helper.ready.retainAll(listed);
        helper.borrowed.retainAll(listed);
      }
    }
  }

  int indexOf(DocumentId document) {
    for (int index = 0; index < documents.size(); index++) {
      if (documents.get(index).document().equals(document)) {
        return index;
      }
    }
    return -1;
  }

  /** How much more playing time the client would take now. Below 0 it waits. */
  double roomSeconds(long nowNanos) {
    return Math.min(BUFFER_SECONDS, roomSeconds + (double) (nowNanos - roomAtNanos) / 1e9);
  }

  void setRoom(double seconds, long nowNanos) {
    roomSeconds = seconds;
    roomAtNanos = nowNanos;
  }

  /** The client asks for the first document. If it took its time, its buffer had been full. */
  void ask(Upcoming document, long nowNanos) {
    boolean paused = !brought && nowNanos - heardAtNanos > document.playNanos() / 4;
    setRoom(paused ? 0 : Math.max(0, roomSeconds(nowNanos)), nowNanos);
    waiting = true;
    askedAtNanos = nowNanos;
  }

  /** The client has the documents before this index. */
  void pass(int count, long nowNanos) {
    for (Upcoming document : documents.subList(0, count)) {
      setRoom(roomSeconds(nowNanos) - (double) document.playNanos() / 1e9, nowNanos);
      stay.forget(document.document());
    }
    if (count > 0) {
      documents = documents.subList(count, documents.size());
      waiting = false;
      heardAtNanos = nowNanos;
    }
  }

  /** When the client last asked for or got anything of the stream. */
  long heardAtNanos() {
    return heardAtNanos;
  }

  /** Whether the client has paused or gone, or has nothing more to ask for. */
  boolean isOver(long nowNanos) {
    return documents.isEmpty()
        || nowNanos - heardAtNanos > SILENCE_NANOS + documents.get(0).playNanos();
  }

  /** Null if there are too many already. */
  @Nullable Helper helper(NodeId id) {
    return helpers.size() < MAX_HELPERS
        ? helpers.computeIfAbsent(id, Helper::new)
        : helpers.get(id);
  }
}
