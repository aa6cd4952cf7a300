package wayside.node.store;

import org.jspecify.annotations.Nullable;
import wayside.node.http.Body;

/** The bytes of a document, for any number of readers. */
public interface Content {
  /** The number of bytes, or {@link Body#UNKNOWN_LENGTH}. */
  long length();

  /**
   * The given bytes, which must be read or discarded. Null if they are out of reach: a {@link
   * Download} has moved on, or the body has left memory since it was looked up.
   */
  @Nullable Body open(long offset, long count);

  default @Nullable Body openWhole() {
    return open(0, length());
  }

  /** Keeps a body in memory until the result is run, once. Null if it has been freed already. */
  default @Nullable Runnable hold() {
    return () -> {};
  }

  /** Whether all of it is in a tier, so that opening it holds up no download. */
  default boolean isAtRest() {
    return true;
  }

  default boolean isStillArriving() {
    return false;
  }
}
