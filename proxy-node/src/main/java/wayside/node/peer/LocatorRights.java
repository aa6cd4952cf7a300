package wayside.node.peer;

import java.util.stream.Collectors;
import wayside.core.message.Upcoming;

/**
 * An {@link Upcoming#locator} keeps the rights of a client on this machine only while it crosses
 * nothing but loopback, as a {@link RelayHeader} does.
 */
public final class LocatorRights {
  /** The line of a locator that claims them. */
  public static final String LOCAL = "local";

  private LocatorRights() {}

  static String removedFrom(String locator) {
    return locator.lines().filter(line -> !line.equals(LOCAL)).collect(Collectors.joining("\n"));
  }
}
