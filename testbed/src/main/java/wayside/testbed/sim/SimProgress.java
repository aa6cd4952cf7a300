package wayside.testbed.sim;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import wayside.core.message.Upcoming;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;
import wayside.core.piece.Piece;
import wayside.core.store.DocumentId;
import wayside.workload.catalogue.Document;

/** A downloader's body, which tells of the pieces that follow each one that it begins on. */
final class SimProgress implements SimBody {
  /** What a piece's locator stands for. */
  record Located(Document document, long version, long start) {
    /** Null for the locator of a whole document, which is its target. */
    static @Nullable Located parse(String locator) {
      String[] parts = locator.split(" ", 4);
      return parts.length < 4
          ? null
          : new Located(
              new Document(parts[3], Long.parseLong(parts[2])),
              Long.parseLong(parts[0]),
              Long.parseLong(parts[1]));
    }

    String locator() {
      return version + " " + start + " " + document.sizeBytes() + " " + document.target();
    }

    Piece piece(DocumentId id) {
      DocumentVersion whole = SimStore.versionOf(id, document, version);
      return Piece.firstOf(whole, new Extent(start, document.sizeBytes()));
    }
  }

  private final SimBody body;
  private final DocumentId id;
  private final SimResponse head;
  private final Consumer<List<Upcoming>> listener;
  private final List<Upcoming> upcoming = new ArrayList<>();
  private long position;

  /** The start of the first of the upcoming pieces, or 0 before the first read. */
  private long nextStart;

  SimProgress(
      SimBody body,
      DocumentId id,
      SimResponse head,
      long start,
      Consumer<List<Upcoming>> listener) {
    this.body = body;
    this.id = id;
    this.head = head;
    this.position = start;
    this.listener = listener;
  }

  @Override
  public void read(long limit, LongConsumer reached) {
    if (position >= nextStart) {
      moveOn();
    }
    body.read(
        limit,
        offset -> {
          position = offset;
          reached.accept(offset);
        });
  }

  private void moveOn() {
    long start = (position / Piece.BYTES + 1) * Piece.BYTES;
    upcoming.subList(0, (int) Math.min(upcoming.size(), (start - nextStart) / Piece.BYTES)).clear();
    nextStart = start;
    for (start += (long) upcoming.size() * Piece.BYTES;
        start < head.document().sizeBytes() && upcoming.size() < Upcoming.MAX_LISTED;
        start += Piece.BYTES) {
      Located located = new Located(head.document(), head.version(), start);
      Piece piece = located.piece(id);
      upcoming.add(new Upcoming(piece.id(), located.locator(), piece.extent().length(), 0));
    }
    listener.accept(List.copyOf(upcoming));
  }

  @Override
  public void close() {
    body.close();
  }

  @Override
  public boolean waitsFor(SimReader reader) {
    return body.waitsFor(reader);
  }

  @Override
  public @Nullable SimResponse furthestAsked() {
    return body.furthestAsked();
  }
}
