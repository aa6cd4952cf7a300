package wayside.node.purge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.DSYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;
import wayside.node.disk.Stamp;
import wayside.node.disk.WallClock;
import wayside.node.http.Redaction;
import wayside.node.peer.PurgeNotice;

/**
 * The purges that a node has carried out, as JSON lines in its data directory. After a restart it
 * can still repeat them to a peer that was away, and does not take them for news when they return.
 */
public final class PurgeLog implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PurgeLog.class);
  private static final String NAME = "purges.jsonl";
  private static final int COMPACT_ABOVE_BYTES = 4 << 20;
  private static final int MAX_WAITING = 1_024;
  private static final long CLOSE_SECONDS = 2;

  /** The notice's age is as of the stamp. */
  private record Line(PurgeNotice notice, Stamp stamp) {
    Line {
      Objects.requireNonNull(notice);
      Objects.requireNonNull(stamp);
    }
  }

  private final JsonMapper json =
      JsonMapper.builder().propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE).build();
  private final @Nullable Path file;
  private final WallClock clock;
  private final ExecutorService writer =
      new ThreadPoolExecutor(
          0,
          1,
          1,
          TimeUnit.MINUTES,
          new ArrayBlockingQueue<>(MAX_WAITING),
          new DefaultThreadFactory("purge-log", true));

  /** Without a directory it keeps nothing. */
  public PurgeLog(@Nullable Path directory, WallClock clock) {
    this.file = directory == null ? null : directory.resolve(NAME);
    this.clock = clock;
  }

  /** Oldest first. Time that cannot be known, such as a Pi's night without power, is no time. */
  List<PurgeNotice> read() {
    try {
      return file == null ? List.of() : current(file).stream().map(this::asOfNow).toList();
    } catch (IOException e) {
      LOG.warn("Cannot read {}, so earlier purges are not repeated: {}", file, e.getMessage());
      return List.of();
    }
  }

  /** Completes when the line is written, or has failed: a full disk must not fail a purge. */
  Mono<Void> add(PurgeNotice notice) {
    Path path = file;
    if (path == null) {
      return Mono.empty();
    }
    // The file keeps no token, so after a restart a prefix that had one is repeated in shorter
    // form.
    String prefix = notice.prefix() == null ? null : Redaction.startOf(notice.prefix());
    Line line =
        new Line(
            new PurgeNotice(
                notice.id(), notice.resource(), prefix, notice.ageNanos(), notice.only()),
            clock.stamp());
    return Mono.fromFuture(() -> CompletableFuture.runAsync(() -> append(path, line), writer))
        .onErrorComplete();
  }

  @Override
  public void close() {
    writer.shutdown();
    try {
      writer.awaitTermination(CLOSE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void append(Path path, Line line) {
    try {
      Files.writeString(path, textOf(line), CREATE, APPEND, DSYNC);
      if (Files.size(path) > COMPACT_ABOVE_BYTES) {
        Path draft = path.resolveSibling(NAME + ".new");
        String kept = current(path).stream().map(this::textOf).collect(Collectors.joining());
        Files.writeString(draft, kept, CREATE, TRUNCATE_EXISTING, DSYNC);
        Files.move(draft, path, ATOMIC_MOVE);
      }
    } catch (IOException e) {
      LOG.warn("Cannot write {}, so a restart forgets a purge: {}", path, e.getMessage());
    }
  }

  /** The line break comes first, so that a line torn by a power loss does not spoil the next. */
  private String textOf(Line line) {
    return "\n" + json.writeValueAsString(line);
  }

  /** The lines that are sound, and that {@link Purges} would still remember. */
  private List<Line> current(Path path) throws IOException {
    List<String> texts;
    try (InputStream input = Files.newInputStream(path)) {
      texts = new String(input.readNBytes(2 * COMPACT_ABOVE_BYTES), UTF_8).lines().toList();
    } catch (NoSuchFileException none) {
      return List.of();
    }
    List<Line> kept = new ArrayList<>();
    int resources = 0;
    int prefixes = 0;
    for (int i = texts.size() - 1; i >= 0; i--) {
      Line line = parse(texts.get(i));
      if (line != null
          && ageNanos(line) <= Purges.MEMORY_NANOS
          && (line.notice().prefix() == null
              ? resources++ < Purges.MAX_RESOURCES
              : prefixes++ < Purges.MAX_PREFIXES)) {
        kept.add(line);
      }
    }
    Collections.reverse(kept);
    return kept;
  }

  private @Nullable Line parse(String text) {
    try {
      return json.readValue(text, Line.class);
    } catch (JacksonException torn) {
      return null;
    }
  }

  private long ageNanos(Line line) {
    long elapsed = clock.nanosSince(line.stamp()).orElse(0);
    return line.notice().ageNanos() + Math.min(elapsed, 2 * Purges.MEMORY_NANOS);
  }

  private PurgeNotice asOfNow(Line line) {
    PurgeNotice then = line.notice();
    return new PurgeNotice(then.id(), then.resource(), then.prefix(), ageNanos(line), then.only());
  }
}
