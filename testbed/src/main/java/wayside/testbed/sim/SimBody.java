package wayside.testbed.sim;

import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import wayside.core.piece.Extent;

/** Some bytes of a document in pieces, which flow in order and only as they are asked for. */
interface SimBody {
  /** Stands for an offset once no more bytes will come. */
  long BROKEN = -1;

  /** Where a response's bytes are to be had. It holds nothing until a body is first read. */
  @FunctionalInterface
  interface Source {
    SimBody open(Extent extent);
  }

  /**
   * Asks for the next bytes, up to a limit within the extent. There is one call at a time.
   *
   * @param reached later hears the offset that the body has got to, or {@link #BROKEN}
   */
  void read(long limit, LongConsumer reached);

  /** Reads up to a limit and closes. The listener hears how far it got, or 0 if nowhere. */
  default void readTo(long limit, LongConsumer ended) {
    readOn(0, limit, ended);
  }

  private void readOn(long got, long limit, LongConsumer ended) {
    read(
        limit,
        reached -> {
          if (reached == BROKEN || reached == limit) {
            close();
            ended.accept(Math.max(got, reached));
          } else {
            readOn(reached, limit, ended);
          }
        });
  }

  /** A read that is under way may still be answered. */
  default void close() {}

  /** Whether the next bytes have to come through that reader. */
  default boolean waitsFor(SimReader reader) {
    return false;
  }

  /** The furthest response that had to be asked for to get the bytes so far, if any. */
  default @Nullable SimResponse furthestAsked() {
    return null;
  }
}
