package wayside.node.uplink;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import wayside.core.store.DocumentId;
import wayside.core.table.LruTable;
import wayside.core.time.Uptime;
import wayside.node.http.Url;
import wayside.node.uplink.Sighting.Kind;
import wayside.node.uplink.Sighting.Likeness;

/**
 * Decides from the answers that clients draw whether a captive portal has the uplink. The verdict
 * changes only what is done with answers like the portal's, and any other answer ends it, so a
 * client that fakes a portal with servers of its own cuts nobody off.
 */
final class PortalEvidence {
  private static final Logger LOG = LoggerFactory.getLogger(PortalEvidence.class);
  private static final long MEMORY_NANOS = Duration.ofMinutes(10).toNanos();
  private static final long LOG_PAUSE_NANOS = Duration.ofMinutes(1).toNanos();
  private static final int MAX_SEEN = 256;
  private static final int MAX_PORTALS = 16;
  private static final int SITES_OF_A_PORTAL = 3;

  /** So many in a row are more than one sign-on service explains. */
  private static final int SITES_BEYOND_DOUBT = 8;

  /** The digest is that of the body, if it was read. */
  private record Seen(
      Sighting sighting, @Nullable DocumentId digest, long atNanos, Runnable retraction) {
    boolean has(Likeness likeness, @Nullable DocumentId other) {
      return sighting.likenesses().contains(likeness)
          && (likeness.kind() != Kind.SIZED_PAGE
              || digest == null
              || other == null
              || digest.equals(other));
    }
  }

  private final Uptime uptime;

  /** Answers that may yet turn out to be a portal's, oldest first. */
  private final Deque<Seen> unretracted = new ArrayDeque<>();

  /** The latest answers, with no ordinary one among them, newest first. */
  private final Deque<Seen> run = new ArrayDeque<>();

  /** Outlasts the verdict, since a portal may let some sites through. */
  private final LruTable<Likeness, Seen> proven = new LruTable<>(MAX_PORTALS);

  private @Nullable Seen current;
  private @Nullable Long warnedAtNanos;
  private boolean warned;

  PortalEvidence(Uptime uptime) {
    this.uptime = uptime;
  }

  /** What to tell the operator, or null if there is no portal. */
  synchronized @Nullable String trouble() {
    if (current == null || !isRecent(current)) {
      return null;
    }
    Url login = current.sighting().location();
    return "a captive portal answers in place of the origins; log in at "
        + (login == null ? "any http:// address" : login);
  }

  /** Whether the page is as long as one that another site has just sent, or as a portal's. */
  synchronized boolean wantsBodyOf(Sighting sighting) {
    Seen last = run.peekFirst();
    return sighting.likenesses().stream()
        .filter(likeness -> likeness.kind() == Kind.SIZED_PAGE)
        .anyMatch(
            likeness ->
                proven.peek(likeness) != null
                    || (last != null
                        && last.has(likeness, null)
                        && run.stream()
                            .anyMatch(seen -> !seen.sighting().site().equals(sighting.site()))));
  }

  /** Notes an answer that no portal would give, unless it is from the portal's own site. */
  synchronized void ordinary(Url url) {
    if (!isOfLoginSite(url)) {
      run.clear();
      endVerdict();
    }
  }

  /**
   * Notes an answer that has likenesses, and says whether it is a portal's.
   *
   * @param retraction takes the answer out of the stores, should it later prove to be one
   */
  boolean judge(Url url, Sighting sighting, @Nullable DocumentId digest, Runnable retraction) {
    List<Runnable> due = new ArrayList<>();
    boolean portal = judge(url, new Seen(sighting, digest, uptime.nanos(), retraction), due);
    due.forEach(Runnable::run);
    return portal;
  }

  private synchronized boolean judge(Url url, Seen seen, List<Runnable> due) {
    if (isOfLoginSite(url)) {
      return false;
    }
    run.removeIf(old -> !isRecent(old));
    unretracted.removeIf(old -> !isRecent(old));
    run.addFirst(seen);
    if (run.size() > MAX_SEEN) {
      run.removeLast();
    }
    boolean portal = false;
    for (Likeness likeness : seen.sighting().likenesses()) {
      Seen known = proven.peek(likeness);
      boolean again = known != null && isRecent(known) && seen.has(likeness, known.digest());
      // One stray match must not keep an old verdict alive for ever.
      if ((again && current != null) || isProven(likeness, seen)) {
        proven.put(
            likeness,
            known != null && again && seen.digest() == null
                ? new Seen(seen.sighting(), known.digest(), seen.atNanos(), seen.retraction())
                : seen);
        unretracted.removeIf(old -> old.has(likeness, seen.digest()) && due.add(old.retraction()));
        portal = true;
      }
      portal |= again;
    }
    if (portal) {
      beginVerdict(seen);
    } else {
      endVerdict();
      unretracted.addLast(seen);
      if (unretracted.size() > MAX_SEEN) {
        unretracted.removeFirst();
      }
    }
    return portal;
  }

  private boolean isProven(Likeness likeness, Seen latest) {
    List<Seen> alike = run.stream().takeWhile(seen -> seen.has(likeness, latest.digest())).toList();
    long sites = distinct(alike, seen -> seen.sighting().site());
    if (sites < SITES_OF_A_PORTAL) {
      return false;
    }
    long copies = distinct(alike, seen -> seen.sighting().stored());
    // Mirrors have one file under one name, and the copies held of them agree.
    boolean unrelated = distinct(alike, seen -> seen.sighting().fileName()) > 1 || copies > 1;
    return switch (likeness.kind()) {
      case LOGIN_REQUIRED, PAGE_FOR_FILE -> true;
      // A sign-on service guards people's pages, which a shared cache has no copies of.
      case REDIRECT ->
          copies > 0
              || alike.stream().allMatch(seen -> seen.sighting().forFile())
              || sites >= SITES_BEYOND_DOUBT;
      case DATED_PAGE -> unrelated;
      case SIZED_PAGE ->
          unrelated
              && latest.digest() != null
              && distinct(alike, seen -> seen.digest() == null ? null : seen.sighting().site()) > 1;
    };
  }

  private void beginVerdict(Seen seen) {
    current = seen;
    if (!warned && (warnedAtNanos == null || seen.atNanos() - warnedAtNanos >= LOG_PAUSE_NANOS)) {
      warned = true;
      warnedAtNanos = seen.atNanos();
      LOG.warn("The uplink counts as down: {}", trouble());
    }
  }

  private void endVerdict() {
    if (current != null) {
      current = null;
      // By itself, a page for a file is too common to raise the alarm again.
      proven.remove(Sighting.PAGE_FOR_FILE);
      if (warned) {
        LOG.info("The captive portal has gone");
      }
      warned = false;
    }
  }

  private boolean isOfLoginSite(Url url) {
    Seen last = run.peekFirst();
    return last != null && isRecent(last) && last.sighting().leadsTo(url);
  }

  private boolean isRecent(Seen seen) {
    return uptime.nanos() - seen.atNanos() < MEMORY_NANOS;
  }

  private static long distinct(List<Seen> answers, Function<Seen, @Nullable String> trait) {
    return answers.stream().map(trait).filter(Objects::nonNull).distinct().count();
  }
}
