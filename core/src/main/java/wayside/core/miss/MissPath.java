package wayside.core.miss;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import wayside.core.message.NodeId;
import wayside.core.station.Routes;
import wayside.core.station.Scheme;
import wayside.core.store.DocumentId;
import wayside.core.time.Clock;

/**
 * What one station's {@linkplain Fetch fetches} share: its scheme, and the cache locks.
 *
 * @param <R> what a fetch that holds a lock tells the fetches that waited for it
 */
public final class MissPath<R> {
  /** The one thread on which the scheme may be called. */
  @FunctionalInterface
  public interface SchemeThread {
    /** Returns false, and never runs the task, if the thread has too much to do. */
    boolean offer(Runnable task);
  }

  final NodeId self;
  final Scheme scheme;
  final Routes routes;
  final Clock clock;
  final SchemeThread thread;

  /** One for each document that is being fetched. The host bounds how many requests wait. */
  final Map<DocumentId, CacheLock<R>> locks = new ConcurrentHashMap<>();

  /** If fetches begin on other threads than the scheme's, the clock must take timers from those. */
  public MissPath(NodeId self, Scheme scheme, Routes routes, Clock clock, SchemeThread thread) {
    this.self = self;
    this.scheme = scheme;
    this.routes = routes;
    this.clock = clock;
    this.thread = thread;
  }

  /** Whether a fetch of the document is under way, which other requests would wait for. */
  public boolean isFetching(DocumentId document) {
    return locks.containsKey(document);
  }
}
