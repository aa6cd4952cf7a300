package wayside.node.store;

import java.util.Iterator;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import wayside.core.station.Scheme;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
import wayside.node.disk.DiskTier;
import wayside.node.thread.CoalescingQueue;

/**
 * Tells a scheme what enters and leaves the tiers, and what was on the disk at the start. No change
 * is lost, or neighbours would go on believing in a copy that is gone. Each is reported as things
 * stand when the scheme's thread gets to it, and once for each tier that it happened in.
 */
public final class ChangeFeed {
  /** See {@link #isBacklogged}. */
  private static final int MAX_WAITING = 32_768;

  private static final int FILES_PER_TURN = 1_000;

  private record Change(DocumentId id, DocumentId resource, boolean onDisk) {}

  private final TierHoldings holdings;
  private final MemoryTier memory;
  private final @Nullable DiskTier disk;
  private final Executor thread;
  private final Scheme scheme;
  private final BiConsumer<DocumentId, DocumentId> observer;
  private final CoalescingQueue<Change, Change> changes;

  /**
   * Begins at once. The thread must refuse no task.
   *
   * @param observer hears each id and its resource, also for the stale copies that the scheme does
   *     not hear of
   */
  public ChangeFeed(
      TierHoldings holdings,
      Executor thread,
      Scheme scheme,
      BiConsumer<DocumentId, DocumentId> observer) {
    this.holdings = holdings;
    this.memory = holdings.memory();
    this.disk = holdings.disk();
    this.thread = thread;
    this.scheme = scheme;
    this.observer = observer;
    this.changes = new CoalescingQueue<>(thread, this::report);
    memory.onChange(key -> add(new Change(key.id(), key.resource(), false)));
    DiskTier files = disk;
    if (files != null) {
      files.onChange((id, resource) -> add(new Change(id, resource, true)));
      files.ids().onErrorComplete().subscribe(ids -> reportFiles(files, ids.iterator()));
    }
  }

  /**
   * Whether the scheme is so far behind that no new document may be stored. Only documents that are
   * held already can then change, which bounds the changes that wait.
   */
  public boolean isBacklogged() {
    return changes.size() >= MAX_WAITING;
  }

  private void add(Change change) {
    changes.put(change, change);
  }

  /** A batch at a time, so that clients' misses get their turn in between. */
  private void reportFiles(DiskTier files, Iterator<DocumentId> ids) {
    thread.execute(
        () -> {
          try {
            for (int done = 0; done < FILES_PER_TURN && ids.hasNext(); done++) {
              DocumentId id = ids.next();
              report(new Change(id, files.resourceOf(id), true));
            }
          } finally {
            if (ids.hasNext()) {
              reportFiles(files, ids);
            }
          }
        });
  }

  /**
   * A neighbour that has never seen a URL cannot know what it varies by, and asks for the bare URL.
   * So the URL of a variant is reported too, as an empty document.
   */
  private void report(Change change) {
    DocumentId id = change.id();
    boolean isVariant = !id.equals(change.resource());
    observer.accept(id, change.resource());
    Copy copy = copyAfter(change);
    if (copy != null
        && copy.isFreshAt(holdings.uptime().nanos())
        && holdings.sharing().allows(id)) {
      scheme.stored(copy);
      if (isVariant) {
        scheme.stored(new Copy(change.resource(), 0, copy.expiresAtNanos(), 0));
      }
    } else if (isGone(id)) {
      scheme.dropped(id);
      if (isVariant && isGone(change.resource())) {
        scheme.dropped(change.resource());
      }
    }
  }

  /** Memory speaks for a document that is in both tiers. */
  private @Nullable Copy copyAfter(Change change) {
    CachedDocument inMemory = memory.peek(change.id());
    if (change.onDisk()) {
      return disk == null || inMemory != null ? null : disk.fresh(change.id()).orElse(null);
    }
    return inMemory == null ? null : inMemory.copy();
  }

  private boolean isGone(DocumentId id) {
    return !holdings.holds(id)
        && memory.varyOf(id) == null
        && (disk == null || disk.varyFields(id).isEmpty());
  }
}
