package wayside.workload.session;

import java.time.Duration;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import wayside.workload.catalogue.Document;
import wayside.workload.catalogue.Video;

/**
 * A viewer's player. It reads the playlist once, asks for the next segment whenever its buffer has
 * room, and plays whenever it has a whole one. A segment that is cut off is asked for again.
 */
final class Player extends Session {
  private final Activity.Viewing viewing;
  private final UniformRandomProvider habits;
  private long beganNanos;
  private Video video;
  private boolean hasPlaylist;
  private int nextSegment;

  /** When the buffer runs dry, or when it did. */
  private long playsUntilNanos;

  /** Whether any of this video has been shown. */
  private boolean started;

  Player(
      Sessions sessions,
      Activity.Viewing viewing,
      int client,
      Network network,
      SessionTally tally) {
    super(sessions, client, network, tally);
    this.viewing = viewing;
    habits = random("habits");
    video = viewing.format();
  }

  @Override
  void begin() {
    beganNanos = network.nanos();
    afterAbout(viewing.leaveAfter(), this::leave);
    afterAbout(viewing.seekEvery(), this::seek);
    openNextVideo();
  }

  @Override
  void recover(Network.Transfer broken) {
    askNext();
  }

  @Override
  void end(Network.@Nullable Transfer broken) {
    endWait();
    tally.watchedSince(beganNanos);
  }

  private void openNextVideo() {
    video = video.named(choose(index -> "own-" + client + "-" + index, Integer::toString));
    hasPlaylist = false;
    started = false;
    nextSegment = 0;
    playsUntilNanos = network.nanos();
    askNext();
  }

  private void askNext() {
    long bufferedNanos = playsUntilNanos - network.nanos();
    long excessNanos = bufferedNanos + video.segmentNanos() - viewing.buffer().toNanos();
    if (!hasPlaylist) {
      fetch(video.playlist(), () -> hasPlaylist = true);
    } else if (nextSegment == video.segments()) {
      unlessInterrupted(bufferedNanos, this::openNextVideo);
    } else if (excessNanos > 0) {
      unlessInterrupted(excessNanos, this::askNext);
    } else {
      fetch(video.segment(nextSegment), this::addSegment);
    }
  }

  private void fetch(Document document, Runnable arrived) {
    get(
        document,
        () -> {
          tally.delivered(document, 0, document.sizeBytes());
          arrived.run();
          askNext();
        });
  }

  private void addSegment() {
    if (!started) {
      started = true;
      tally.startedAfterWaitingSince(playsUntilNanos);
    }
    endWait();
    playsUntilNanos += video.segmentNanos();
    nextSegment++;
  }

  private void endWait() {
    if (playsUntilNanos < network.nanos()) {
      tally.stalledSince(playsUntilNanos);
      playsUntilNanos = network.nanos();
    }
  }

  private void seek() {
    int target = habits.nextInt(video.segments());
    afterAbout(viewing.seekEvery(), this::seek);
    if (started) {
      interrupt();
      playsUntilNanos = Math.min(playsUntilNanos, network.nanos());
      nextSegment = target;
      askNext();
    }
  }

  /** After an exponential time with this mean, or never if it is zero. */
  private void afterAbout(Duration mean, Runnable task) {
    if (!mean.isZero()) {
      double nanos = -StrictMath.log1p(-habits.nextDouble()) * (double) mean.toNanos();
      at(network.nanos() + (long) Math.min(nanos, Long.MAX_VALUE / 2.0), task);
    }
  }
}
