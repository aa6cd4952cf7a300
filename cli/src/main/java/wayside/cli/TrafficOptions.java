package wayside.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import wayside.workload.movement.Movement;
import wayside.workload.movement.Roaming;
import wayside.workload.movement.Stations;
import wayside.workload.movement.Trip;
import wayside.workload.movement.Trips;
import wayside.workload.recording.Recording;
import wayside.workload.session.Activity;
import wayside.workload.session.Sessions;
import wayside.workload.trace.Trace;
import wayside.workload.traffic.Traffic;
import wayside.workload.traffic.TripTraffic;
import wayside.workload.traffic.ZipfTraffic;

/** A mixin that says what clients ask for and how they move. It includes the catalogue. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class TrafficOptions {
  record Workload(Traffic traffic, Movement movement) {}

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Mixin private CatalogueOptions catalogue;

  @Option(
      names = "--requests",
      paramLabel = "N",
      defaultValue = "10000",
      description = "How many requests are generated.")
  private long requests;

  @Option(
      names = "--clients",
      paramLabel = "N",
      defaultValue = "50",
      description = "How many clients make them, or are dealt a trace's requests that name none.")
  private int clients;

  @Option(
      names = "--interval",
      paramLabel = "DURATION",
      defaultValue = "2s",
      description =
          "The mean time between a client's requests on the workload's clock. It sets how far"
              + " the client moves between them, not how fast they are sent.")
  private Duration interval;

  @Option(
      names = "--zipf",
      paramLabel = "EXPONENT",
      defaultValue = "0.8",
      description = "How strongly popular shared documents are favoured; 0 for not at all.")
  private double exponent;

  @Option(
      names = "--own-share",
      paramLabel = "SHARE",
      defaultValue = "0.5",
      description = "The share of requests, 0 to 1, for documents that only their client uses.")
  private double ownShare;

  @Option(
      names = "--own-documents",
      paramLabel = "N",
      defaultValue = "10",
      description = "How many such documents each client has.")
  private int ownDocuments;

  @Option(
      names = "--movement",
      paramLabel = "MODEL|FILE",
      defaultValue = "random-waypoint",
      converter = MovementChoice.Converter.class,
      completionCandidates = MovementChoice.Converter.class,
      description =
          "How clients move: ${COMPLETION-CANDIDATES}, or along the trips of a movement file.")
  private MovementChoice movement;

  @Option(
      names = "--speed",
      paramLabel = "M/S",
      defaultValue = "5",
      description = "Their speed in metres a second, on the workload's clock.")
  private double metresPerSecond;

  @Option(
      names = "--seed",
      paramLabel = "N",
      defaultValue = "1",
      description = "The same seed gives the same requests and movement.")
  private long seed;

  /** The trace, which this reads through, or else Zipf traffic. */
  Traffic traffic() {
    Conflicts.refuse(
        command, "--trace", "--requests", "--interval", "--zipf", "--own-share", "--own-documents");
    Optional<Trace> trace = catalogue.readTrace(clients);
    if (trace.filter(Trace::namesItsClients).isPresent() && isGiven("--clients")) {
      throw new IllegalArgumentException(
          "--clients cannot be used with a trace that names its own");
    }
    return trace.map(Traffic.class::cast).orElseGet(this::zipf);
  }

  boolean isTraceFile(Path other) throws IOException {
    return catalogue.isTraceFile(other);
  }

  /**
   * The traffic, and how its clients move among the stations.
   *
   * @param placed whether the user said where they stand; if not, a file's tracks are made to fit
   */
  Workload among(Stations stations, boolean placed) {
    if (movement instanceof MovementChoice.MadeUp madeUp) {
      Movement moves = madeUp.model().among(stations, metresPerSecond, seed);
      return new Workload(traffic(), moves);
    }
    Trips file = trips(((MovementChoice.Recorded) movement).file(), stations, placed);
    Traffic traffic = traffic();
    if (traffic instanceof ZipfTraffic wishes) {
      Trips trips = drawn(file);
      TripTraffic underWay = new TripTraffic(wishes, trips);
      if (underWay.requests() == 0) {
        throw new IllegalArgumentException("the trips end before any request; lower --interval");
      }
      return new Workload(underWay, trips.among(stations));
    }
    Trips dealt = TripTraffic.dealt(file.drawn(file.all().size(), seed), traffic);
    return new Workload(traffic, dealt.among(stations));
  }

  /** The same clients and movement, as viewers or downloaders. */
  Sessions sessions(Activity activity, Duration duration, Stations stations, boolean placed) {
    ZipfTraffic checked = zipf();
    long endNanos = duration.toNanos();
    List<Trip> trips;
    if (movement instanceof MovementChoice.MadeUp madeUp) {
      Roaming roaming =
          new Roaming(stations, madeUp.model().among(stations, metresPerSecond, seed));
      trips = Trips.observed(clients, 0, endNanos, seed, roaming::stationOf);
    } else {
      trips =
          drawn(trips(((MovementChoice.Recorded) movement).file(), stations, placed)).all().stream()
              .map(trip -> trip.endingBy(endNanos))
              .toList();
    }
    return new Sessions(
        trips, activity, checked.catalogue(), exponent, ownShare, Duration.ofSeconds(1), seed);
  }

  long seed() {
    return seed;
  }

  private Trips drawn(Trips file) {
    int count = isGiven("--clients") ? clients : Math.min(clients, file.all().size());
    return file.drawn(count, seed).startedWithin(0, seed);
  }

  private ZipfTraffic zipf() {
    return new ZipfTraffic(
        catalogue.generated(), requests, clients, interval, exponent, ownShare, ownDocuments, seed);
  }

  private Trips trips(Path file, Stations stations, boolean placed) {
    if (isGiven("--speed")) {
      throw new IllegalArgumentException("--speed cannot be used with a movement file");
    }
    Recording recording = Recording.read(file, this::warn);
    if (!placed || !recording.hasPositions()) {
      return recording.fittedTo(stations);
    }
    Trips trips = recording.trips(stations);
    if (trips.all().stream().allMatch(trip -> trip.visits().size() == 1)) {
      warn(file + ": no trip changes node; give positions in the file's own metres, or none");
    }
    return trips;
  }

  private void warn(String text) {
    ErrorReporter.print(text, command.commandLine().getErr());
  }

  private boolean isGiven(String option) {
    return command.commandLine().getParseResult().hasMatchedOption(option);
  }
}
