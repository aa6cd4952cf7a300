package wayside.core.miss;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.station.Miss;
import wayside.core.station.Routes.Route;
import wayside.core.store.DocumentId;
import wayside.core.time.Clock;

/**
 * The part of a {@link Fetch} in which the scheme says where to look. It ends once: with a station
 * that delivers, with the scheme's last word, or at the time limit.
 */
final class Search implements Miss, Runnable {
  /** No scheme, and no chain of failing neighbours, may keep a request waiting for longer. */
  private static final long LIMIT_NANOS = Duration.ofSeconds(25).toNanos();

  private final Fetch<?> fetch;
  private final DocumentRequest request;
  private Clock.@Nullable Timer limit;
  private boolean ended;

  Search(Fetch<?> fetch, DocumentRequest request) {
    this.fetch = fetch;
    this.request = request;
  }

  /** Calls the scheme. Most searches end within that call, and so never need a timer. */
  @Override
  public void run() {
    try {
      fetch.path.scheme.locate(this);
    } finally {
      limitTime();
    }
  }

  @Override
  public DocumentId document() {
    return request.id();
  }

  @Override
  public List<NodeId> trail() {
    return request.trail();
  }

  @Override
  public NodeId boundFor() {
    return Objects.requireNonNullElse(request.boundFor(), fetch.path.self);
  }

  @Override
  public boolean mustBeAnswered() {
    return request.mustBeAnswered();
  }

  @Override
  public boolean isUrgent() {
    return request.urgent();
  }

  @Override
  public void tryStation(NodeId station, Runnable otherwise) {
    Route route = fetch.path.routes.to(station);
    if (route == null) {
      fetch.path.clock.after(0, otherwise);
    } else {
      fetch.askStation(
          route, request.sentOn(fetch.path.self, station, false), new Tried(otherwise));
    }
  }

  @Override
  public void passTo(NodeId station) {
    Route route = fetch.path.routes.to(station);
    if (route == null || !mustBeAnswered()) {
      giveUp();
    } else if (end()) {
      fetch.passedTo(route.via());
      fetch.askStation(route, request.sentOn(fetch.path.self, station, true), new Passed(fetch));
    }
  }

  @Override
  public void giveUp() {
    if (end()) {
      fetch.giveUp();
    }
  }

  private synchronized void limitTime() {
    if (!ended) {
      limit = fetch.path.clock.after(LIMIT_NANOS, this::giveUp);
    }
  }

  /** Returns false if the search had ended before. */
  private synchronized boolean end() {
    boolean first = !ended;
    ended = true;
    if (limit != null) {
      limit.cancel();
    }
    return first;
  }

  /** A station that may decline, after which the scheme takes the next step. */
  private final class Tried implements Fetch.Attempt {
    private final Runnable otherwise;

    Tried(Runnable otherwise) {
      this.otherwise = otherwise;
    }

    @Override
    public boolean accept() {
      return end();
    }

    @Override
    public void fail() {
      otherwise.run();
    }
  }

  /** A station that must answer. The search is over, so only the origin is left if it does not. */
  private record Passed(Fetch<?> fetch) implements Fetch.Attempt {
    @Override
    public boolean accept() {
      return true;
    }

    @Override
    public void fail() {
      fetch.giveUp();
    }
  }
}
