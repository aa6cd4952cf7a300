package wayside.cli;

import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;
import wayside.node.NodeSettings;
import wayside.testbed.text.Units;

/** A mixin that says how much a node holds, and what it writes where. */
final class StoreOptions {
  private static final String DISK = "1GB";
  private static final String FREE = "256MB";
  private static final long TINY_BYTES = 64 << 10;

  @Option(
      names = "--cache",
      paramLabel = "SIZE",
      converter = SizeConverter.class,
      description = {
        "The memory tier.",
        "  Default: 64MB, or a quarter of the heap if that is less"
      })
  private @Nullable Long cacheBytes;

  @Option(
      names = "--buffers",
      paramLabel = "SIZE",
      converter = SizeConverter.class,
      description = {
        "The memory for connections and transfers, beside the memory tier.",
        "  Default: 32MB more than --cache, and at least 64MB"
      })
  private @Nullable Long bufferBytes;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "A folder for the disk tier. Without one, only memory is used.")
  private @Nullable Path directory;

  @Option(
      names = "--disk",
      paramLabel = "SIZE",
      converter = SizeConverter.class,
      description = {"The disk tier.", "  Default: " + DISK})
  private @Nullable Long diskBytes;

  @Option(
      names = "--disk-keep-free",
      paramLabel = "SIZE",
      converter = SizeConverter.class,
      description = {"Space on the file system that the tier leaves free.", "  Default: " + FREE})
  private @Nullable Long freeBytes;

  @Option(
      names = "--access-log",
      paramLabel = "FILE",
      description = "Append a line for each request, in Combined format.")
  private @Nullable Path accessLog;

  void applyTo(NodeSettings settings) {
    warnIfTiny("--cache", cacheBytes);
    warnIfTiny("--disk", diskBytes);
    if (accessLog != null) {
      settings.accessLog(accessLog);
    }
    if (bufferBytes != null) {
      settings.bufferBytes(bufferBytes);
    }
    if (cacheBytes != null) {
      settings.cacheBytes(cacheBytes);
    }
    if (directory != null) {
      settings.disk(
          directory,
          Objects.requireNonNullElse(diskBytes, Units.bytes(DISK)),
          Objects.requireNonNullElse(freeBytes, Units.bytes(FREE)));
    } else if (diskBytes != null || freeBytes != null) {
      throw new IllegalArgumentException("a disk tier needs a folder: give --data DIR");
    }
  }

  /** Other proxies read a bare number as megabytes. */
  private static void warnIfTiny(String option, @Nullable Long bytes) {
    if (bytes != null && bytes > 0 && bytes < TINY_BYTES) {
      LoggerFactory.getLogger(StoreOptions.class)
          .warn("{} is only {} bytes; for megabytes, write a size such as 256MB", option, bytes);
    }
  }
}
