package wayside.workload.session;

import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import wayside.workload.catalogue.Document;
import wayside.workload.catalogue.GeneratedCatalogue;

/** Downloads one document after another. Each station is asked for what is still missing. */
final class Downloader extends Session {
  /** A simulated hit can take no time at all, and the clock must move on. */
  private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final GeneratedCatalogue catalogue;
  private @Nullable Document document;
  private long countedBytes;

  Downloader(Sessions sessions, int client, Network network, SessionTally tally) {
    super(sessions, client, network, tally);
    catalogue = sessions.catalogue();
  }

  @Override
  void begin() {
    Document next = choose(index -> catalogue.own(client, index), catalogue::shared);
    document = next;
    countedBytes = 0;
    get(
        next,
        () -> {
          count(next.sizeBytes());
          unlessInterrupted(PAUSE_NANOS, this::begin);
        });
  }

  @Override
  void recover(Network.Transfer broken) {
    count(broken.receivedBytes());
    broken.resumeAt(station());
  }

  @Override
  void end(Network.@Nullable Transfer broken) {
    if (broken != null) {
      count(broken.receivedBytes());
    }
  }

  /** Bytes that come again after a download had to start afresh are no progress. */
  private void count(long receivedBytes) {
    if (receivedBytes > countedBytes) {
      tally.delivered(Objects.requireNonNull(document), countedBytes, receivedBytes);
      countedBytes = receivedBytes;
    }
  }
}
