package wayside.node.thread;

import java.util.Locale;

/**
 * The kinds of task that an overloaded station thread may refuse, and what follows from a refusal.
 * Changes to the store and purges of this node's own are never refused.
 */
public enum Work {
  /** The request goes to the origin, or is declined, without the scheme. */
  SEARCH,
  /** The document is kept if it is for this node's own client, as in a plain cache. */
  KEEP,
  /** The scheme does not hear of one request by a client. */
  CLIENT,
  /** The admin API answers 503. */
  ADMIN,
  /** The peer's message is lost, as it can be on any link; every scheme allows for that. */
  MESSAGE,
  /** The greeting is refused or put off, and a later one is due anyway. */
  GREETING,
  /** The peer is answered 503, and repeats its purge until it is confirmed. */
  PURGE;

  /** Whether it keeps the mesh together, and so must not be crowded out by busy clients. */
  boolean mayUseReserve() {
    return this == MESSAGE || this == GREETING || this == PURGE;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
