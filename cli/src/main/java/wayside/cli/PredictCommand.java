package wayside.cli;

import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import wayside.testbed.predict.MadeUpTrips;
import wayside.testbed.predict.PredictionScore;
import wayside.testbed.predict.Scoring;
import wayside.workload.movement.Lattice;
import wayside.workload.movement.Trips;
import wayside.workload.recording.Recording;

@Command(
    name = "predict",
    description = {
      "Score the predictors on real or made-up movement.",
      "",
      "Stands stations on a hexagonal lattice, each with its own predictor, and counts how often a"
          + " client's next station was the first choice (top1) or one of the first two (top2).",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  wayside predict --movement tracks.csv.gz --spacing 300",
      "  wayside predict --movement walker --seed 2 --json"
    })
final class PredictCommand extends CommandPart implements Runnable {
  @Option(
      names = "--movement",
      paramLabel = "FILE|MODEL",
      required = true,
      converter = MovementChoice.Converter.class,
      completionCandidates = MovementChoice.Converter.class,
      description =
          "A table (id,time,x,y or id,time,lat,lon or id,time,station), GPX, BonnMotion or ns-2"
              + " setdest, plain or packed; or one of ${COMPLETION-CANDIDATES}.")
  private MovementChoice movement;

  @Option(
      names = "--spacing",
      paramLabel = "METRES",
      defaultValue = "100",
      description =
          "Between neighbours. A model scales with it, and an association log has its own stations.")
  private double spacingMetres;

  @Option(
      names = "--seed",
      paramLabel = "N",
      defaultValue = "1",
      description = "The same seed gives a model the same movement.")
  private long seed;

  @Mixin private Output output;

  @Override
  public void run() {
    Lattice lattice = new Lattice(spacingMetres);
    Trips trips =
        movement instanceof MovementChoice.MadeUp madeUp
            ? MadeUpTrips.of(madeUp.model(), seed)
            : recorded(((MovementChoice.Recorded) movement).file(), lattice);
    if (trips.all().stream().allMatch(trip -> trip.visits().size() < 3)) {
      tell("there is nothing to score, because no trip has two hand-offs");
    }
    output.print(Scoring.of(trips).stream().map(PredictCommand::row).toList(), out());
  }

  private Trips recorded(Path file, Lattice lattice) {
    Recording recording = Recording.read(file, this::tell);
    Trips trips = recording.trips(lattice);
    tell("%s: trips: %s, stations: %s".formatted(file, trips.all().size(), trips.places().size()));
    if (!recording.hasPositions()) {
      tell("the log has no positions, so arrses and straight have nothing to go by");
      return trips;
    }
    // With only the stations that tracks reach, a station would know the streets from the start.
    lattice.surround();
    return new Trips(lattice.places(), trips.all());
  }

  private static Row row(PredictionScore score) {
    return new Row()
        .with("predictor", score.predictor())
        .with("handoffs", score.handOffs())
        .with("top1", score.top1(), 4)
        .with("top2", score.top2(), 4);
  }
}
