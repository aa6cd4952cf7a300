package wayside.node.upstream;

import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import wayside.node.wire.Deadline;
import wayside.node.wire.Link;

/** Connections that wait for another request. There are few, so a search is a scan. */
final class IdlePool {
  private static final int MAX_IDLE = 256;

  private final UpstreamLimits limits;
  private final Deque<ServerConnection> newestFirst = new ArrayDeque<>();

  IdlePool(UpstreamLimits limits) {
    this.limits = limits;
  }

  /** The newest fitting connection of the caller's event loop, or else of any. */
  synchronized @Nullable ServerConnection take(Route route, Predicate<InetSocketAddress> allowed) {
    ServerConnection best = null;
    for (ServerConnection each : newestFirst) {
      if (each.route().equals(route) && allowed.test(each.address())) {
        if (each.link().isOnCallingLoop()) {
          best = each;
          break;
        }
        best = best == null ? each : best;
      }
    }
    return best != null && remove(best) ? best : null;
  }

  /** Takes over a connection, on its loop. */
  void keep(ServerConnection connection) {
    Link link = connection.link();
    ServerConnection surplus = add(connection);
    link.handTo(
        () -> {
          boolean spent =
              !connection.isQuiet()
                  || link.deadline().isOver(Deadline.Wait.NEXT_MESSAGE, limits.idle().timeout());
          if (spent && remove(connection)) {
            link.close();
          }
        });
    if (surplus != null) {
      surplus.link().run(surplus.link()::close);
    }
  }

  /** Adds a connection, and returns the one that had to make room. */
  private synchronized @Nullable ServerConnection add(ServerConnection connection) {
    newestFirst.addFirst(connection);
    int onRoute = 0;
    for (Iterator<ServerConnection> all = newestFirst.iterator(); all.hasNext(); ) {
      ServerConnection each = all.next();
      if (each.route().equals(connection.route()) && ++onRoute > limits.idle().perOrigin()) {
        all.remove();
        return each;
      }
    }
    return newestFirst.size() > MAX_IDLE ? newestFirst.removeLast() : null;
  }

  private synchronized boolean remove(ServerConnection connection) {
    return newestFirst.remove(connection);
  }
}
