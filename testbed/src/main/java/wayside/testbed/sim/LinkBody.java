package wayside.testbed.sim;

import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import wayside.core.piece.Extent;
import wayside.core.piece.Piece;

/**
 * A neighbour's body, as it crosses the link. The neighbour gets the next piece while it sends one,
 * so that the links of a route work at the same time.
 */
final class LinkBody implements SimBody {
  private final Radio radio;
  private final SimStation sender;
  private final SimStation receiver;
  private final SimBody source;
  private final long end;
  private long sent;
  private long buffered;
  private boolean filling;
  private boolean sourceBroke;
  private long limit;
  private @Nullable LongConsumer waiting;

  LinkBody(Radio radio, SimStation sender, SimStation receiver, Source source, Extent extent) {
    this.radio = radio;
    this.sender = sender;
    this.receiver = receiver;
    this.source = source.open(extent);
    end = extent.end();
    sent = extent.start();
    buffered = sent;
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
    source.close();
  }

  @Override
  public boolean waitsFor(SimReader reader) {
    return source.waitsFor(reader);
  }

  @Override
  public @Nullable SimResponse furthestAsked() {
    SimResponse asked = source.furthestAsked();
    return asked == null ? null : asked.oneHopOn();
  }

  private void send() {
    LongConsumer reached = waiting;
    if (reached == null) {
      return;
    }
    if (!sender.isOn()) {
      waiting = null;
      radio.fallSilent(new Arrival(reached, BROKEN));
    } else if (buffered > sent || sourceBroke) {
      waiting = null;
      long bytes = Math.min(buffered, limit) - sent;
      sent += bytes;
      radio.carryPiece(
          sender.number, receiver.number, bytes, new Arrival(reached, bytes > 0 ? sent : BROKEN));
      fill(Math.min(end, sent + Piece.BYTES));
    } else {
      fill(limit);
    }
  }

  private void fill(long upTo) {
    if (filling || sourceBroke || buffered > sent || buffered == end) {
      return;
    }
    filling = true;
    source.read(
        upTo,
        offset -> {
          filling = false;
          sourceBroke = offset == BROKEN;
          buffered = Math.max(buffered, offset);
          send();
        });
  }

  private record Arrival(LongConsumer reached, long offset) implements Radio.Transfer {
    @Override
    public void run() {
      reached.accept(offset);
    }

    @Override
    public void lost() {
      reached.accept(BROKEN);
    }
  }
}
