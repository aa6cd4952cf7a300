package wayside.workload.trace;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import wayside.workload.text.InputFiles;
import wayside.workload.trace.TraceRecord.Access;
import wayside.workload.trace.TraceRecord.Broken;
import wayside.workload.trace.TraceRecord.Skip;

/** One pass over a trace file: its requests, the workload's clock, and what was left out. */
final class Scan implements AutoCloseable {
  private static final long SECOND = 1_000_000_000;

  /** About 136 years. The clock stops there, which leaves room to add a lifetime to it. */
  private static final long MAX_ELAPSED_SECONDS = 1L << 32;

  private final TraceFile file;
  private final SeekableByteChannel channel;
  private final BufferedInputStream bytes;
  private final RecordReader reader;
  private final Map<Skip, Long> skips = new EnumMap<>(Skip.class);
  private long requests;
  private long broken;
  private @Nullable String firstBroken;
  private @Nullable String firstBackward;
  private @Nullable Instant start;
  private Instant latest = Instant.MIN;
  private long timeNanos;

  private Scan(TraceFile file, SeekableByteChannel channel) throws IOException {
    this.file = file;
    this.channel = channel;
    this.bytes = InputFiles.unpacked(channel);
    try {
      this.reader = file.format().open(bytes, file.columns());
    } catch (IOException failure) {
      bytes.close();
      throw failure;
    }
  }

  static Scan of(TraceFile file) {
    try {
      return new Scan(file, InputFiles.channel(file.path()));
    } catch (IOException failure) {
      throw InputFiles.unreadable(file.path(), failure);
    }
  }

  /** The next request, or null after the last. A file with none is refused. */
  @Nullable Access next() {
    try {
      for (TraceRecord entry = reader.next(); entry != null; entry = reader.next()) {
        if (entry instanceof Access access) {
          advanceTo(access.time());
          requests++;
          return access;
        } else if (entry instanceof Skip reason) {
          skips.merge(reason, 1L, Long::sum);
        } else if (entry instanceof Broken fault && broken++ == 0) {
          firstBroken = reader.place() + ": " + fault.cause();
        }
      }
      if (requests == 0) {
        throw new IOException(whyNoRequests());
      }
      return null;
    } catch (IOException failure) {
      throw InputFiles.unreadable(file.path(), failure);
    }
  }

  /** How many requests have been given. */
  long requests() {
    return requests;
  }

  /** The time from the first request to the latest so far. Without times they are 1 s apart. */
  long timeNanos() {
    return timeNanos;
  }

  boolean hasTimes() {
    return start != null;
  }

  /** How much of the file has been read, from 0 to 1. */
  double shareRead() {
    try {
      return Math.min(1, (double) channel.position() / Math.max(1, channel.size()));
    } catch (IOException failure) {
      throw InputFiles.unreadable(file.path(), failure);
    }
  }

  Map<String, Long> skipped() {
    Map<String, Long> skipped = new TreeMap<>(Map.of("broken", broken));
    for (Skip reason : Skip.values()) {
      skipped.put(reason.name().toLowerCase(Locale.ROOT), skips.getOrDefault(reason, 0L));
    }
    return Collections.unmodifiableMap(skipped);
  }

  /** At most one line for each kind of fault. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (firstBroken != null) {
      warnings.add(
          "%s %s; what cannot be read is skipped (%s in all)"
              .formatted(file.path(), firstBroken, broken));
    }
    if (firstBackward != null) {
      warnings.add(
          "%s %s: time steps backwards; requests are replayed in file order"
              .formatted(file.path(), firstBackward));
    }
    if (start != null && mayBeDays(start, latest)) {
      warnings.add(
          "%s: times such as %s count as seconds; save a spreadsheet's days as dates"
              .formatted(file.path(), start.getEpochSecond()));
    }
    return List.copyOf(warnings);
  }

  /** A spreadsheet counts days from 1900, so these would be under a year between 1982 and 2064. */
  private static boolean mayBeDays(Instant first, Instant last) {
    long start = first.getEpochSecond();
    return start > 30_000 && start < 60_000 && last.getEpochSecond() - start < 365;
  }

  /** For a pass that does not find what an earlier one did. */
  IllegalArgumentException changed() {
    return new IllegalArgumentException(
        file.path() + ": it changed while in use, at " + reader.place());
  }

  @Override
  public void close() {
    try {
      bytes.close();
    } catch (IOException failure) {
      throw InputFiles.unreadable(file.path(), failure);
    }
  }

  private String whyNoRequests() {
    if (skips.isEmpty()) {
      return "it has no request that can be read" + (firstBroken == null ? "" : "; " + firstBroken);
    }
    return "it has no GET with status 200 and a size above 0; skipped: " + skipped();
  }

  private void advanceTo(@Nullable Instant time) {
    if (time == null) {
      timeNanos = Math.min(requests, MAX_ELAPSED_SECONDS) * SECOND;
    } else if (time.isAfter(latest)) {
      latest = time;
      start = start == null ? time : start;
      long seconds = time.getEpochSecond() - start.getEpochSecond();
      timeNanos =
          seconds > MAX_ELAPSED_SECONDS
              ? (MAX_ELAPSED_SECONDS + 1) * SECOND
              : seconds * SECOND + time.getNano() - start.getNano();
    } else if (firstBackward == null && time.isBefore(latest)) {
      firstBackward = reader.place();
    }
  }
}
