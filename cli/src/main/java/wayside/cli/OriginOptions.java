package wayside.cli;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Locale;
import picocli.CommandLine.Option;
import wayside.origin.OriginSettings;
import wayside.origin.OriginSettings.Content;
import wayside.workload.catalogue.Lifetimes;
import wayside.workload.catalogue.Tags;

/** A mixin that says how an origin behaves: lifetimes, updates and its link. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class OriginOptions {
  @Option(
      names = "--ttl",
      paramLabel = "DURATION",
      defaultValue = "1h",
      description = "How long documents may be cached (max-age, rounded to seconds).")
  private Duration ttl;

  @Option(
      names = "--ttl-spread",
      paramLabel = "KIND",
      defaultValue = "fixed",
      description =
          "fixed: one TTL for all. exponential: each document has its own, and --ttl is the mean.")
  private Distribution distribution;

  @Option(
      names = "--update-every",
      paramLabel = "DURATION",
      defaultValue = "0",
      description = "Each document changes once in every such interval; 0 for never.")
  private Duration updateInterval;

  @Option(
      names = "--delay",
      paramLabel = "DURATION",
      defaultValue = "0",
      description = "How long the origin waits before each answer.")
  private Duration delay;

  @Option(
      names = "--bandwidth",
      paramLabel = "RATE",
      defaultValue = "0",
      converter = UplinkOptions.Rate.class,
      description =
          "What all the origin's bodies share in a second, such as 1MB or 2Mbit; 0 for no limit.")
  private long bytesPerSecond;

  OriginSettings settings(InetSocketAddress address, Content content, long seed) {
    Lifetimes lifetimes =
        new Lifetimes(ttl, distribution == Distribution.EXPONENTIAL, updateInterval, seed);
    return new OriginSettings(
        address, content, lifetimes, delay, bytesPerSecond, InstantSource.system(), Tags.NONE);
  }

  private enum Distribution {
    FIXED,
    EXPONENTIAL;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
