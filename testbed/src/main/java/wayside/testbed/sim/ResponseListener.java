package wayside.testbed.sim;

import org.jspecify.annotations.Nullable;

/** Hears how a request ended, once. */
@FunctionalInterface
interface ResponseListener {
  /** Null if it was declined or failed. */
  void ended(@Nullable SimResponse response);

  /** False once a client has hung up. */
  default boolean isWaiting() {
    return true;
  }
}
