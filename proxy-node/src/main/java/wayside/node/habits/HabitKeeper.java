package wayside.node.habits;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.prediction.Habit;
import wayside.core.prediction.Predictor;
import wayside.node.thread.StationThread;

/**
 * Carries what the station's predictor learns over a restart. To spare an SD card it writes only
 * hourly and at shutdown, and only if there is news.
 */
public final class HabitKeeper implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(2);

  private final StationThread thread;
  private final Predictor predictor;
  private final @Nullable HabitFile file;
  private final ScheduledExecutorService writer =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("habits", true));
  private List<Habit> saved = List.of();

  /** Without a directory it keeps nothing. */
  public HabitKeeper(@Nullable Path directory, StationThread thread, Predictor predictor) {
    this(directory, thread, predictor, Duration.ofHours(1));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failed write is logged, and tried again.
  HabitKeeper(@Nullable Path directory, StationThread thread, Predictor predictor, Duration every) {
    this.thread = thread;
    this.predictor = predictor;
    this.file = directory == null ? null : new HabitFile(directory);
    if (file != null) {
      List<Habit> earlier = file.read();
      saved = earlier;
      thread.execute(() -> predictor.recall(earlier));
      writer.scheduleWithFixedDelay(
          this::save, every.toMillis(), every.toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  @Override
  public void close() {
    writer.shutdown();
    save();
  }

  /** A predictor that learns nothing leaves the file alone, for the day that one does again. */
  private synchronized void save() {
    if (file == null) {
      return;
    }
    List<Habit> habits = thread.call(predictor::habits).timeout(TIMEOUT, Mono.empty()).block();
    if (habits != null && !habits.isEmpty() && !habits.equals(saved) && file.write(habits)) {
      saved = habits;
    }
  }
}
