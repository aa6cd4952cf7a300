package wayside.core.miss;

import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.station.Routes.Route;
import wayside.core.store.DocumentId;

/**
 * What a station does about one request that its store cannot answer. This class decides; a host's
 * subclass moves the bytes.
 *
 * <ol>
 *   <li>The fetch takes the document's {@link CacheLock}, or waits for the fetch that holds it.
 *   <li>The scheme {@linkplain Search searches} the mesh, within a time limit.
 *   <li>If no station delivers, the host asks the origin.
 *   <li>The host releases the lock, and the fetches that waited go on.
 * </ol>
 *
 * <p>A fetch may be started and released on any thread. The host's methods are called on that
 * thread or on the scheme's, and must not block.
 *
 * @param <R> what a fetch that holds the lock tells the fetches that waited for it
 */
public abstract class Fetch<R> {
  /** Above this size, a 304 over the uplink is cheaper than a fresh body over the mesh. */
  private static final long REVALIDATE_FIRST_BYTES = 256 * 1024;

  /** One request to another station. The host ends it with one of these calls. */
  public interface Attempt {
    /**
     * The station is sending the document. For any thread.
     *
     * @return false if the fetch has gone on without it, so that the reply must be discarded
     */
    boolean accept();

    /** The station declined, failed or sent something unusable. For the scheme's thread. */
    void fail();
  }

  final MissPath<R> path;
  final DocumentRequest request;
  private volatile @Nullable CacheLock<R> lock;

  protected Fetch(MissPath<R> path, DocumentRequest request) {
    this.path = path;
    this.request = request;
  }

  /** Sends a request to the first neighbour of a route. */
  protected abstract void askStation(Route route, DocumentRequest onward, Attempt attempt);

  /** No station will deliver. Asks the origin if the request must be answered, or else declines. */
  protected abstract void giveUp();

  /** The fetch that this one waited for has released the lock, with this result. */
  protected void afterWait(@Nullable R result) {
    giveUp();
  }

  /** Whether this request and others for the document can expect to share one response. */
  protected boolean mayCollapse() {
    return true;
  }

  /** Whether another station's copy could satisfy the request. */
  protected boolean mayUsePeers() {
    return true;
  }

  /** The size of the stale copy held here, if the origin could confirm it; otherwise 0. */
  protected long revalidatableBytes() {
    return 0;
  }

  /**
   * Called with the lock held, for a host whose store can change between its lookup and the start
   * of the fetch. Returns true if the request has now been answered from the store.
   */
  protected boolean recheckStore() {
    return false;
  }

  /** Begins a fetch that a client or another station is waiting for. */
  public final void start() {
    if (!request.mustBeAnswered()) {
      search(request.id());
    } else if (request.trail().contains(path.self)) {
      // The request has looped back here, so waiting for our own fetch of it would deadlock.
      giveUp();
    } else if (!mayCollapse()) {
      chooseSource();
    } else {
      CacheLock<R> holder = acquire(false);
      if (holder != lock) {
        holder.await(this);
      } else if (!recheckStore()) {
        chooseSource();
      }
    }
  }

  /** Begins a fetch that nobody is waiting for, unless the document is being fetched already. */
  public final void startInBackground() {
    if (acquire(true) == lock) {
      chooseSource();
    }
  }

  /**
   * Gives the scheme the request. A host calls this itself to look for the document under another
   * id, or to turn to the mesh after the origin has failed.
   */
  protected final void search(DocumentId id) {
    Search search = new Search(this, id.equals(request.id()) ? request : request.withId(id));
    if (!path.thread.offer(search)) {
      giveUp();
    }
  }

  /**
   * Lets the fetches that wait for this one go on. A host calls it as soon as they can be answered,
   * and at the latest when the fetch ends. Only the first call of a lock's holder has an effect.
   */
  protected final void release(@Nullable R result) {
    CacheLock<R> held = lock;
    if (held != null) {
      path.locks.remove(request.id(), held);
      held.release(result);
    }
  }

  void passedTo(NodeId neighbour) {
    CacheLock<R> held = lock;
    if (held != null) {
      held.passedTo(neighbour);
    }
  }

  /** Returns the lock that is in force afterwards, which is this fetch's own if it was free. */
  private CacheLock<R> acquire(boolean background) {
    CacheLock<R> own = new CacheLock<>(path.clock, background);
    CacheLock<R> holder =
        path.locks.merge(request.id(), own, (held, mine) -> held.isOverdue() ? mine : held);
    if (holder == own) {
      lock = own;
    }
    return holder;
  }

  private void chooseSource() {
    if (mayUsePeers() && revalidatableBytes() <= REVALIDATE_FIRST_BYTES) {
      search(request.id());
    } else {
      giveUp();
    }
  }
}
