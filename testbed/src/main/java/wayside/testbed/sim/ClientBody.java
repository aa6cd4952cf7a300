package wayside.testbed.sim;

import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import wayside.core.piece.Piece;

/**
 * A body as it crosses the link from a station to its client. It goes in small parts, so that
 * clients share the link and one that leaves keeps what it got. Meanwhile the next piece is read.
 */
final class ClientBody implements SimBody {
  private static final long PART_BYTES = 32 * 1024;

  private final BiConsumer<Long, Runnable> link;
  private final @Nullable SimBody source;
  private long sent;
  private long available;
  private long limit;
  private boolean filling;
  private boolean broken;
  private @Nullable LongConsumer waiting;

  /**
   * Opens it at an offset.
   *
   * @param link carries so many bytes, and then runs the task
   * @param source null if the station has the whole body
   */
  ClientBody(BiConsumer<Long, Runnable> link, @Nullable SimBody source, long start) {
    this.link = link;
    this.source = source;
    sent = start;
    available = source == null ? Long.MAX_VALUE : start;
  }

  @Override
  public void read(long limit, LongConsumer reached) {
    this.limit = limit;
    waiting = reached;
    send();
  }

  @Override
  public void close() {
    waiting = null;
    if (source != null) {
      source.close();
    }
  }

  @Override
  public @Nullable SimResponse furthestAsked() {
    return source == null ? null : source.furthestAsked();
  }

  private void send() {
    LongConsumer reached = waiting;
    if (reached == null) {
      return;
    }
    if (available > sent || broken) {
      waiting = null;
      long bytes = Math.min(PART_BYTES, Math.min(available, limit) - sent);
      sent += bytes;
      link.accept(bytes, () -> reached.accept(bytes > 0 ? sent : BROKEN));
    }
    if (source != null && !filling && !broken && available < Math.min(limit, sent + Piece.BYTES)) {
      filling = true;
      source.read(
          limit,
          offset -> {
            filling = false;
            broken = offset == BROKEN;
            available = Math.max(available, offset);
            send();
          });
    }
  }
}
