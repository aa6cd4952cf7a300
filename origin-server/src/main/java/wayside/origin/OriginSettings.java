package wayside.origin;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import wayside.workload.catalogue.Catalogue;
import wayside.workload.catalogue.Lifetimes;
import wayside.workload.catalogue.Tags;

/**
 * What an origin serves, and how.
 *
 * @param address where to listen; port 0 picks a free one
 * @param delay the wait before each answer
 * @param bytesPerSecond the bandwidth that all bodies share; 0 for no limit
 * @param clock drives dates and updates, but not delay or bandwidth
 * @param tags are sent as Cache-Tag
 * @param linkPerProxy whether each proxy that names itself last in Via has the bandwidth to itself
 */
public record OriginSettings(
    InetSocketAddress address,
    Content content,
    Lifetimes lifetimes,
    Duration delay,
    long bytesPerSecond,
    InstantSource clock,
    Tags tags,
    Faults faults,
    boolean linkPerProxy) {
  /** An origin with one link. */
  public OriginSettings(
      InetSocketAddress address,
      Content content,
      Lifetimes lifetimes,
      Duration delay,
      long bytesPerSecond,
      InstantSource clock,
      Tags tags,
      Faults faults) {
    this(address, content, lifetimes, delay, bytesPerSecond, clock, tags, faults, false);
  }

  /** An origin with no faults. */
  public OriginSettings(
      InetSocketAddress address,
      Content content,
      Lifetimes lifetimes,
      Duration delay,
      long bytesPerSecond,
      InstantSource clock,
      Tags tags) {
    this(address, content, lifetimes, delay, bytesPerSecond, clock, tags, Faults.NONE);
  }

  public OriginSettings {
    if (address.isUnresolved()) {
      throw new IllegalArgumentException("cannot resolve '" + address.getHostString() + "'");
    }
    if (delay.isNegative() || bytesPerSecond < 0) {
      throw new IllegalArgumentException("a delay or a bandwidth cannot be negative");
    }
  }

  /** A catalogue on a free port of the loopback address, with no delay or limit. */
  public static OriginSettings of(Catalogue catalogue, Lifetimes lifetimes) {
    return new OriginSettings(
        new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
        new Content.Generated(catalogue),
        lifetimes,
        Duration.ZERO,
        0,
        InstantSource.system(),
        Tags.NONE);
  }

  /** The same origin behind a slower link. */
  public OriginSettings withUplink(Duration newDelay, long newBytesPerSecond) {
    return new OriginSettings(
        address,
        content,
        lifetimes,
        newDelay,
        newBytesPerSecond,
        clock,
        tags,
        faults,
        linkPerProxy);
  }

  public OriginSettings with(InstantSource newClock, Tags newTags) {
    return new OriginSettings(
        address,
        content,
        lifetimes,
        delay,
        bytesPerSecond,
        newClock,
        newTags,
        faults,
        linkPerProxy);
  }

  public OriginSettings with(Faults newFaults) {
    return new OriginSettings(
        address, content, lifetimes, delay, bytesPerSecond, clock, tags, newFaults, linkPerProxy);
  }

  public OriginSettings withLinkPerProxy() {
    return new OriginSettings(
        address, content, lifetimes, delay, bytesPerSecond, clock, tags, faults, true);
  }

  /**
   * What makes downloads hard.
   *
   * @param cutAfterBytes a longer body's connection is closed after so many bytes; 0 for never
   * @param ignoresRanges whether a request for a range gets the whole document
   */
  public record Faults(long cutAfterBytes, boolean ignoresRanges) {
    public static final Faults NONE = new Faults(0, false);

    public Faults {
      if (cutAfterBytes < 0) {
        throw new IllegalArgumentException("a body cannot be cut after a negative size");
      }
    }
  }

  /** Where bodies come from. */
  public sealed interface Content {
    /** Bodies that are a function of target and version. */
    record Generated(Catalogue catalogue) implements Content {}

    /** The files under a folder, which change only when they do on disk. */
    record Folder(Path root) implements Content {}
  }
}
