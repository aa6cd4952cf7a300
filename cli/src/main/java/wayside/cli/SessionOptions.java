package wayside.cli;

import java.time.Duration;
import java.util.Optional;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import wayside.workload.catalogue.Video;
import wayside.workload.session.Activity;

/** A mixin that turns the clients into viewers or downloaders. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class SessionOptions extends CommandPart {
  private static final String[] OF_VIEWERS = {
    "--bitrate", "--segment", "--video-length", "--buffer", "--seek-every", "--leave-after"
  };

  private static final String[] OF_REQUESTS = {
    "--trace",
    "--write-trace",
    "--requests",
    "--interval",
    "--own-documents",
    "--rate",
    "--connections",
    "--ranges",
    "--cut-after"
  };

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--viewers",
      description = "Each client watches HLS videos in real time, with a player's buffer.")
  private boolean viewers;

  @Option(
      names = "--downloaders",
      description = "Each client downloads one document after another, and resumes at each node.")
  private boolean downloaders;

  @Option(
      names = "--duration",
      paramLabel = "DURATION",
      defaultValue = "1m",
      description = "How long viewers or downloaders go on, unless their trips end sooner.")
  private Duration duration;

  @Option(
      names = "--bitrate",
      paramLabel = "RATE",
      defaultValue = "1.5Mbit",
      converter = UplinkOptions.Rate.class,
      description = "Of every video.")
  private long bytesPerSecond;

  @Option(
      names = "--segment",
      paramLabel = "DURATION",
      defaultValue = "2s",
      description = "How long a segment plays.")
  private Duration segment;

  @Option(
      names = "--video-length",
      paramLabel = "DURATION",
      defaultValue = "30m",
      description = "Of every video. At its end, the viewer chooses another.")
  private Duration length;

  @Option(
      names = "--buffer",
      paramLabel = "DURATION",
      defaultValue = "30s",
      description = "The most that a player holds ahead of what it shows.")
  private Duration buffer;

  @Option(
      names = "--seek-every",
      paramLabel = "DURATION",
      defaultValue = "0",
      description = "The mean time between a viewer's jumps to a random segment; 0 for never.")
  private Duration seekEvery;

  @Option(
      names = "--leave-after",
      paramLabel = "DURATION",
      defaultValue = "0",
      description = "The mean time after which a viewer stops for good; 0 for never.")
  private Duration leaveAfter;

  /** Empty if clients make independent requests. */
  Optional<Activity> activity() {
    Conflicts.refuse(command, "--viewers", "--downloaders");
    Conflicts.refuse(command, "--viewers", "--size");
    Conflicts.refuse(command, viewers ? "--viewers" : "--downloaders", OF_REQUESTS);
    if (viewers) {
      Video format = Video.of(bytesPerSecond, segment, length);
      return Optional.of(new Activity.Viewing(format, buffer, seekEvery, leaveAfter));
    }
    refuseWithout("--viewers", OF_VIEWERS);
    if (downloaders) {
      return Optional.of(new Activity.Downloading());
    }
    refuseWithout("--viewers or --downloaders", "--duration");
    return Optional.empty();
  }

  Duration duration() {
    if (duration.toMillis() < 1 || duration.toDays() > 365) {
      throw wrong("--duration must be from 1ms to 365d");
    }
    return duration;
  }

  private void refuseWithout(String needed, String... options) {
    for (String option : options) {
      if (parsed().hasMatchedOption(option)) {
        throw wrong(option + " needs " + needed);
      }
    }
  }
}
