package wayside.testbed.sim;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The requests that a station has yet to answer, which fail if it is switched off. */
final class OpenRequests {
  /** Closes the ring of requests, so the oldest comes after it and the newest before. */
  private final Open ends = new Open(response -> {});

  /** Returns a listener that passes on only the first response that it hears. */
  ResponseListener track(ResponseListener listener) {
    Open open = new Open(listener);
    open.older = ends.older;
    open.newer = ends;
    ends.older.newer = open;
    ends.older = open;
    return open;
  }

  /** The oldest first. */
  void failAll() {
    List<Open> all = new ArrayList<>();
    for (Open open = ends.newer; open != ends; open = open.newer) {
      all.add(open);
    }
    all.forEach(open -> open.ended(null));
  }

  private static final class Open implements ResponseListener {
    private final ResponseListener listener;
    Open older = this;
    Open newer = this;

    Open(ResponseListener listener) {
      this.listener = listener;
    }

    @Override
    public void ended(@Nullable SimResponse response) {
      if (older != this) {
        older.newer = newer;
        newer.older = older;
        older = this;
        newer = this;
        listener.ended(response);
      }
    }
  }
}
